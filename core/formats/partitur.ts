import type { AnnotationTier, Interval, Point } from '../annotation/annotation.ts';
import type { Draft, Reading } from './draft.ts';
import { linesOf, splitWords, timeAt } from './lines.ts';

/** The tiers of the BAS Partitur format by what precedes the label. Any other tier has only word numbers. */
const SPAN_AND_WORDS = ['MAU', 'SAP', 'PHO', 'WOR', 'TRN', 'MAS', 'USP'];
const SPAN = ['IPA', 'GES', 'USH', 'USM', 'OCC', 'SPD', 'VAD'];
const POINT = ['LBP', 'LBG', 'PRM'];
const POINT_AND_WORDS = ['PRB'];

interface Entry {
  key: string;
  content: string;
  place: string;
}

const wordNumbers = (links = ''): string[] => links.split(/[,;]/).filter((link) => /^\d+$/.test(link));

function cover(spans: Interval[], text: string): Interval {
  const start = spans.reduce((least, span) => Math.min(least, span.start), Infinity);
  return { start, end: spans.reduce((most, span) => Math.max(most, span.end), -Infinity), text };
}

function timedTier(
  name: string,
  entries: Entry[],
  rate: number,
  words: Map<string, Interval>,
  reading: Reading,
): AnnotationTier {
  if (POINT.includes(name) || POINT_AND_WORDS.includes(name)) {
    const items = entries.map(({ content, place }): Point => {
      const [[sample], text] = splitWords(content, POINT.includes(name) ? 1 : 2);
      return { time: timeAt(sample, place, reading) / rate, text };
    });
    return { name, kind: 'point', items };
  }
  const items = entries.map(({ content, place }): Interval => {
    const [[first, duration, links], text] = splitWords(content, SPAN.includes(name) ? 2 : 3);
    const start = timeAt(first, place, reading);
    // The duration counts from the first sample to the last, so it is one short of the length.
    const item = { start: start / rate, end: (start + timeAt(duration, place, reading) + 1) / rate, text };
    const [word, ...more] = wordNumbers(links);
    if (word && more.length === 0 && name !== 'TRN') words.set(word, cover([item, words.get(word) ?? item], ''));
    return item;
  });
  return { name, kind: 'interval', items };
}

/** A tier of words takes its times from the segments that are linked to each word. */
function linkedTier(name: string, entries: Entry[], words: Map<string, Interval>, reading: Reading): AnnotationTier {
  const items = entries.flatMap(({ content, place }) => {
    const [[links], text] = splitWords(content, 1);
    const spans = wordNumbers(links).flatMap((word) => words.get(word) ?? []);
    if (spans.length > 0) return [cover(spans, text)];
    reading.warn(place, `this ${name} label is linked to no segment, so it has no time, and was left out.`, name);
    return [];
  });
  return { name, kind: 'interval', items };
}

export function readPartitur(text: string, reading: Reading): Draft {
  const entries = Array.from(linesOf(text, reading), ({ text: line, place }): Entry => {
    const key = /^\s*(\w{3}):/.exec(line);
    if (!key) throw reading.refusal(place, 'a Partitur line must begin with three letters and a colon. Correct it.');
    return { key: key[1], content: line.slice(key[0].length), place };
  });
  const header = entries.find(({ key }) => key === 'SAM');
  const rate = header ? Number(header.content) : reading.hints.sampleRate;
  if (!rate || rate < 0)
    throw reading.refusal(header?.place ?? 'header', 'the sample rate is missing. Add a line such as "SAM: 16000".');

  const body = entries.slice(entries.findIndex(({ key }) => key === 'LBD') + 1).filter(({ key }) => key !== 'SAM');
  const groups = [...Map.groupBy(body, ({ key }) => key)];
  const isTimed = (name: string): boolean => [SPAN_AND_WORDS, SPAN, POINT, POINT_AND_WORDS].flat().includes(name);
  if (!groups.some(([name]) => isTimed(name)))
    throw reading.refusal('', 'no tier has times. Give a Partitur file with a segmentation, such as a MAU tier.');
  const words = new Map<string, Interval>();
  const timed = groups.map(([name, group]) => isTimed(name) && timedTier(name, group, rate, words, reading));
  return { tiers: groups.map(([name, group], i) => timed[i] || linkedTier(name, group, words, reading)) };
}
