import { boundaryTimes, type IntervalTier, type Point } from '../../../core/annotation/annotation.ts';
import { proposed, type Segmentation } from '../../../core/annotation/segmentation.ts';
import { resampleSource } from '../../../core/audio/resample.ts';
import type { SignalSource } from '../../../core/audio/signal.ts';
import { looped, withNoise } from '../../../core/dsp/noise.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { SAMPLE_RATE } from '../../../core/neural/input.ts';
import type { Condition, Variant } from '../../../core/scoring/experiment.ts';
import { countMatches } from '../../../core/scoring/matching.ts';
import { BETAS, STRENGTHS } from '../../../core/scoring/sweep.ts';
import { checkedOptions } from '../../../core/segmenters/checked-options.ts';
import { methodNamed } from '../../../core/segmenters/registry.ts';
import { loadModel } from '../../files/model.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { withOwnCandidates } from '../propose/own-candidates.ts';

interface Input {
  audio: AudioRef;
  /** Only to count by: no method sees it. */
  reference: Packed<IntervalTier>;
  utterances?: readonly Point[];
  variants: Variant[];
  conditions: Condition[];
  noises: Map<string, Float32Array>;
  toleranceSeconds: number;
  model?: Uint8Array;
}

/** At each of a list of thresholds: how many boundaries were proposed, and how many of them were hits. */
export type Tallies = Record<'proposed' | 'hits', Int32Array>;

/** What a variant found in one recording: little enough to keep for every run over a large corpus. */
export interface Found {
  times: Float64Array;
  byStrength: Tallies;
  /** For a method whose ROC curve comes from its own threshold. */
  byBeta?: Tallies;
}

/** Noise is added at one rate, so that a ratio means the same whatever the rate of the recording. */
async function heard(source: SignalSource, condition: Condition, noises: Input['noises']): Promise<SignalSource> {
  const noise = condition && noises.get(condition.noise);
  if (!noise) return source;
  const speech = await resampleSource(source, SAMPLE_RATE);
  // By the recording's length, its noise is the same in every run and whatever the order of the corpus.
  const offset = Math.floor(seededRandom(speech.length)() * noise.length);
  return withNoise(speech, looped(noise, offset, speech), condition.snrDb);
}

/** Per condition, what each variant finds in one recording. */
export default function runVariants(
  input: Input,
  progress: Progress,
): Promise<{ found: Found[][]; warnings: string[] }> {
  const { variants, conditions } = input;
  const tier = unpack(input.reference);
  const reference = boundaryTimes(tier);
  const [start, end] = [tier.items[0].start, tier.items[tier.items.length - 1].end];
  function timesIn(segmentation: Segmentation): (strength?: number) => number[] {
    const own = withOwnCandidates(segmentation, input.utterances);
    return (strength) =>
      proposed(own, strength)
        .map(({ time }) => time)
        .filter((time) => time > start && time < end);
  }
  function tally(thresholds: readonly number[], timesAt: (threshold: number) => number[]): Tallies {
    const counts = thresholds.map((threshold) => countMatches(reference, timesAt(threshold), input.toleranceSeconds));
    return {
      proposed: Int32Array.from(counts, (one) => one.proposed),
      hits: Int32Array.from(counts, (one) => one.hits),
    };
  }
  function foundIn(segmentation: Segmentation, byBeta?: Tallies): Found {
    const timesAt = timesIn(segmentation);
    return { times: Float64Array.from(timesAt()), byStrength: tally(STRENGTHS, timesAt), byBeta };
  }

  async function runAll(sound: SignalSource, report: Progress): Promise<Found[]> {
    const found: Found[] = [];
    // Variants that differ only in β share an analysis and a curve.
    let last: { key: string; at(beta: number): Segmentation; byBeta: Tallies } | undefined;
    for (const variant of variants) {
      const own: Progress = (fraction) => report((found.length + fraction) / variants.length);
      own(0);
      const method = methodNamed(variant.name);
      const options = checkedOptions(method, variant.options);
      const source = await resampleSource(sound, method.sampleRate(options));
      if (!method.byThreshold) {
        found.push(
          foundIn(method.segment(source, options, own, method.name === 'neural' ? loadModel(input.model) : undefined)),
        );
        continue;
      }
      const key = JSON.stringify([method.name, { ...options, threshold: 0 }]);
      if (last?.key !== key) {
        const at = method.byThreshold(source, options, (fraction) => own(fraction / 2));
        const byBeta = tally(BETAS, (beta) => {
          own((1 + beta) / 2);
          return timesIn(at(beta))();
        });
        last = { key, at, byBeta };
      }
      found.push(foundIn(last.at(Number(options.threshold)), last.byBeta));
    }
    return found;
  }

  return withSound(input.audio, async ({ source, warnings }) => {
    const found: Found[][] = [];
    for (const [i, condition] of conditions.entries())
      found.push(
        await runAll(await heard(source, condition, input.noises), (fraction) =>
          progress((i + fraction) / conditions.length),
        ),
      );
    return { found, warnings };
  });
}
