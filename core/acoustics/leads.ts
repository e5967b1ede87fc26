// Whether two channels are two speakers' microphones: each must be the louder while its own speaker talks.
import { quantile } from '../dsp/statistics.ts';

const LOUD = { belowPeakDb: 15, aboveFloorDb: 10 };
/** At some of a channel's loud moments the other speaker talks too, so the usual lead lies above the median. */
const USUAL_QUANTILE = 0.75;
/** Two channels hold different speakers if their leads over each other add up to this. Their gains then cancel. */
export const LEAST_LEADS_DB = 12;

/** Of levels over about a syllable each, the indices of those near the peak, and well above the floor. */
export function loudMoments(levelsDb: ArrayLike<number>): number[] {
  const least = Math.max(quantile(levelsDb, 0.99) - LOUD.belowPeakDb, quantile(levelsDb, 0.05) + LOUD.aboveFloorDb);
  return Array.from(levelsDb, (_, i) => i).filter((i) => levelsDb[i] >= least);
}

/** By how many dB a channel is usually louder than another while its own speaker talks. */
export function leadDb(ownDb: ArrayLike<number>, otherDb: ArrayLike<number>, loud = loudMoments(ownDb)): number {
  return quantile(
    loud.map((i) => ownDb[i] - otherDb[i]),
    USUAL_QUANTILE,
  );
}
