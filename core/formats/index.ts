import type { Annotation } from '../annotation/annotation.ts';
import { InputError } from '../errors.ts';
import { readAudacity, writeAudacity } from './audacity.ts';
import { readChat } from './chat.ts';
import { type Draft, type Extras, type ReadHints, Reading } from './draft.ts';
import { readEaf } from './eaf.ts';
import { writeEaf } from './eaf-writer.ts';
import { readEsps, writeEsps } from './esps.ts';
import { type AnnotationFormat, mayBeWrittenInto, WRITABLE_FORMATS, type WritableFormat } from './format-list.ts';
import { readHtk, readMlf, writeHtk, writeMlf } from './htk.ts';
import { readEmu, readJson } from './json.ts';
import { Fitting, type Source, type WriteHints } from './losses.ts';
import { writeForNewFave } from './new-fave.ts';
import { readPartitur } from './partitur.ts';
import { repair } from './repair.ts';
import { sniffFormat } from './sniff.ts';
import { readStampedText } from './stamped-text.ts';
import { readSubtitles, writeSubtitles } from './subtitles.ts';
import { readTable } from './table.ts';
import { writeTable } from './table-writer.ts';
import { checkSize, decodeText } from './text.ts';
import { readTextGrid } from './textgrid.ts';
import { isBinaryTextGrid, readBinaryTextGrid } from './textgrid-binary.ts';
import { writeTextGrid } from './textgrid-writer.ts';
import { readTimit, writeTimit } from './timit.ts';
import { readTranscriber } from './transcriber.ts';
import { readWhisper } from './whisper.ts';

export interface ReadAnnotation {
  annotation: Annotation;
  format: AnnotationFormat;
  /** One per kind of repair, each naming the file. */
  warnings: string[];
  /** Of an ELAN file or a table. */
  extras?: Extras;
}

const READERS: Record<
  Exclude<AnnotationFormat, 'textgrid-binary'>,
  (text: string, reading: Reading) => Draft & Pick<ReadAnnotation, 'extras'>
> = {
  textgrid: readTextGrid,
  'textgrid-short': readTextGrid,
  eaf: readEaf,
  htk: readHtk,
  mlf: readMlf,
  esps: readEsps,
  'timit-phones': (text, reading) => readTimit(text, reading, 'phones'),
  'timit-words': (text, reading) => readTimit(text, reading, 'words'),
  audacity: readAudacity,
  csv: readTable,
  tsv: readTable,
  json: readJson,
  emu: readEmu,
  partitur: readPartitur,
  srt: (text, reading) => readSubtitles(text, reading, 'srt'),
  vtt: (text, reading) => readSubtitles(text, reading, 'vtt'),
  chat: readChat,
  transcriber: readTranscriber,
  whisper: readWhisper,
  'stamped-text': readStampedText,
};

const WRITERS: Record<WritableFormat, (annotation: Annotation, fitting: Fitting, hints: WriteHints) => string> = {
  textgrid: (annotation, fitting) => writeTextGrid(annotation, fitting, 'long'),
  'textgrid-short': (annotation, fitting) => writeTextGrid(annotation, fitting, 'short'),
  eaf: writeEaf,
  htk: writeHtk,
  mlf: writeMlf,
  esps: writeEsps,
  'timit-phones': (annotation, fitting, hints) => writeTimit(annotation, fitting, hints, 'phones'),
  'timit-words': (annotation, fitting, hints) => writeTimit(annotation, fitting, hints, 'words'),
  audacity: writeAudacity,
  srt: (annotation, fitting) => writeSubtitles(annotation, fitting, 'srt'),
  vtt: (annotation, fitting) => writeSubtitles(annotation, fitting, 'vtt'),
  csv: (annotation, fitting, hints) => writeTable(annotation, fitting, hints, ','),
  tsv: (annotation, fitting, hints) => writeTable(annotation, fitting, hints, '\t'),
  json: ({ start, end, tiers }) =>
    `${JSON.stringify({ start, end, tiers: tiers.map(({ name, kind, items }) => ({ name, kind, items })) }, undefined, 1)}\n`,
  'new-fave': writeForNewFave,
};

function whyNoAnnotation(text: string, name: string): string {
  if (text.trim() === '') return 'the file is empty. Copy or save it again.';
  if (/[\0\ufffd]/.test(text.slice(0, 4096)))
    return 'this is not text, nor a binary TextGrid. Give an annotation file.';
  if (/\.textgrid$/i.test(name))
    return 'a TextGrid must begin with File type = "ooTextFile". Check that it is the right file.';
  if (/\.[ct]sv$/i.test(name)) return 'no columns of times were found. Add a header such as: tier,start,end,text';
  if (/\.(srt|vtt)$/i.test(name))
    return 'no cue was found. Each begins with a line such as 00:00:01,000 --> 00:00:02,500';
  if (/^\s*[<{[]/.test(text) || /\.(json|eaf)$/i.test(name))
    return 'this is neither ELAN\'s or Transcriber\'s XML, nor JSON with "tiers" or "segments". Check that it is the right file.';
  return 'the text has no times, so it is a transcript or the like, not an annotation. Give a file of timed labels.';
}

/** Reads an annotation of any format, known by its content. Its interval tiers come out gapless. */
export function readAnnotation(bytes: Uint8Array, name: string, hints?: ReadHints): ReadAnnotation {
  checkSize(bytes.length, name);
  const reading = new Reading(name, hints);
  if (isBinaryTextGrid(bytes)) {
    const annotation = repair(readBinaryTextGrid(bytes, reading), reading);
    return { annotation, format: 'textgrid-binary', warnings: reading.warnings };
  }
  const { text, warnings } = decodeText(bytes, name, hints?.encoding);
  const format = sniffFormat(text, name);
  if (!format || format === 'textgrid-binary') throw reading.refusal('', whyNoAnnotation(text, name));
  const { extras, ...draft } = READERS[format](text, reading);
  const annotation = repair(draft, reading);
  return { annotation, format, warnings: [...warnings, ...reading.warnings], ...(extras && { extras }) };
}

export function readIfAnnotation(bytes: Uint8Array, name: string, hints?: ReadHints): ReadAnnotation | undefined {
  try {
    return readAnnotation(bytes, name, hints);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A file as the document to write into, if it is of that format and can be read. */
export function asSource(
  bytes: Uint8Array,
  name: string,
  format: WritableFormat,
  hints?: ReadHints,
): Source | undefined {
  if (!mayBeWrittenInto(format)) return undefined;
  const own = readIfAnnotation(bytes, name, hints)?.format;
  if (!own || !mayBeWrittenInto(own) || (format === 'eaf') !== (own === 'eaf')) return undefined;
  const { text, warnings } = decodeText(bytes, name, hints?.encoding);
  // A spreadsheet that wrote another encoding knows UTF-8 only by its mark.
  const byteOrderMark = bytes[0] === 0xef || (format !== 'eaf' && (bytes[0] >= 0xfe || warnings.length > 0));
  const lineEnd = bytes.subarray(0, bytes.indexOf(0x0a)).includes(0x0d) ? '\r\n' : '\n';
  return { name, text, hints, form: { byteOrderMark, lineEnd } };
}

/** The text of a file, to be saved as UTF-8, and a sentence for each thing that the format cannot hold. */
export function writeAnnotation(
  annotation: Annotation,
  format: WritableFormat,
  hints: WriteHints = {},
): { text: string; losses: string[]; remarks: string[]; isInSource: boolean } {
  const fitting = new Fitting(`The ${WRITABLE_FORMATS.find(({ id }) => id === format)?.extension} format`);
  const text = WRITERS[format](annotation, fitting, hints);
  const { losses, remarks, isInSource } = fitting;
  const { byteOrderMark = false, lineEnd = '\n' } = (isInSource && hints.source?.form) || {};
  return { text: (byteOrderMark ? '\ufeff' : '') + text.replaceAll('\n', lineEnd), losses, remarks, isInSource };
}
