// Chooses how the neural aligner places boundaries, on the speakers and languages held out of training.
//   npm run train:taught -- --held-out-output held-out.model
//   node test/bench/alignment-settings.ts held-out.model [held-out-second.model] [SETTING=VALUE,VALUE,... ...]
// Each setting is tried in turn and its best value kept. The confidence is then fitted.

import { convolve } from '../../build/training/signals.ts';
import { heldOutSpeech } from '../../build/training/speech.ts';
import { networkModel } from '../../core/aligners/neural/network-model.ts';
import type { AcousticModel } from '../../core/aligners/search/acoustic-model.ts';
import type { SearchOptions } from '../../core/aligners/search/aligner.ts';
import { alignBySearch } from '../../core/aligners/search/aligner.ts';
import type { CorpusFit } from '../../core/aligners/search/corpus-fit.ts';
import { addExamples } from '../../core/aligners/search/corpus-fit.ts';
import { phoneIntervals } from '../../core/aligners/transcript.ts';
import { pronouncePhones, pronounceText } from '../../core/aligners/transcript-to-phones.ts';
import { slowDown } from '../../core/audio/slow-down.ts';
import { logisticOfCues } from '../../core/dsp/logistic.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { Lexicon } from '../../core/phones/lexicon.ts';
import { strictScores } from '../../core/scoring/matching.ts';
import {
  areMatched,
  calibrationError,
  edgeErrors,
  errorsFound,
  innerTimes,
  labelsOf,
  matchTiers,
  percent,
  rightBoundaries,
  shareWithin,
  tierOf,
} from '../support/alignment.ts';
import { fitLogistic } from '../support/regression.ts';
import { roomOf } from '../support/scenes.ts';
import { remembering, tuned } from '../support/settings.ts';
import { readSignal, SPEECH_SETS, type Utterance } from '../support/shared.ts';
import { heardSource, heldOutModel, otherArguments } from './held-out.ts';

const given = remembering(networkModel(heldOutModel));
const LEXICONS = [new Lexicon('en'), new Lexicon('de'), undefined];

async function caseOf(utterance: Utterance, lexicon?: Lexicon, room?: Float32Array, speed = 1) {
  const signal = await readSignal(utterance.audioPath);
  if (speed !== 1) signal.samples = slowDown(signal, speed);
  if (room) convolve(signal.samples, room);
  const source = await heardSource(signal);
  const reference = tierOf(utterance).map(({ start, end, text }) => ({ start: start / speed, end: end / speed, text }));
  return {
    /** The index of a word that was not said. */
    wrongWord: -1,
    source,
    reference,

    phones: pronouncePhones(labelsOf(reference)).transcript,
    words: lexicon ? (await pronounceText(utterance.transcript ?? '', lexicon)).transcript : [],
  };
}
type Case = Awaited<ReturnType<typeof caseOf>>;

const sets: Case[][] = [];
for (const [index, set] of SPEECH_SETS.entries()) {
  sets.push([]);
  for (const utterance of heldOutSpeech(set)) sets[index].push(await caseOf(utterance, LEXICONS[index]));
}

function alignSet(model: AcousticModel, cases: Case[], text: 'phones' | 'words') {
  const align = (one: Case, options: SearchOptions) =>
    alignBySearch(one.source, one[text], { start: 0, end: one.source.length / 16000 }, model, options);
  const fit: CorpusFit = new Map();
  for (const one of cases) align(one, { observe: (posteriors, refined) => addExamples(fit, posteriors, refined) });
  return cases.map((one) => {
    let cues: number[][] = [];
    const observe: SearchOptions['observe'] = (_, refined) => {
      cues = refined.filter((item, i) => i > 0 && (item.phone || refined[i - 1].phone)).map((item) => item.cues);
    };
    const { placed } = align(one, { fit, observe });
    return { ...one, proposed: phoneIntervals(placed), placed, cues };
  });
}

function score(model: AcousticModel, label: string): number {
  const errors = sets.map((cases) =>
    alignSet(model, cases, 'phones').flatMap((one) => edgeErrors(one.reference, one.proposed)),
  );
  const fromText = sets
    .slice(0, 2)
    .map(
      (cases) => strictScores(alignSet(model, cases, 'words').map((one) => matchTiers(one.reference, one.proposed))).f1,
    );
  // Neighbouring tolerances steady the choice.
  const steady = errors.map((some) =>
    mean([0.01, 0.015, 0.02, 0.02, 0.025, 0.03].map((seconds) => shareWithin(some, seconds))),
  );
  const overall = mean([...steady, ...fromText]);
  console.log(
    `${label}: phones ${errors.map((some) => percent(shareWithin(some))).join(' ')}, text ${fromText.map(percent).join(' ')}, all ${(100 * overall).toFixed(2)}`,
  );
  return overall;
}

const model = tuned(given, otherArguments, score);

const [reverberant, quick]: Case[][] = [[], []];
for (const [i, utterance] of heldOutSpeech('english').entries()) {
  reverberant.push(await caseOf(utterance, LEXICONS[0], roomOf(i % 2 === 0 ? 0.4 : 0.8, i)));
  quick.push(await caseOf(utterance, LEXICONS[0], undefined, 1.3));
}

/** Each sentence with one word of the next in place of its own. */
const misworded = (cases: Case[]) =>
  cases.map((one, i) => {
    const [wrongWord, { words: others }] = [i % one.words.length, cases[(i + 1) % cases.length]];
    return { ...one, wrongWord, words: one.words.with(wrongWord, others[(3 * i) % others.length]) };
  });

/** From text the phones may differ from the reference's, so a boundary is right if it matches any, one to one. */
const matched = (reference: Case['reference'], proposed: Case['reference']): boolean[] =>
  areMatched(innerTimes(reference), innerTimes(proposed));

const conditions = [
  ...sets.map((cases, index) => [SPEECH_SETS[index], cases, 'phones'] as const),
  ['english', sets[0], 'words'],
  ['german', sets[1], 'words'],
  ['english in a room', reverberant, 'phones'],
  ['english in a room', reverberant, 'words'],
  ['quick english', quick, 'words'],
  ['english with wrong words', misworded(sets[0]), 'words'],
  ['german with wrong words', misworded(sets[1].filter((_, i) => i % 4 === 0)), 'words'],
] as const;
const observations = conditions.map(([, cases, text]) => {
  const all = alignSet(model, cases, text).flatMap(({ reference, proposed, placed, cues, wrongWord }) =>
    (text === 'phones' ? rightBoundaries : matched)(reference, proposed).map((right, i) => ({
      right: right && !(placed[i].word === wrongWord && placed[i + 1].word === wrongWord),
      cues: cues[i],
      confidence: placed[i + 1].confidence,
    })),
  );
  return all.filter(({ cues }) => cues.length > 0).map((one) => ({ ...one, weight: Math.sqrt(1000 / all.length) }));
});
const weights = fitLogistic(observations.flat());
console.log(`calibration: [${weights.map((weight) => weight.toFixed(2)).join(', ')}]`);
for (const [index, asSet] of observations.entries()) {
  const fitted = asSet.map(({ right, cues }) => ({ right, confidence: logisticOfCues(cues, weights) }));
  const [before, after] = [asSet, fitted].map(
    (some) => `${percent(errorsFound(some, 0.25))}% of errors in a quarter, ECE ${calibrationError(some).toFixed(3)}`,
  );
  console.log(`${conditions[index][0]}, from ${conditions[index][2]}: as set ${before}; fitted ${after}`);
}

if (heldOutModel.second) {
  const all = observations.flat();
  const blind = fitLogistic(all.map((one) => ({ ...one, cues: one.cues.slice(0, -2) })));
  const [seeing, without] = [weights, blind].map((own) =>
    percent(
      errorsFound(
        all.map(({ right, cues }) => ({ right, confidence: logisticOfCues(cues, own) })),
        0.25,
      ),
    ),
  );
  console.log(`Errors in a quarter of all: ${seeing}% with the networks' disagreement, and ${without}% without`);
}
