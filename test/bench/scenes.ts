// `align` on the long scenes and the conversations of dev, through the command line and with no options but the language.
//   npm run build && node test/bench/scenes.ts [scenes] [conversation]
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { type Annotation, boundaryTimes, type Interval } from '../../core/annotation/annotation.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { countMatches, strictScores } from '../../core/scoring/matching.ts';
import { calibrationError, judgedAgainst, percent, spoken } from '../support/alignment.ts';
import { isCovered, placings } from '../support/scenes.ts';
import { sharedFiles, sharedPath } from '../support/shared.ts';
import { isAsked, juncture, MODES, SCENES, scratch } from './command.ts';
import { publish, type Row } from './page.ts';

const share = (flags: boolean[]) => (flags.length > 0 ? percent(mean(flags.map(Number))) : '');
const tiersOf = ({ tiers }: Annotation, role: string) => tiers.filter(({ name }) => name.endsWith(role));
const spokenIn = (annotation: Annotation, role: string) =>
  tiersOf(annotation, role).flatMap(({ items }) => spoken(items as Interval[]));
const edgesOf = (annotation: Annotation) =>
  tiersOf(annotation, 'phones')
    .flatMap(boundaryTimes)
    .sort((a, b) => a - b);

function scoresOf(name: string, flags: string[]) {
  const report = join(scratch, `${name}${flags}.csv`);
  const options = ['--language', name.slice(0, 2), '--confidence', '--report', report, ...flags];
  const { annotation } = juncture('align', sharedPath('speech', 'scenes', `${name}.opus`), ...options).read(name);
  const path = sharedPath('speech', 'scenes', 'reference', `${name}.TextGrid`);
  const reference = readAnnotation(readFileSync(path), name).annotation;
  const rows: Record<string, string>[] = parse(readFileSync(report), { columns: true, bom: true });
  const doubts = rows.map(({ start, end }) => ({ start: Number(start), end: Number(end) }));
  const marks = tiersOf(annotation, 'confidence')
    .flatMap((tier) => (tier.kind === 'point' ? tier.items : []))
    .map(({ time, text }) => ({ time, confidence: Number(text) }))
    .sort((a, b) => a.time - b.time);
  const found = placings(spokenIn(reference, 'words'), spokenIn(annotation, 'words'));
  return {
    f1: percent(strictScores([countMatches(edgesOf(reference), edgesOf(annotation))]).f1),
    calibration: calibrationError(judgedAgainst(edgesOf(reference), marks)).toFixed(3),
    inPlace: share(found.map(({ inPlace }) => inPlace)),
    doubted: share(found.filter(({ inPlace }) => inPlace).map(({ nearest }) => isCovered(nearest, doubts))),
  };
}

if (isAsked('scenes'))
  publish(
    'scenes',
    [
      'Recording',
      'Strict F1: default',
      '`--accurate`',
      'Calibration error: default',
      '`--accurate`',
      '% of words in place',
      'Of those, % doubted',
    ],
    Object.entries(SCENES).map(([name, title]) => {
      const [usual, accurate] = Object.values(MODES).map((flags) => scoresOf(name, flags));
      return [title, usual.f1, accurate.f1, usual.calibration, accurate.calibration, usual.inPlace, usual.doubted];
    }),
  );

if (isAsked('conversation')) {
  const conversations = [
    ['calls', 'en', 'English telephone calls'],
    ['french', 'fr', 'French conversation'],
  ].map(([set, language, title]): Row => {
    const { read } = juncture('align', sharedPath('speech', 'transcribed', set, 'dev'), '--language', language);
    const all = sharedFiles('speech', 'transcribed', set, 'dev')
      .filter((file) => file.endsWith('.opus'))
      .map((file) => read(basename(file, '.opus')).annotation);
    const [words, unsaid] = ['words', 'unsaid'].map((role) => all.flatMap((each) => spokenIn(each, role)));
    const phones = all.flatMap((each) =>
      spokenIn(each, 'phones').filter((phone) => !isCovered(phone, spokenIn(each, 'unsaid'))),
    );
    const slivers = phones.filter(({ start, end }) => end - start <= 0.015 + 1e-9);
    return [title, words.length, unsaid.length, phones.length, slivers.length];
  });
  publish(
    'conversation',
    ['Speech', 'Words', 'Marked as not said', 'Phones of the others', 'Of 15 ms or less'],
    conversations,
  );
}
