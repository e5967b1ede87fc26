// Fits the segmenter's confidence on the speakers and languages held out of training, and tries the papers' change
// curves as further cues to it.
//   npm run train:taught -- --held-out-output held-out.model
//   node test/bench/neural-settings.ts held-out.model [held-out-second.model] [METHOD ...]
import { convolve } from '../../build/training/signals.ts';
import { heldOutSpeech } from '../../build/training/speech.ts';
import { logisticOfCues } from '../../core/dsp/logistic.ts';
import { boundaryPeaks, curvesOf } from '../../core/neural/curves.ts';
import { countMatches, strictScores } from '../../core/scoring/matching.ts';
import { methodNamed } from '../../core/segmenters/registry.ts';
import { calibrationError, innerTimes, isNear, percent, tierOf } from '../support/alignment.ts';
import { judgedPeaks } from '../support/peaks.ts';
import { fitLogistic } from '../support/regression.ts';
import { roomOf } from '../support/scenes.ts';
import { readSignal } from '../support/shared.ts';
import { segmentSignal } from '../support/trials.ts';
import { heardSource, heldOutModel, otherArguments } from './held-out.ts';

const THRESHOLDS = [0.35, 0.4, 0.45, 0.5, 0.55];

const CONDITIONS = [
  { set: 'english' },
  { set: 'german' },
  { set: 'wordlists' },
  { set: 'english', inRoom: true },
] as const;

const sets = [];
for (const condition of CONDITIONS) {
  const files = [];
  for (const [i, utterance] of heldOutSpeech(condition.set).entries()) {
    const signal = await readSignal(utterance.audioPath);
    if ('inRoom' in condition) convolve(signal.samples, roomOf(i % 2 === 0 ? 0.4 : 0.8, i));
    const reference = innerTimes(tierOf(utterance));
    const peaks = boundaryPeaks(curvesOf(await heardSource(signal), heldOutModel));
    files.push({ signal, reference, peaks: judgedPeaks(peaks, reference) });
  }
  sets.push(files);
}
type Sets = typeof sets;

function report(name: string, all: Sets): void {
  const weights = fitLogistic(
    all.flatMap((files) =>
      files.flatMap(({ peaks }) => peaks).map((peak, _, own) => ({ ...peak, weight: Math.sqrt(2000 / own.length) })),
    ),
  );
  console.log(`${name}: [${weights.map((weight) => weight.toFixed(2)).join(', ')}]`);
  for (const [index, files] of all.entries()) {
    const rated = files.map(({ peaks }) =>
      peaks.map((peak) => ({ ...peak, confidence: logisticOfCues(peak.cues, weights) })),
    );
    const f1 = THRESHOLDS.map((threshold) => {
      const times = rated.map((peaks) =>
        peaks.filter(({ confidence }) => confidence >= threshold).map(({ time }) => time),
      );
      return percent(strictScores(files.map(({ reference }, i) => countMatches(reference, times[i]))).f1);
    });
    console.log(
      `  ${CONDITIONS[index].set}${'inRoom' in CONDITIONS[index] ? ' in a room' : ''}: F1 ${f1.join(' ')}, ECE ${calibrationError(rated.flat()).toFixed(3)}`,
    );
  }
}

console.log(`F1 at thresholds ${THRESHOLDS.join(' ')}`);
report('the network alone', sets);
for (const name of otherArguments) {
  const extended: Sets = [];
  for (const files of sets) {
    const own = [];
    for (const file of files) {
      const { candidates } = await segmentSignal(methodNamed(name), file.signal);
      const support = (time: number) =>
        Math.max(0, ...candidates.filter((other) => isNear(other.time - time, 0.015)).map(({ strength }) => strength));
      own.push({ ...file, peaks: file.peaks.map((peak) => ({ ...peak, cues: [...peak.cues, support(peak.time)] })) });
    }
    extended.push(own);
  }
  report(`with ${name}`, extended);
}
