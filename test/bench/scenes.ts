// `align` on the long scenes and the conversations of dev, through the command line and with no options but the language.
//   npm run build && node test/bench/scenes.ts [--accurate]
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { convolve } from '../../build/training/signals.ts';
import { type Annotation, boundaryTimes, type Interval } from '../../core/annotation/annotation.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { countMatches, matchBoundaries, strictScores } from '../../core/scoring/matching.ts';
import { calibrationError, matchTiers, percent, spoken, tierOf } from '../support/alignment.ts';
import { isCovered, isSqueezed, placings, roomOf } from '../support/scenes.ts';
import { readSignal, sharedFiles, sharedPath, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { juncture as run, scratch } from './command.ts';

const juncture: typeof run = (...args) => run(...args, ...process.argv.slice(2));

const share = (flags: boolean[]) => percent(mean(flags.map(Number)));
const tiersOf = ({ tiers }: Annotation, role: string) => tiers.filter(({ name }) => name.endsWith(role));
const wordsOf = (annotation: Annotation) =>
  tiersOf(annotation, 'words').flatMap(({ items }) => spoken(items as Interval[]));
const edgesOf = (annotation: Annotation) =>
  tiersOf(annotation, 'phones')
    .flatMap(boundaryTimes)
    .sort((a, b) => a - b);

const covered = { far: [] as boolean[], right: [] as boolean[] };
for (const path of sharedFiles('speech', 'scenes').filter((file) => file.endsWith('.opus'))) {
  const name = basename(path, '.opus');
  const report = join(scratch, `${name}.csv`);
  // JUNCTURE_BIN may be a release that has no report.
  const options = [
    '--language',
    name.slice(0, 2),
    '--confidence',
    ...(process.env.JUNCTURE_BIN ? [] : ['--report', report]),
  ];
  const { annotation } = juncture('align', path, ...options).read(name);
  const reference = readAnnotation(
    readFileSync(sharedPath('speech', 'scenes', 'reference', `${name}.TextGrid`)),
    name,
  ).annotation;
  const rows: Record<string, string>[] = existsSync(report)
    ? parse(readFileSync(report), { columns: true, bom: true })
    : [];
  const doubts = rows.map(({ start, end }) => ({ start: Number(start), end: Number(end) }));

  const points = tiersOf(annotation, 'confidence')
    .flatMap((tier) => (tier.kind === 'point' ? tier.items : []))
    .sort((a, b) => a.time - b.time);
  const matched = new Set(
    matchBoundaries(
      edgesOf(reference),
      points.map(({ time }) => time),
    ).map(([, index]) => index),
  );
  const calibration = calibrationError(
    points.map(({ text }, i) => ({ confidence: Number(text), right: matched.has(i) })),
  );
  const { f1 } = strictScores([countMatches(edgesOf(reference), edgesOf(annotation))]);
  const found = placings(wordsOf(reference), wordsOf(annotation));
  for (const { nearest, seconds, inPlace } of found) {
    if (nearest && seconds > 0.3) covered.far.push(isCovered(nearest, doubts));
    if (nearest && inPlace) covered.right.push(isCovered(nearest, doubts));
  }
  const wordTiers = tiersOf(reference, 'words');
  const own = wordTiers.flatMap(({ name: tier, items }) =>
    placings(items as Interval[], (annotation.tiers.find((each) => each.name === tier)?.items ?? []) as Interval[]),
  );
  const inOwnTier = wordTiers.length > 1 ? ` (${share(own.map((one) => one.inPlace))}% in their speaker's tier)` : '';
  const inPlace =
    found.length > 0
      ? `, ${share(found.map((one) => one.inPlace))}% of ${found.length} words in place${inOwnTier}`
      : '';
  console.log(
    `${name}: F1 ${percent(f1)}${inPlace}, calibration error ${calibration.toFixed(3)}, ${doubts.length} doubts`,
  );
}
console.log(
  `The report covers ${covered.far.filter(Boolean).length} of ${covered.far.length} words over 0.3 s out of place, and ${share(covered.right)}% of those in place`,
);

for (const [set, language] of [
  ['french', 'fr'],
  ['calls', 'en'],
]) {
  const { read } = juncture('align', sharedPath('speech', 'transcribed', set, 'dev'), '--language', language);
  const words = sharedFiles('speech', 'transcribed', set, 'dev')
    .filter((file) => file.endsWith('.opus'))
    .flatMap((file) => wordsOf(read(basename(file, '.opus')).annotation));
  console.log(`${set}: ${share(words.map(isSqueezed))}% of ${words.length} words squeezed`);
}

const english = speechSet('english', 'dev');
const room = join(scratch, 'room');
for (const [i, one] of english.entries()) {
  const signal = await readSignal(one.audioPath);
  convolve(signal.samples, roomOf(0.8, i + 1));
  writeRecording(room, one.name, { signal, text: one.transcript });
}
const [bare, withText] = [juncture('segment', room), juncture('align', room, '--language', 'en')].map(({ read }) =>
  percent(strictScores(english.map((one) => matchTiers(tierOf(one), tierOf(read(one.name))))).f1),
);
console.log(`english in a room of 0.8 s: F1 ${bare} with no text, ${withText} with it`);
