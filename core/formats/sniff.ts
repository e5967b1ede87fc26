import { hasBullets, isChat } from './chat.ts';
import type { AnnotationFormat } from './format-list.ts';
import { MLF_HEADER } from './htk.ts';
import { linesOf, parseTime, splitWords } from './lines.ts';
import { hasBracketedStamp, hasStamps } from './stamped-text.ts';
import { subtitleFormatOf } from './subtitles.ts';
import { tableLayout } from './table-layout.ts';
import { isTextGrid } from './textgrid.ts';
import { isWhisperJson } from './whisper.ts';

const SNIFF_LENGTH = 65536;
const SNIFF_LINES = 60;
/** In HTK's units this is 3 ms, shorter than a phone; in samples it is about 2 s, longer than a word. */
const LEAST_HTK_DURATION = 30000;

const isTime = (word: string | undefined): boolean => !word?.includes(':') && !Number.isNaN(parseTime(word));

function isEsps(lines: string[]): boolean {
  const end = lines.findIndex((line) => line.trim() === '#');
  if (end < 0) return false;
  return end + 1 < lines.length ? isTime(splitWords(lines[end + 1], 1)[0][0]) : /^(signal|nfields) /.test(lines[0]);
}

/** Lines of `start end label`. A transcript can begin with numbers too, so the times must look like times. */
function labelListFormat(lines: string[], extension: string): AnnotationFormat | undefined {
  const rows = lines.filter((line) => !/^\s*(\\|\/\/\/)/.test(line)).map((line) => splitWords(line, 2));
  const timed = rows.filter(([[start, end]]) => isTime(start) && isTime(end));
  if (timed.length === 0 || timed.length < rows.length / 2) return undefined;
  const hasTabs = /^\s*\S+\t/.test(lines[0]);
  if (timed.some(([times]) => /[.,]/.test(times.join(''))))
    return hasTabs || timed.every(([times]) => times.every((time) => !/[.,]$/.test(time))) ? 'audacity' : undefined;
  if (extension === 'phn') return 'timit-phones';
  if (extension === 'wrd') return 'timit-words';
  const longest = Math.max(...timed.map(([[start, end]]) => Number(end) - Number(start)));
  // TIMIT's own transcript is one line: two sample numbers and the sentence.
  if (rows.length === 1 && !hasTabs && /\s/.test(timed[0][1]) && (extension === 'txt' || longest < 1e6))
    return undefined;
  if (longest >= LEAST_HTK_DURATION) return 'htk';
  if (hasTabs && (extension === 'txt' || longest < 100)) return 'audacity';
  const adjoins = timed.some(([[start]], i) => start === timed[i - 1]?.[0][1]);
  return adjoins && longest >= 100 ? 'timit-phones' : undefined;
}

function jsonFormat(text: string): AnnotationFormat | undefined {
  if (/"(levels|annotates)"\s*:/.test(text)) return 'emu';
  if (/"tiers"\s*:/.test(text)) return 'json';
  return isWhisperJson(text) ? 'whisper' : undefined;
}

/** The format of a text, judged by its beginning; undefined for a transcript or any other text with no times. */
export function sniffFormat(whole: string, name: string): AnnotationFormat | undefined {
  const text = whole.trimStart().slice(0, SNIFF_LENGTH);
  const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  if (text.startsWith('ooBinaryFile')) return 'textgrid-binary';
  if (isTextGrid(text)) return /^[^"]*"[^"]*"[^"]*"[^"]*"\s*xmin/.test(text) ? 'textgrid' : 'textgrid-short';
  if (text.startsWith('<') && text.includes('ANNOTATION_DOCUMENT')) return 'eaf';
  if (text.startsWith('<') && /<Trans[\s>]/.test(text)) return 'transcriber';
  if (/^(\[\s*)?\{\s*"/.test(text)) return jsonFormat(text) ?? jsonFormat(whole.trim());
  if (isChat(text)) return hasBullets(text) ? 'chat' : undefined;
  if (text.startsWith(MLF_HEADER)) return 'mlf';
  if (/^(LHD:|SAM:\s*\d+\s*\n|(MAU|ORT|KAN):\s+\d)/.test(text)) return 'partitur';
  const lines: string[] = [];
  for (const line of linesOf(text)) if (lines.push(line.text) === SNIFF_LINES) break;
  const subtitles = subtitleFormatOf(text);
  if (subtitles) return subtitles;
  if (hasBracketedStamp(lines)) return 'stamped-text';
  if (isEsps(lines)) return 'esps';
  const table = tableLayout(text);
  const tableFormat = table && (table.delimiter === '\t' ? 'tsv' : 'csv');
  return table?.header.length
    ? tableFormat
    : (labelListFormat(lines, extension) ?? tableFormat ?? (hasStamps(lines) ? 'stamped-text' : undefined));
}
