import { InputError } from '../errors.ts';
import { codePagesOf, type EncodingHint, plausibility } from './code-pages.ts';
import { LIMITS } from './limits.ts';

export interface DecodedText {
  text: string;
  warnings: string[];
}

const MARKS: [string, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

export function checkSize(bytes: number, name: string): void {
  if (bytes > LIMITS.fileBytes)
    throw new InputError(
      `${name}: the file has ${Math.ceil(bytes / 2 ** 20)} MiB, over the limit of ${LIMITS.fileBytes / 2 ** 20} MiB for text. Check that it is the right file, or split it.`,
    );
}

/** Text has no zero bytes, except as padding, and as the upper halves of UTF-16's spaces, digits and Latin letters. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (!bytes.subarray(0, 4096).includes(0)) return undefined;
  const zeros = [0, 0];
  const length = Math.min(bytes.findLastIndex((byte) => byte !== 0) + 1, 4096);
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  // In UTF-16 a line feed and a space come with a zero each, so where most of them lack one it is not that.
  const spaces = [...bytes.subarray(0, length).entries()].filter(([, byte]) => byte === 0x20 || byte === 0x0a);
  const hasControls = bytes.subarray(0, length).some((byte) => byte > 0 && byte < 9);
  if (!hasControls && spaces.filter(([i]) => bytes[i ^ 1] !== 0).length > zeros[0] + zeros[1]) return undefined;
  if (Math.abs(zeros[0] - zeros[1]) <= Math.max(length / 50, Math.min(...zeros))) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: (bytes.length >> 2) - 1 }, (_, i) => {
    const code = view.getUint32(4 * i + 4, littleEndian);
    return String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }).join('');
}

function strictly(bytes: Uint8Array, encoding: string): string | undefined {
  if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding.endsWith('le'));
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The 8-bit or East Asian code that an XML declaration names. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 200)));
  return declared && !/^utf/i.test(declared[1]) ? declared[1] : undefined;
}

export function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** The text in the likeliest of a language's code pages, if it is valid in any. */
function inCodePageOf(bytes: Uint8Array, language: string): { text: string; encoding: string } | undefined {
  return codePagesOf(language)
    .flatMap((encoding) => {
      const text = strictly(bytes, encoding);
      return text === undefined ? [] : [{ text, encoding, score: plausibility(text) }];
    })
    .sort((a, b) => b.score - a.score)[0];
}

function decode(bytes: Uint8Array, name: string, hint: EncodingHint | undefined): DecodedText {
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
  const unmarked = marked ? undefined : unmarkedUtf16(bytes);
  const encoding = marked ?? unmarked ?? 'utf-8';
  const declared = typeof hint === 'string' ? hint : declaredEncoding(bytes);
  const hasOddZero = encoding.startsWith('utf-16') && bytes.length % 2 === 1 && bytes.at(-1) === 0;
  const text =
    strictly(hasOddZero ? bytes.subarray(0, -1) : bytes, encoding) ?? (declared && strictly(bytes, declared));
  if (text !== undefined)
    return { text, warnings: unmarked ? [`${name}: there is no byte-order mark; the text was read as UTF-16.`] : [] };

  const lenient = new TextDecoder(encoding).decode(bytes);
  const place = `${name}, line ${lineAt(lenient, lenient.indexOf('\ufffd'))}`;
  // An 8-bit code hardly ever forms valid UTF-8 by chance, so mostly valid letters mean damaged UTF-8.
  const sample = lenient.slice(0, 2 ** 20);
  const damaged = sample.split('\ufffd').length - 1;
  if (marked || unmarked || sample.replace(/[\0-\x7f\ufffd]+/g, '').length > damaged)
    return {
      text: lenient,
      warnings: [`${place}: bytes that are not valid ${encoding.toUpperCase()} were replaced by \ufffd.`],
    };
  const usual = typeof hint === 'object' ? inCodePageOf(bytes, hint.language) : undefined;
  const readAs = usual ? `${usual.encoding}, as is usual for its language` : 'Windows-1252 (Latin-1)';
  return {
    text: usual?.text ?? new TextDecoder('windows-1252').decode(bytes),
    warnings: [
      `${place}: the text is not UTF-8, and was read as ${readAs}. If letters look wrong, choose its encoding or save it as UTF-8.`,
    ],
  };
}

/** Finds the encoding by content, drops the byte-order mark, and gives every line the ending `\n`. */
export function decodeText(bytes: Uint8Array, name: string, legacyEncoding?: EncodingHint): DecodedText {
  checkSize(bytes.length, name);
  const { text, warnings } = decode(bytes, name, legacyEncoding);
  // Old editors end a file with Ctrl+Z, and interrupted writes pad it with zeros.
  let end = text.length;
  while (end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  const whole = text
    .slice(0, end)
    .replace(/^\ufeff+/, '')
    .replace(/(?<!\0)\0+(?=[\r\n])/g, '');
  // Where lines end in a line feed alone, a carriage return before anything else belongs to a label.
  const lineEnd = /^[^\r\n]*\n/.test(whole) ? /\r\n/g : /\r\r?\n|\r/g;
  return { text: whole.replace(lineEnd, '\n'), warnings };
}

function isPlainUtf8(bytes: Uint8Array): boolean {
  if (bytes.includes(0) || bytes.at(-1) === 0x1a || bytes[0] === 0xef) return false;
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += 2 ** 16)
      decoder.decode(bytes.subarray(at, at + 2 ** 16), { stream: true });
    return decoder.decode() === '';
  } catch {
    return false;
  }
}

/** The text as UTF-8, with any line ends. What is that already is never held as a string, which is twice the size. */
export function asUtf8(
  bytes: Uint8Array,
  name: string,
  legacyEncoding?: EncodingHint,
): { utf8: Uint8Array; warnings: string[] } {
  checkSize(bytes.length, name);
  const unmarked = bytes.subarray(bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
  if (isPlainUtf8(unmarked)) return { utf8: unmarked, warnings: [] };
  const { text, warnings } = decodeText(bytes, name, legacyEncoding);
  return { utf8: new TextEncoder().encode(text), warnings };
}
