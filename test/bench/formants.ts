// `measure --formant-ceiling auto` beside the fixed ceiling: on synthetic vowels, and by the outliers in real speech.
//   npm run build && node test/bench/formants.ts [train]

import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { throughout } from '../../core/annotation/annotation.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { broadClassOf } from '../../core/phones/classes.ts';
import { percent } from '../support/alignment.ts';
import { outliersPerVowel } from '../support/outliers.ts';
import { BIN } from '../support/server.ts';
import { sharedPath, transcribedSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { syntheticVowels } from '../support/synthetic-vowels.ts';
import { scratch } from './command.ts';
import { costOf, hardware } from './cost.ts';
import { publish } from './page.ts';

const PART = process.argv[2] === 'train' ? 'train' : 'dev';
const LEAST_SECONDS = 0.05;
const MOST_LEARNERS = 24;
const at = (...parts: string[]) => join(scratch, ...parts);
const juncture = (...args: string[]) => costOf('env', [process.execPath, BIN, ...args]);

/** The vowels with the fixed ceiling, then with the speaker's own. */
function measured(input: string, ...options: string[]) {
  return ['5500', 'auto'].map((ceiling) => {
    const given = [...options, '--tier', 'phones', '--formant-ceiling', ceiling];
    const { cpuSeconds } = juncture('measure', input, '-o', at('table.csv'), '--force', ...given);
    const rows: Record<string, string>[] = parse(readFileSync(at('table.csv')), { columns: true });
    const vowels = rows
      .filter(({ label, duration }) => broadClassOf(label) === 'vowel' && Number(duration) >= LEAST_SECONDS)
      .map(({ speaker, label, f1, f2 }) => ({ speaker, label, f1: Number.parseFloat(f1), f2: Number.parseFloat(f2) }));
    return { vowels, cpuSeconds };
  });
}

for (const voice of ['man', 'woman', 'child'] as const) {
  const { signal, vowels } = syntheticVowels(voice, 10, PART === 'train' ? 1 : 2);
  const phones = throughout('phones', vowels, signal.samples.length / signal.sampleRate).items;
  writeRecording(at(voice), voice, { signal, tiers: { phones } });
  const shares = measured(at(voice)).map((found) =>
    (['f1', 'f2'] as const)
      .map((key, n) => found.vowels.map((one, i) => Number(Math.abs(one[key] / vowels[i].formantsHz[n] - 1) <= 0.05)))
      .map((right) => percent(mean(right)))
      .join(', '),
  );
  publish('synthetic vowels', ['Voice', 'F1, F2 at 5500 Hz', 'With `auto`'], [[`A ${voice}`, ...shares]], {
    isUsual: PART === 'dev',
  });
}

mkdirSync(at('learners'));
const learners = transcribedSet('learners', PART);
for (const { audioPath } of learners.filter((_, i) => i % Math.ceil(learners.length / MOST_LEARNERS) === 0))
  for (const path of [audioPath, audioPath.replace(/opus$/, 'TextGrid')])
    copyFileSync(path, at('learners', basename(path)));
juncture('align', at('learners'), '-o', at('aligned'), '--language', 'en');

for (const [set, input, ...options] of [
  ['English', sharedPath('speech', 'english', PART)],
  ['Learners, model-labelled', at('learners'), '--annotations', at('aligned')],
]) {
  const [fixed, auto] = measured(input, '--speakers-from', 'prefix', ...options);
  const counts = [
    outliersPerVowel(fixed.vowels),
    outliersPerVowel(auto.vowels, fixed.vowels),
    outliersPerVowel(auto.vowels),
  ];
  const [before, after, byOwnSpread] = counts.map((each) => [...each.values()].reduce((a, b) => a + b, 0));
  const row = [
    set,
    fixed.vowels.length,
    before,
    after,
    byOwnSpread,
    ...[fixed, auto].map(({ cpuSeconds }) => cpuSeconds.toFixed(1)),
  ];
  const head = [
    'Speech',
    'Vowels',
    'Outliers at 5500 Hz',
    'With `auto`',
    'By its own deviations',
    'CPU s at 5500 Hz',
    'With `auto`',
  ];
  publish('outliers', head, [row], { isUsual: PART === 'dev' });
  console.log(`  ${[...counts[0]].map(([label, n]) => `${label} ${n}→${counts[1].get(label)}`).join(', ')}`);
}
console.log(hardware());
