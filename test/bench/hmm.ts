// The table of Mporas, Ganchev and Fakotakis: phone models trained on english/train, and scored on english/dev.
//   node test/bench/hmm.ts [--held-out] [--quick]
// --held-out scores on speakers held out of train instead, for choosing settings.
import { heldOutSpeech, trainingSpeech } from '../../build/training/speech.ts';
import { alignHmm } from '../../core/aligners/hmm/aligner.ts';
import { chooseSets, hitsByType, trainHmm } from '../../core/aligners/hmm/corpus.ts';
import { phoneIntervals } from '../../core/aligners/script.ts';
import { scriptOfPhones } from '../../core/aligners/transcript-to-phones.ts';
import { sourceOf } from '../../core/audio/signal.ts';
import { type HmmModel, PARAMETERISATIONS, type VsmsfModel } from '../../core/neural/model-file.ts';
import { edgeErrors, labelsOf, percent, shareWithin, tierOf } from '../support/alignment.ts';
import { readSignal, speechSet, type Utterance } from '../support/shared.ts';

const TOLERANCES_MS = [5, 10, 15, 20, 25, 30];
const holdOut = process.argv.includes('--held-out');

const load = (utterances: Utterance[]) =>
  Promise.all(utterances.map(async (one) => ({ signal: await readSignal(one.audioPath), tier: tierOf(one) })));
const train = await load(trainingSpeech('english', holdOut));
const test = await load(holdOut ? heldOutSpeech('english') : speechSet('english', 'dev'));
const labelled = train.map(({ signal, tier }) => ({
  signal,
  phones: tier.map((phone) => ({ ...phone, ipa: phone.text })),
}));

function report(name: string, model: HmmModel | VsmsfModel): number[] {
  const errors = test.flatMap(({ signal, tier }) => {
    const stretch = { start: 0, end: signal.samples.length / signal.sampleRate };
    const { placed } = alignHmm(sourceOf(signal), scriptOfPhones(labelsOf(tier)).script, stretch, model);
    return edgeErrors(tier, phoneIntervals(placed));
  });
  console.log(`| ${name} | ${TOLERANCES_MS.map((ms) => percent(shareWithin(errors, ms / 1000))).join(' | ')} |`);
  return errors;
}

console.log(
  `| Model | ${TOLERANCES_MS.map((ms) => `${ms} ms`).join(' | ')} |\n|${'---|'.repeat(TOLERANCES_MS.length + 1)}`,
);
const trained = PARAMETERISATIONS.map((parameterisation) => {
  const model = trainHmm(labelled, { parameterisation, gaussians: 1 });
  report(parameterisation, model);
  return { set: model.set, hits: hitsByType(labelled, model.set) };
});
report('VSMSF', chooseSets(trained));
if (!process.argv.includes('--quick')) {
  for (const gaussians of [2, 4, 6])
    report(`hfcc, ${gaussians} Gaussians`, trainHmm(labelled, { parameterisation: 'hfcc', gaussians }));
  const transcribed = train.map(({ signal, tier }) => ({ signal, script: scriptOfPhones(labelsOf(tier)).script }));
  report('hfcc, flat start', trainHmm(transcribed, { parameterisation: 'hfcc', gaussians: 1 }));
}
