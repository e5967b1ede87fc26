/** Where two formats share an extension, the first is the one that the extension stands for. */
export const WRITABLE_FORMATS = [
  { id: 'textgrid', title: 'Praat TextGrid', extension: '.TextGrid' },
  { id: 'textgrid-short', title: 'Praat TextGrid, short form', extension: '.TextGrid' },
  { id: 'eaf', title: 'ELAN', extension: '.eaf' },
  { id: 'htk', title: 'HTK labels', extension: '.lab' },
  { id: 'mlf', title: 'HTK master label file', extension: '.mlf' },
  { id: 'esps', title: 'ESPS/xwaves labels', extension: '.esps' },
  { id: 'timit-phones', title: 'TIMIT phones', extension: '.phn' },
  { id: 'timit-words', title: 'TIMIT words', extension: '.wrd' },
  { id: 'audacity', title: 'Audacity labels', extension: '.txt' },
  { id: 'csv', title: 'CSV table', extension: '.csv' },
  { id: 'tsv', title: 'Tab-separated table', extension: '.tsv' },
  { id: 'json', title: 'Annotation JSON', extension: '.json' },
  { id: 'srt', title: 'SRT subtitles', extension: '.srt' },
  { id: 'vtt', title: 'WebVTT subtitles', extension: '.vtt' },
  { id: 'new-fave', title: 'Praat TextGrid for new-fave', extension: '.TextGrid' },
] as const;

export type WritableFormat = (typeof WRITABLE_FORMATS)[number]['id'];

export type AnnotationFormat =
  | Exclude<WritableFormat, 'new-fave'>
  | 'textgrid-binary'
  | 'partitur'
  | 'emu'
  | 'chat'
  | 'transcriber'
  | 'whisper'
  | 'stamped-text';

/** Files of these formats hold more than tiers, and keep it when changes are written into them. */
export function mayBeWrittenInto(format: AnnotationFormat | WritableFormat): boolean {
  return format === 'eaf' || format === 'csv' || format === 'tsv';
}

export function formatOfName(fileName: string): WritableFormat | undefined {
  return WRITABLE_FORMATS.find(({ extension }) => fileName.toLowerCase().endsWith(extension.toLowerCase()))?.id;
}
