// Plays a user who reviews the boundaries of `align --phones`, least confident first, and corrects them to the reference.
//   npm run build && node test/bench/review.ts
import { join } from 'node:path';
import {
  calibrationError,
  edgeErrors,
  errorsFound,
  labelsOf,
  percent,
  rightBoundaries,
  shareWithin,
  tierOf,
} from '../support/alignment.ts';
import { readSignal, SPEECH_SETS, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { confidencesOf, juncture, scratch } from './command.ts';

const SHARES = [0, 0.05, 0.1, 0.25, 0.5, 0.75];

for (const set of SPEECH_SETS) {
  const utterances = speechSet(set, 'dev');
  const folder = join(scratch, set);
  for (const one of utterances)
    writeRecording(folder, one.name, {
      signal: await readSignal(one.audioPath),
      text: labelsOf(tierOf(one)).join(' '),
    });
  const [fitted, unfitted] = [[], ['--no-fit']].map((options) =>
    juncture('align', folder, '--phones', '--confidence', ...options),
  );
  const [within, without] = [fitted, unfitted].map(({ read }) =>
    utterances.flatMap((one) => edgeErrors(tierOf(one), tierOf(read(one.name)))),
  );
  console.log(
    `${set}: edges within 10, 20, 30 ms ${[0.01, 0.02, 0.03].map((seconds) => percent(shareWithin(within, seconds))).join(', ')} (--no-fit, 20 ms: ${percent(shareWithin(without))})`,
  );

  const boundaries = utterances.flatMap((one) => {
    const result = fitted.read(one.name);
    const marks = confidencesOf(result);
    return rightBoundaries(tierOf(one), tierOf(result)).map((right, i) => ({ right, confidence: marks[i].confidence }));
  });
  const wrong = boundaries.filter(({ right }) => !right).length / boundaries.length;
  const curve = SHARES.map((share) => `${100 * share}%: ${percent(1 - wrong * (1 - errorsFound(boundaries, share)))}`);
  console.log(`  right after reviewing ${curve.join(', ')}`);
  console.log(
    `  errors in the least confident quarter ${percent(errorsFound(boundaries, 0.25))}%, calibration error ${calibrationError(boundaries).toFixed(3)}`,
  );
}
