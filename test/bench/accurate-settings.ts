// Fits the confidence of --accurate, on the speakers and languages that are held out of the second network's training.
//   npm run train:accurate -- --held-out-output held-out.model
//   node test/bench/accurate-settings.ts held-out.model
// The bundled network has heard that speech, so a fit to it is too sure. How much too sure is known for that network
// alone, whose own calibration is of speech that it had not heard. It is half of the mixture, so half of that is added.
import { readFileSync } from 'node:fs';
import { convolve } from '../../build/training/signals.ts';
import { heldOutSpeech } from '../../build/training/speech.ts';
import { networkModel } from '../../core/aligners/neural/network-model.ts';
import { alignBySearch } from '../../core/aligners/search/aligner.ts';
import { phoneIntervals } from '../../core/aligners/transcript.ts';
import { pronouncePhones, pronounceText } from '../../core/aligners/transcript-to-phones.ts';
import { resample } from '../../core/audio/resample.ts';
import { sourceOf } from '../../core/audio/signal.ts';
import { logisticOfCues } from '../../core/dsp/logistic.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { boundaryPeaks, curvesOf } from '../../core/neural/curves.ts';
import { type MixedModel, mixedModel } from '../../core/neural/mixture.ts';
import { neuralModelOf, readAccuratePart } from '../../core/neural/model-file.ts';
import { Lexicon } from '../../core/phones/lexicon.ts';
import { countMatches, matchBoundaries, strictScores } from '../../core/scoring/matching.ts';
import { blocksUnder, encodeBlock, guideOfBlocks } from '../../core/whisper/guide-blocks.ts';
import { loadModel } from '../../main/files/model.ts';
import { storedModel } from '../../main/models/store.ts';
import { loadWhisper } from '../../main/models/whisper.ts';
import {
  calibrationError,
  errorsFound,
  innerTimes,
  labelsOf,
  percent,
  rightBoundaries,
  tierOf,
} from '../support/alignment.ts';
import { imageSourceRoom } from '../support/image-source.ts';
import { judgedPeaks } from '../support/peaks.ts';
import { fitLogistic } from '../support/regression.ts';
import { readSignal } from '../support/shared.ts';

const part = readAccuratePart(readFileSync(process.argv[2]), process.argv[2]);
const whisper = await loadWhisper(await storedModel(part.encoder.name));
const first = neuralModelOf(loadModel());
const mixture = mixedModel(first, part.guided);
const THRESHOLDS = [0.35, 0.4, 0.45, 0.5, 0.55];

const conditions = [];
for (const [set, language, every, speed, inRoom] of [
  ['english', 'en', 1, 1, false],
  ['english', 'en', 1, 1.15, false],
  ['english', 'en', 1, 0.9, true],
  ['german', 'de', 4, 1.1, false],
  ['wordlists', undefined, 2, 1, false],
] as const) {
  const [cases, lexicon] = [[], language && new Lexicon(language)];
  for (const [i, one] of heldOutSpeech(set).entries()) {
    if (i % every !== 0) continue;
    const signal = await resample(
      { ...(await readSignal(one.audioPath)), sampleRate: Math.round(16000 * speed) },
      16000,
    );
    if (inRoom) convolve(signal.samples, imageSourceRoom(0.5, 1, 100 + i));
    const [source, blocks] = [sourceOf(signal), []];
    for (const block of blocksUnder(source, [{}])) blocks.push(await encodeBlock(whisper, part, source, block));
    const reference = tierOf(one).map(({ start, end, text }) => ({ start: start / speed, end: end / speed, text }));
    cases.push({
      source: { ...source, guide: guideOfBlocks(source, (block) => blocks[block]) },
      reference,
      phones: pronouncePhones(labelsOf(reference)).transcript,
      words: lexicon && (await pronounceText(one.transcript, lexicon)).transcript,
    });
  }
  conditions.push({ name: `${set} at ${speed}${inRoom ? ' in a room' : ''}`, cases });
}

const weighted = (groups) =>
  groups.flatMap((own) => own.map((one) => ({ ...one, weight: Math.sqrt(1000 / own.length) })));

function fitted(name: 'peaks' | 'aligned', [alone, mixed]): number[] {
  const [own, both] = [alone, mixed].map((groups) => fitLogistic(weighted(groups)));
  const weights = both.map((weight, i) => weight + ((first.calibration[name][i] ?? 0) - (own[i] ?? 0)) / 2);
  console.log(`${name}: [${weights.map((weight) => weight.toFixed(2)).join(', ')}]`);
  return weights;
}

const peaks = [first, mixture].map((model) =>
  conditions.map(({ cases }) =>
    cases.map(({ source, reference }) => {
      const { boundary, silence } = curvesOf(source, model);
      return judgedPeaks(boundaryPeaks(boundary, silence), innerTimes(reference));
    }),
  ),
);
const peakWeights = fitted(
  'peaks',
  peaks.map((all) => all.map((files) => files.flat())),
);
console.log(`F1 at thresholds ${THRESHOLDS.join(' ')}`);
for (const [index, { name, cases }] of conditions.entries()) {
  const [alone, mixed] = [first.calibration.peaks, peakWeights].map((weights, model) =>
    THRESHOLDS.map((threshold) => {
      const timesOf = (file) =>
        file.filter(({ cues }) => logisticOfCues(cues, weights) >= threshold).map(({ time }) => time);
      const counts = cases.map(({ reference }, i) =>
        countMatches(innerTimes(reference), timesOf(peaks[model][index][i])),
      );
      return percent(strictScores(counts).f1);
    }).join(' '),
  );
  console.log(`  ${name}: alone ${alone}; mixed ${mixed}`);
}

function alignedBoundaries(model: MixedModel, cases, text: 'phones' | 'words') {
  return cases.flatMap(({ source, reference, [text]: transcript }) => {
    let cues: number[][] = [];
    const { placed } = alignBySearch(
      source,
      transcript,
      { start: 0, end: source.length / 16000 },
      networkModel(model),
      {
        observe(_, refined) {
          cues = refined.filter((item, i) => i > 0 && (item.phone || refined[i - 1].phone)).map((item) => item.cues);
        },
      },
    );
    const proposed = phoneIntervals(placed);
    const hits = new Set(matchBoundaries(innerTimes(reference), innerTimes(proposed)).map(([, index]) => index));
    const right =
      text === 'phones' ? rightBoundaries(reference, proposed) : innerTimes(proposed).map((_, i) => hits.has(i));
    return right.flatMap((isRight, i) => (cues[i]?.length > 0 ? { right: isRight, cues: cues[i] } : []));
  });
}

const tasks = conditions.flatMap(({ name, cases }) =>
  (['phones', 'words'] as const).filter((text) => cases[0][text]).map((text) => ({ name, cases, text })),
);
const aligned = [first, mixture].map((model) => tasks.map(({ cases, text }) => alignedBoundaries(model, cases, text)));
const alignedWeights = fitted('aligned', aligned);
const blind = fitLogistic(weighted(aligned[1]).map((one) => ({ ...one, cues: one.cues.slice(0, 12) })));
for (const [index, { name, text }] of tasks.entries()) {
  const told = (model: number, weights: number[]) => {
    const judged = aligned[model][index].map(({ right, cues }) => ({
      right,
      confidence: logisticOfCues(cues.slice(0, weights.length), weights),
    }));
    return `${percent(mean(judged.map(({ right }) => Number(right))))}% right, ${percent(errorsFound(judged, 0.25))}% of errors in a quarter, ECE ${calibrationError(judged).toFixed(3)}`;
  };
  console.log(
    `  ${name}, from ${text}: alone ${told(0, first.calibration.aligned)}; mixed ${told(1, alignedWeights)}; blind to dissent ${told(1, blind)}`,
  );
}
