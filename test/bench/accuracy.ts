// Strict F1 of every text-free method on the held-out speech: node test/bench/accuracy.ts [METHOD...]

import { tierFromBoundaries } from '../../core/annotation/annotation.ts';
import { resample } from '../../core/audio/resample.ts';
import { sourceOf } from '../../core/audio/signal.ts';
import { percent } from '../../core/percent.ts';
import { countMatches, strictScores } from '../../core/scoring/matching.ts';
import { evaluate } from '../../core/scoring/report.ts';
import type { MethodOptions } from '../../core/segmenters/method.ts';
import { METHODS, type RegisteredMethod } from '../../core/segmenters/registry.ts';
import { loadModel } from '../../main/files/model.ts';
import { addNoise, babbleNoise, whiteNoise } from '../support/noise.ts';
import { hasShared, SPEECH_SETS, speechSet } from '../support/shared.ts';
import { proposedTimes, type Trial, trialsOf } from '../support/trials.ts';

if (!hasShared) throw new Error('The labelled speech was not found. JUNCTURE_DATA can name its folder.');

const SNRS_DB = [20, 10, 5];
const wanted = process.argv.slice(2);
const clean = await Promise.all(SPEECH_SETS.map((set) => trialsOf(speechSet(set, 'dev'))));
const voices = (await trialsOf(speechSet('english', 'train'))).map(({ signal }) => signal);
const noises = { white: whiteNoise, babble: (length: number, seed: number) => babbleNoise(length, voices, seed) };
const conditions: [string, Trial[]][] = [
  ...SPEECH_SETS.map((set, i): [string, Trial[]] => [set, clean[i]]),
  ...Object.entries(noises).flatMap(([name, noise]) =>
    SNRS_DB.map((snrDb): [string, Trial[]] => [
      `${name} ${snrDb}`,
      clean[0].map(({ signal, reference }, seed) => ({
        signal: addNoise(signal, noise(signal.samples.length, seed), snrDb),
        reference,
      })),
    ]),
  ),
];

async function score(method: RegisteredMethod, options: MethodOptions, trials: Trial[]) {
  const found = [];
  for (const { signal } of trials) {
    const source = sourceOf(await resample(signal, method.sampleRate(options)));
    const isNeural = method.name === 'neural';
    // Like the other methods, the network is asked for closures and releases wherever the reference has them.
    found.push(
      method.segment(
        source,
        isNeural ? { narrow: trials !== clean[2] } : options,
        undefined,
        isNeural ? loadModel() : undefined,
      ),
    );
  }
  const pairs = trials.map(({ signal, reference }, i) => {
    const tierOf = (times: number[]) => tierFromBoundaries('', times, 0, signal.samples.length / signal.sampleRate);
    return { reference: tierOf(reference), proposed: tierOf(proposedTimes(found[i])) };
  });
  return evaluate(pairs);
}

const row = (cells: string[]) => console.log(`| ${cells.join(' | ')} |`);
console.log(
  'Strict F1 within 20 ms against tier `segments` (`phones` for the word lists). Noise, in dB SNR, is added to english.\n',
);
row(['Method', 'Preset', 'english P / R', ...conditions.map(([name]) => name)]);
row(['---', '---', '--:', ...conditions.map(() => '--:')]);
const ownMeasures: string[][] = [];
for (const method of METHODS.filter(({ name }) => wanted.length === 0 || wanted.includes(name)))
  for (const [preset, options] of Object.entries(
    method.name === 'neural' ? { tuned: {} } : { tuned: {}, paper: method.paper },
  )) {
    const scores = [];
    for (const [, trials] of conditions) scores.push(await score(method, options, trials));
    row([
      `\`${method.name}\``,
      preset,
      `${percent(scores[0].precision)} / ${percent(scores[0].recall)}`,
      ...scores.map(({ f1 }) => percent(f1)),
    ]);
    const { correct, inserted, placement, badLocations, reference } = scores[0];
    const shares = [correct, inserted, placement.redundant, placement.undetected, badLocations / reference];
    ownMeasures.push([`\`${method.name}\``, preset, ...shares.map(percent)]);
  }

console.log("\nThe papers' own measures on english, in percent.\n");
row(['Method', 'Preset', 'PC', 'PI', 'P_R', 'P_U, omissions', 'Bad locations']);
row(['---', '---', ...Array(5).fill('--:')]);
ownMeasures.forEach(row);
const blind = clean[0].map(({ signal, reference }) => {
  const grid = Array.from(
    { length: Math.floor(signal.samples.length / signal.sampleRate / 0.04) },
    (_, i) => 0.04 * (i + 1),
  );
  return countMatches(reference, grid);
});
console.log(`\nA boundary every 40 ms scores F1 ${percent(strictScores(blind).f1)} on english.`);
