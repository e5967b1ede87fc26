// What each of the search's repairs gains: the scores with it switched off, on scenes made of training speech.
//   node test/bench/repairs.ts [REPAIR...]

import { align } from '../../core/aligners/align.ts';
import { networkModel } from '../../core/aligners/neural/network-model.ts';
import { addExamples } from '../../core/aligners/search/corpus-fit.ts';
import type { SearchTuning } from '../../core/aligners/search/tuning.ts';
import { neuralModelOf } from '../../core/neural/model-file.ts';
import { loadModel } from '../../main/files/model.ts';
import { remembering, withTuning } from '../support/settings.ts';
import { durationOf } from '../support/synthetic-speech.ts';
import { caseOf, line, scoreScene } from './scene-scores.ts';
import { inOtherVoice, tuningScenes, tuningSentences } from './tuning-scenes.ts';

const NEVER = Number.POSITIVE_INFINITY;
const OFF: Record<string, Partial<SearchTuning>> = {
  nothing: {},
  elision: { elisionCost: NEVER },
  'held sounds': { heldSeconds: NEVER },
  leaps: { leapCost: NEVER },
  rivals: { rivals: 0 },
  'giving up rivals': { sureWords: NEVER },
  'dearer skips': { skipPerLostGain: 0 },
  'searching again': { notableCost: NEVER },
  'short garbage': { shortGarbage: 0, longGarbageCost: NEVER },
  insisting: { leastSpeechShare: NEVER },
  'parting garbage': { leastPauseSeconds: NEVER, partingSeconds: NEVER },
  'silent stops': { silentStop: 0 },
  'silent fricatives': { silentFricative: 0 },
  'final lengthening': { finalLength: 1 },
  'pause bias': { pauseBias: 0 },
  'fitted lengths': { fittedDuration: 0 },
  'drawn-out words': { drawnOutRatio: NEVER, aloneDrawnOutRatio: NEVER },
  'rival places': { leastPlaceChance: 0 },
  'detached words': { detachedSeconds: NEVER },
  shortfall: { misfitShortfall: NEVER },
  'shortfall beside garbage': { garbageShortfall: NEVER },
};

const given = remembering(networkModel(neuralModelOf(loadModel())));
const scenes = await tuningScenes();
const sets = [];
for (const [name, own] of [
  ['as recorded', scenes],
  ['in another voice', scenes.map(inOtherVoice)],
  ['single sentences in another voice', (await tuningSentences()).map(inOtherVoice)],
] as const) {
  const cases = [];
  for (const scene of own) {
    const [one, fit] = [await caseOf(scene), new Map()];
    const span = { start: 0, end: durationOf(scene.signal) };
    await align(one.source, one.transcript, span, given, {
      observe: (posteriors, refined) => addExamples(fit, posteriors, refined),
    });
    cases.push({ ...one, span, fit });
  }
  sets.push({ name, cases });
}

for (const repair of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(OFF)) {
  const model = withTuning(given, OFF[repair]);
  for (const { name, cases } of sets) {
    const [results, before] = [[], process.cpuUsage()];
    for (const one of cases)
      results.push(scoreScene(one, await align(one.source, one.transcript, one.span, model, { fit: one.fit })));
    console.log(`without ${repair}, ${name}: ${line(results)}, ${(process.cpuUsage(before).user / 1e6).toFixed(1)} s`);
  }
}
