import type { Annotation } from '../annotation/annotation.ts';
import type { Draft, Reading } from './draft.ts';
import { intervalAt, linesOf, splitWords } from './lines.ts';
import type { Fitting, WriteHints } from './losses.ts';

const TIMIT_RATE = 16000;

/** `start end label`, in samples. */
export function readTimit(text: string, reading: Reading, name: 'phones' | 'words'): Draft {
  const { sampleRate = TIMIT_RATE } = reading.hints;
  if (reading.hints.sampleRate === undefined)
    reading.warn('', `the times were read as sample numbers at TIMIT's ${TIMIT_RATE} Hz, as the true rate is unknown.`);
  const items = Array.from(linesOf(text, reading), (line) => {
    const [times, label] = splitWords(line.text, 2);
    return intervalAt(times, sampleRate, label, line.place, reading);
  });
  return { tiers: [{ name, kind: 'interval', items }] };
}

export function writeTimit(
  annotation: Annotation,
  fitting: Fitting,
  hints: WriteHints,
  level: 'phones' | 'words',
): string {
  const { sampleRate = TIMIT_RATE } = hints;
  const tier = fitting.oneTier(annotation, level === 'words' ? /word/i : undefined);
  const items = fitting.inUnits(tier, sampleRate, `one sample at ${sampleRate} Hz`);
  return (level === 'words' ? fitting.withoutPauses(items) : items)
    .map(({ start, end, text }) => `${`${start} ${end} ${fitting.oneLine(text)}`.trimEnd()}\n`)
    .join('');
}

/** SA1 and SA2, which every speaker of TIMIT reads, and which published scores therefore leave out. */
export function isDialectSentence(path: string): boolean {
  return /(^|[\\/_-])sa[12](\.\w+)+$/i.test(path);
}
