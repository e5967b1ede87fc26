// `align` beside the Montreal Forced Aligner and Praat's aligner, on all the German speech. It needs `mfa`, `praat` and `time`
// on the PATH. MFA's model is trained on the corpus itself, in about 12 CPU minutes, and is then kept in node_modules/.cache.
//   npm run build && node test/bench/aligners.ts
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readAnnotation } from '../../core/formats/index.ts';
import { strictScores } from '../../core/scoring/matching.ts';
import { matchTiers, percent, tierOf } from '../support/alignment.ts';
import { BIN } from '../support/server.ts';
import { sharedPath, speechSet } from '../support/shared.ts';
import { juncture, scratch } from './command.ts';
import { type Cost, costOf, hardware, steadyCost } from './cost.ts';
import { publish } from './page.ts';

const MFA_MODEL = join(import.meta.dirname, '../../node_modules/.cache/mfa-german.zip');
const at = (...parts: string[]) => join(scratch, ...parts);
process.env.MFA_ROOT_DIR = at('mfa');

// MFA takes a folder for each speaker, and Praat's script takes one folder.
const [train, dev] = [speechSet('german', 'train'), speechSet('german', 'dev')];
for (const { name, group, audioPath, transcript } of [...train, ...dev])
  for (const [folder, ending] of [
    [at('speakers', group), 'lab'],
    [at('flat'), 'txt'],
  ]) {
    mkdirSync(folder, { recursive: true });
    copyFileSync(audioPath, join(folder, `${name}.wav`));
    writeFileSync(join(folder, `${name}.${ending}`), transcript);
  }

juncture('align', at('flat'), '--language', 'de', '--guesses', at('guesses.dict'));
const entries = readFileSync(at('guesses.dict'), 'utf8').replace(/^\S+/gm, (word) => word.toLowerCase());
writeFileSync(at('de.dict'), [...new Set(entries.split('\n'))].join('\n'));
if (!existsSync(MFA_MODEL)) {
  mkdirSync(dirname(MFA_MODEL), { recursive: true });
  costOf('mfa', ['train', at('speakers'), at('de.dict'), MFA_MODEL, '-j', '2']);
}

const ours =
  (...flags: string[]) =>
  (out: string) =>
    costOf('env', [
      process.execPath,
      ...flags,
      BIN,
      'align',
      at('speakers'),
      '-o',
      out,
      '--language',
      'de',
      '--jobs',
      '1',
    ]);
const SYSTEMS: Record<string, (out: string) => Cost> = {
  Juncture: ours(),
  'Juncture, held to AVX2': ours('--no-enable-avx-vnni'),
  'Montreal Forced Aligner': (out) =>
    costOf('mfa', ['align', at('speakers'), at('de.dict'), MFA_MODEL, out, '-j', '1', '--clean']),
  Praat: (out) =>
    costOf('praat', ['--no-pref-files', '--run', sharedPath('peers', 'praat-align.praat'), at('flat'), out, 'German']),
};

let runs = 0;
const results = Object.entries(SYSTEMS).map(([system, align]) => {
  const cost = steadyCost(() => align(at(`aligned-${++runs}`)), 60);
  const counts = dev.map((one) => {
    const path = at(`aligned-${runs}`, system === 'Praat' ? '' : one.group, `${one.name}.TextGrid`);
    return matchTiers(tierOf(one), tierOf(readAnnotation(readFileSync(path), path)));
  });
  return { system, ...cost, f1: strictScores(counts).f1 };
});
const minutes = [...train, ...dev].reduce((sum, { annotation }) => sum + annotation.end, 0) / 60;
console.log(`${hardware()}; ${minutes.toFixed(1)} minutes in ${train.length + dev.length} files`);
publish(
  'aligners',
  ['Aligner', 'CPU s', 'Times Juncture’s', 'Seconds by the clock', 'Peak MB', 'Strict F1'],
  results.map(({ system, cpuSeconds, wallSeconds, peakMegabytes, f1 }) => [
    system,
    ...[cpuSeconds, cpuSeconds / results[0].cpuSeconds, wallSeconds].map((each) => each.toFixed(1)),
    peakMegabytes.toFixed(0),
    percent(f1),
  ]),
);
