// Fits the segmenter's confidence on the speakers and languages held out of training, and tries the papers' change
// curves as further cues to it.
//   npm run train:bundled -- --held-out-output held-out.model
//   node test/bench/neural-settings.ts held-out.model [METHOD ...]
import { heldOutSpeech } from '../../build/training/speech.ts';
import { sourceOf } from '../../core/audio/signal.ts';
import { logisticOfCues } from '../../core/dsp/logistic.ts';
import { boundaryPeaks, curvesOf } from '../../core/neural/curves.ts';
import { neuralModelOf } from '../../core/neural/model-file.ts';
import { countMatches, strictScores } from '../../core/scoring/matching.ts';
import { methodNamed } from '../../core/segmenters/registry.ts';
import { readModelFile } from '../../main/files/model.ts';
import { calibrationError, innerTimes, isNear, percent, tierOf } from '../support/alignment.ts';
import { judgedPeaks } from '../support/peaks.ts';
import { fitLogistic } from '../support/regression.ts';
import { readSignal, SPEECH_SETS } from '../support/shared.ts';
import { segmentSignal } from '../support/trials.ts';

const [modelPath, ...methods] = process.argv.slice(2);
const model = neuralModelOf(readModelFile(modelPath).model);
const THRESHOLDS = [0.35, 0.4, 0.45, 0.5, 0.55];

const sets = [];
for (const set of SPEECH_SETS) {
  const files = [];
  for (const utterance of heldOutSpeech(set)) {
    const signal = await readSignal(utterance.audioPath);
    const reference = innerTimes(tierOf(utterance));
    const { boundary, silence } = curvesOf(sourceOf(signal), model);
    files.push({
      signal,
      reference,
      peaks: judgedPeaks(boundaryPeaks(boundary, silence), reference),
    });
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
    console.log(`  ${SPEECH_SETS[index]}: F1 ${f1.join(' ')}, ECE ${calibrationError(rated.flat()).toFixed(3)}`);
  }
}

console.log(`F1 at thresholds ${THRESHOLDS.join(' ')}`);
report('the network alone', sets);
for (const name of methods) {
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
