// The speech that the second network learns from, with what the encoder makes of it. That is costly, so it is made once.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { resample } from '../../../core/audio/resample.ts';
import { type Random, seededRandom } from '../../../core/dsp/random.ts';
import type { LabelledClip } from '../../../core/learning/labelled-clip.ts';
import { between, pick } from '../../../core/learning/training-example.ts';
import { GUIDE_ROW_SECONDS } from '../../../core/neural/guide.ts';
import { SAMPLE_RATE } from '../../../core/neural/input.ts';
import type { NeuralModel } from '../../../core/neural/model-file.ts';
import { type FeatureScales, GUIDE_LAYERS, layerRows, standardised } from '../../../core/whisper/guide-features.ts';
import type { Whisper } from '../../../core/whisper/whisper.ts';
import { SPEECH_SETS, TRANSCRIBED_TRAINING_SETS } from '../../../test/support/shared.ts';
import { Conditions } from '../conditions.ts';
import { kept } from '../kept.ts';
import { power } from '../signals.ts';
import { clipOf, heldOutSpeech, trainingSpeech } from '../speech.ts';
import { secondsOf } from '../splicing.ts';
import { modelLabelled, readTranscribed } from '../transcribed.ts';
import {
  ALONE_SHARE,
  LONGEST_WINDOW_SECONDS,
  PLAYING_RATES,
  SETS,
  type SetName,
  TRANSCRIBED_SHARDS,
} from './recipe.ts';

interface SourceClip extends LabelledClip {
  isHeldOut?: boolean;
}

export interface EncodedClip extends SourceClip {
  features: Int8Array;
}

export interface Material {
  scales: FeatureScales;
  clips: Map<SetName, EncodedClip[]>;
}

const ROW_SAMPLES = Math.round(GUIDE_ROW_SECONDS * SAMPLE_RATE);
const SCALE_CLIPS = 90;

async function playedAt(clip: SourceClip, sampleRate: number): Promise<SourceClip> {
  const { samples } = await resample({ samples: clip.samples, sampleRate }, SAMPLE_RATE);
  const stretch = SAMPLE_RATE / sampleRate;
  return {
    ...clip,
    samples,
    phones: clip.phones.map(({ start, end, classes }) => ({ start: stretch * start, end: stretch * end, classes })),
    releases: clip.releases?.map((time) => stretch * time),
  };
}

/** Has the encoder hear some clips one after another, each at a level of its own. */
async function encoded(
  whisper: Whisper,
  scales: FeatureScales,
  clips: readonly SourceClip[],
  random: Random,
): Promise<EncodedClip[]> {
  const rows = clips.map(({ samples }) => Math.ceil(samples.length / ROW_SAMPLES));
  const firstRows = rows.map((_, index) => rows.slice(0, index).reduce((a, b) => a + b, 0));
  const window = new Float32Array(rows.reduce((a, b) => a + b) * ROW_SAMPLES);
  for (const [index, { samples }] of clips.entries()) {
    const gain = 10 ** between(random, -0.4, 0.4) / Math.sqrt(power(samples) + 1e-12);
    for (let n = 0; n < samples.length; n++) window[firstRows[index] * ROW_SAMPLES + n] = gain * samples[n];
  }
  const features = standardised(await layerRows(whisper, window), scales);
  const width = scales.means.length;
  return clips.map((clip, index) => ({
    ...clip,
    samples: clip.samples.slice(),
    features: features.slice(firstRows[index] * width, (firstRows[index] + rows[index]) * width),
  }));
}

async function scalesOf(whisper: Whisper, draw: () => LabelledClip): Promise<FeatureScales> {
  const width = GUIDE_LAYERS.length * whisper.config.width;
  const [sums, squares] = [new Float64Array(width), new Float64Array(width)];
  let rows = 0;
  for (let clip = 0; clip < SCALE_CLIPS; clip++) {
    const values = await layerRows(whisper, draw().samples);
    for (let i = 0; i < values.length; i++) {
      sums[i % width] += values[i];
      squares[i % width] += values[i] ** 2;
    }
    rows += values.length / width;
  }
  const means = Float32Array.from(sums, (sum) => sum / rows);
  return { means, deviations: means.map((mean, i) => Math.sqrt(squares[i] / rows - mean ** 2) + 1e-4) };
}

/** Whatever `folder` has already is read from there. */
export async function materialOf(
  whisper: Whisper,
  labeller: NeuralModel,
  folder: string,
  seed: number,
): Promise<Material> {
  mkdirSync(folder, { recursive: true });
  const labelled = new Map<SetName, SourceClip[]>();
  for (const set of SPEECH_SETS) {
    const own: SourceClip[] = [];
    for (const utterance of trainingSpeech(set, true)) own.push(await clipOf(utterance));
    for (const utterance of heldOutSpeech(set)) own.push({ ...(await clipOf(utterance)), isHeldOut: true });
    labelled.set(set, own);
  }
  const voices = [...labelled.values()].flat().filter(({ isHeldOut }) => !isHeldOut);
  const first = seededRandom(seed);
  const conditions = new Conditions(voices, first);
  const scales = await kept(join(folder, 'scales'), () =>
    scalesOf(whisper, () => conditions.apply(pick(first, voices), first)),
  );

  async function copiesOf(set: SetName, random: Random): Promise<EncodedClip[]> {
    const transcribed = TRANSCRIBED_TRAINING_SETS.find((name) => name === set);
    const originals: SourceClip[] = transcribed
      ? modelLabelled(await readTranscribed(transcribed, 0, TRANSCRIBED_SHARDS[transcribed]), labeller)
      : (labelled.get(set) ?? []);
    const copies: EncodedClip[] = [];
    let drawn = 0;
    const draw = async (): Promise<SourceClip> => {
      if (set === 'noSpeech') return conditions.noSpeech(random);
      // Field recordings have rooms and noise of their own, so each is also heard once as it is.
      if (set === 'wordlists' && drawn < originals.length) return originals[drawn++];
      const original = originals[drawn++ % originals.length];
      const copy = { ...conditions.apply(original, random), isHeldOut: original.isHeldOut };
      return playedAt(copy, pick(random, PLAYING_RATES));
    };
    for (let seconds = 0; seconds < 60 * SETS[set].minutes; ) {
      const end = seconds + (random() < ALONE_SHARE ? 0 : between(random, 0.5, 0.9) * LONGEST_WINDOW_SECONDS);
      const window: SourceClip[] = [];
      do {
        window.push(await draw());
        seconds += secondsOf(window[window.length - 1]);
      } while (seconds < end);
      copies.push(...(await encoded(whisper, scales, window, random)));
    }
    console.error(`${set}: ${copies.length} copies of ${originals.length} clips`);
    return copies;
  }

  const clips = new Map<SetName, EncodedClip[]>();
  for (const [index, set] of (Object.keys(SETS) as SetName[]).entries())
    clips.set(set, await kept(join(folder, set), () => copiesOf(set, seededRandom(1000 * seed + index))));
  return { scales, clips };
}
