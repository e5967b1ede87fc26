import {
  boundaryTimes,
  type IntervalTier,
  type Point,
  tierFromBoundaries,
} from '../../../core/annotation/annotation.ts';
import { proposed, type Segmentation } from '../../../core/annotation/segmentation.ts';
import { resampleSource } from '../../../core/audio/resample.ts';
import type { SignalSource } from '../../../core/audio/signal.ts';
import { type Signal, sourceOf } from '../../../core/audio/signal.ts';
import { babbleNoise, looped, powerOf, whiteNoise, withNoise } from '../../../core/dsp/noise.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { InputError } from '../../../core/errors.ts';
import { SAMPLE_RATE } from '../../../core/neural/input.ts';
import type { Condition, SystemScore, Variant } from '../../../core/scoring/experiment.ts';
import { countMatches } from '../../../core/scoring/matching.ts';
import { evaluate, type TierPair } from '../../../core/scoring/report.ts';
import type { OperatingPoint } from '../../../core/scoring/sweep.ts';
import { BETAS, bestPoint, operatingPoint, STRENGTHS } from '../../../core/scoring/sweep.ts';
import { checkedOptions } from '../../../core/segmenters/checked-options.ts';
import { methodNamed } from '../../../core/segmenters/registry.ts';
import { loadModel } from '../../files/model.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSound } from '../../files/sound.ts';
import { withSpeech } from '../../files/speech.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { withOwnCandidates } from '../propose/segment.ts';

/** Of the noise that is made, and at most of a file. Each recording gets its own stretch of that, looped if need be. */
const [MADE_SECONDS, MOST_SECONDS] = [60, 300];
/** Babble is made anew this often, each time of other voices. */
const BABBLE_SECONDS = 10;
const MOST_VOICES = 48;

function middleSeconds(audio: AudioRef, seconds: number): Promise<Signal> {
  return withSpeech(audio, ({ source }) => {
    const length = Math.min(source.length, seconds * SAMPLE_RATE);
    return { samples: source.read(Math.floor((source.length - length) / 2), length), sampleRate: SAMPLE_RATE };
  });
}

async function babbleOf(corpus: readonly AudioRef[]): Promise<Float32Array> {
  const voices: Signal[] = [];
  for (const audio of evenSample(corpus, MOST_VOICES)) {
    // A recording that cannot be read is named when its own turn comes.
    const voice = await middleSeconds(audio, MADE_SECONDS / 2).catch(() => undefined);
    if (voice) voices.push(voice);
  }
  const babble = new Float32Array(MADE_SECONDS * SAMPLE_RATE);
  const length = BABBLE_SECONDS * SAMPLE_RATE;
  for (let first = 0; first < babble.length && voices.length > 0; first += length)
    babble.set(babbleNoise(length, voices, first), first);
  return babble;
}

/** A noise at 16 kHz, in memory that the workers share. Babble is made of the corpus's own speech. */
export async function makeNoise({ noise, corpus }: { noise: string; corpus: AudioRef[] }): Promise<Float32Array> {
  let samples: Float32Array;
  if (noise === 'white') samples = whiteNoise(MADE_SECONDS * SAMPLE_RATE);
  else if (noise === 'babble') samples = await babbleOf(corpus);
  else samples = (await middleSeconds({ audioPath: noise }, MOST_SECONDS)).samples;
  if (powerOf(sourceOf({ samples, sampleRate: SAMPLE_RATE })) === 0)
    throw new InputError(`${noise}: this noise is silent, so it cannot be brought to a signal-to-noise ratio.`);
  const shared = new Float32Array(new SharedArrayBuffer(samples.byteLength));
  shared.set(samples);
  return shared;
}

interface RunVariantsInput {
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
async function heard(
  source: SignalSource,
  condition: Condition,
  noises: RunVariantsInput['noises'],
): Promise<SignalSource> {
  const noise = condition && noises.get(condition.noise);
  if (!noise) return source;
  const speech = await resampleSource(source, SAMPLE_RATE);
  // By the recording's length, its noise is the same in every run and whatever the order of the corpus.
  const offset = Math.floor(seededRandom(speech.length)() * noise.length);
  return withNoise(speech, looped(noise, offset, speech), condition.snrDb);
}

/** Per condition, what each variant finds in one recording. */
export function runVariants(
  input: RunVariantsInput,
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

/** A system's answers, one for each reference; or the spacing of boundaries that pay no regard to the sound. */
export type Answers = { tiers: Packed<IntervalTier>[] } | { found: Found[] } | { everySeconds: number };

interface ScoreSystemInput {
  references: Packed<IntervalTier>[];
  answers: Answers;
  toleranceSeconds: number;
}

export function scoreSystem(input: ScoreSystemInput): Pick<SystemScore, 'report' | 'roc' | 'best' | 'rocOver'> {
  const { answers } = input;
  const references = input.references.map(unpack);
  const extents = references.map(({ items }) => [items[0].start, items[items.length - 1].end]);
  const pairs = references.map((reference, i): TierPair => {
    if ('tiers' in answers) return { reference, proposed: unpack(answers.tiers[i]) };
    const [start, end] = extents[i];
    const times =
      'found' in answers
        ? [...answers.found[i].times]
        : Array.from({ length: Math.ceil(end / answers.everySeconds) }, (_, n) => n * answers.everySeconds);
    return { reference, proposed: tierFromBoundaries('', times, start, end) };
  });
  const report = evaluate(pairs, input.toleranceSeconds);
  if (!('found' in answers)) return { report, roc: [], best: null, rocOver: 'confidence' };

  const seconds = extents.reduce((sum, [start, end]) => sum + end - start, 0);
  const curve = (thresholds: readonly number[], files: Tallies[]): OperatingPoint[] =>
    thresholds.map((threshold, k) => {
      const counts = files.map(({ proposed, hits }, i) => ({
        ...report.perFile[i],
        proposed: proposed[k],
        hits: hits[k],
      }));
      return operatingPoint(threshold, counts, seconds);
    });
  const byStrength = curve(
    STRENGTHS,
    answers.found.map((one) => one.byStrength),
  );
  const byBeta = answers.found.flatMap((one) => one.byBeta ?? []);
  const best = bestPoint(byStrength);
  return byBeta.length > 0
    ? { report, roc: curve(BETAS, byBeta), best, rocOver: 'threshold' }
    : { report, roc: byStrength, best, rocOver: 'confidence' };
}
