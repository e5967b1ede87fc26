// The speech that the second network learns from, with what the encoder makes of it. That is costly, so it is made once.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { resample } from '../../../core/audio/resample.ts';
import { type Random, seededRandom } from '../../../core/dsp/random.ts';
import type { LabelledClip } from '../../../core/learning/labelled-clip.ts';
import { between, pick } from '../../../core/learning/training-example.ts';
import { GUIDE_ROW_SECONDS } from '../../../core/neural/guide.ts';
import { SAMPLE_RATE } from '../../../core/neural/input.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { ACCURATE_ENCODER } from '../../../core/options.ts';
import { WINDOW_SECONDS } from '../../../core/whisper/config.ts';
import {
  type FeatureScales,
  GUIDE_LAYERS,
  layerRows,
  sideBySide,
  standardised,
} from '../../../core/whisper/guide-features.ts';
import type { Whisper } from '../../../core/whisper/whisper.ts';
import { GAP_SECONDS } from '../../../core/whisper/windows.ts';
import { loadModel } from '../../../main/files/model.ts';
import { storedModel } from '../../../main/models/store.ts';
import { loadWhisper } from '../../../main/models/whisper.ts';
import { SPEECH_SETS, TRANSCRIBED_TRAINING_SETS } from '../../../test/support/shared.ts';
import { Conditions, EXCERPT_SECONDS } from '../conditions.ts';
import { kept, saved, saveUnlessThere } from '../kept.ts';
import type { RunOptions } from '../run.ts';
import { logBetween, power } from '../signals.ts';
import { clipOf, heldOutSpeech, trainingSpeech } from '../speech.ts';
import { secondsOf } from '../splicing.ts';
import { modelLabelled, readTranscribed } from '../transcribed.ts';
import {
  ALONE_SHARE,
  DRAFT_LEVELS,
  HEARINGS,
  type Hearing,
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
const GAPS: Record<Hearing, number> = { block: 0, draft: GAP_SECONDS };
const LONGEST_CLIP_SECONDS = (EXCERPT_SECONDS * SAMPLE_RATE) / Math.min(...PLAYING_RATES) + 0.1;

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
  hearing: Hearing,
  random: Random,
): Promise<EncodedClip[]> {
  const rows = clips.map(({ samples }) => Math.ceil(samples.length / ROW_SAMPLES));
  const gap = Math.round(GAPS[hearing] / GUIDE_ROW_SECONDS);
  const firstRows = rows.map((_, index) => rows.slice(0, index).reduce((a, b) => a + b + gap, 0));
  const window = new Float32Array(rows.reduce((a, b) => a + b + gap) * ROW_SAMPLES);
  const level = hearing === 'draft' ? logBetween(random, ...DRAFT_LEVELS) : 1;
  for (const [index, { samples }] of clips.entries()) {
    const gain = (level * 10 ** between(random, -0.4, 0.4)) / Math.sqrt(power(samples) + 1e-12);
    for (let n = 0; n < samples.length; n++) window[firstRows[index] * ROW_SAMPLES + n] = gain * samples[n];
  }
  const heard =
    hearing === 'draft'
      ? sideBySide((await whisper.encode(window, { layers: GUIDE_LAYERS })).layers, whisper.config.width)
      : await layerRows(whisper, window);
  const features = standardised(heard, scales);
  const width = scales.means.length;
  return clips.map((clip, index) => ({
    ...clip,
    samples: clip.samples.slice(),
    features: features.slice(firstRows[index] * width, (firstRows[index] + rows[index]) * width),
  }));
}

/** How many seconds of clips a window is filled with, before the last is added. */
function fillOf(hearing: Hearing, random: Random): number {
  if (hearing === 'draft') return random() < 0.1 ? between(random, 2, 20) : WINDOW_SECONDS - LONGEST_CLIP_SECONDS;
  return random() < ALONE_SHARE ? 0 : between(random, 0.5, 0.9) * LONGEST_WINDOW_SECONDS;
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

const pathOf = (folder: string, set: SetName, hearing: Hearing): string => join(folder, `${set}-${hearing}`);

/** Makes whatever `folder` does not have already. */
export async function makeMaterial({ folder, seed }: RunOptions): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const whisper = await loadWhisper(await storedModel(ACCURATE_ENCODER));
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

  async function originalsOf(set: SetName, hearing: Hearing): Promise<SourceClip[]> {
    const transcribed = TRANSCRIBED_TRAINING_SETS.find((name) => name === set);
    if (!transcribed) return labelled.get(set) ?? [];
    const shards = TRANSCRIBED_SHARDS[transcribed];
    const clips = await readTranscribed(transcribed, HEARINGS.indexOf(hearing) % shards, shards);
    return modelLabelled(clips, neuralModelOf(loadModel()));
  }

  async function copiesOf(set: SetName, hearing: Hearing, random: Random): Promise<EncodedClip[]> {
    const originals = await originalsOf(set, hearing);
    const copies: EncodedClip[] = [];
    let drawn = 0;
    const draw = async (): Promise<SourceClip> => {
      if (set === 'noSpeech') return conditions.noSpeech(random);
      // Field recordings have rooms and noise of their own, so each is also heard once as it is.
      if (set === 'wordlists' && hearing === 'block' && drawn < originals.length) return originals[drawn++];
      const original = hearing === 'block' ? originals[drawn++ % originals.length] : pick(random, originals);
      const copy = { ...conditions.apply(original, random), isHeldOut: original.isHeldOut };
      return playedAt(copy, pick(random, PLAYING_RATES));
    };
    for (let seconds = 0; seconds < 60 * SETS[set].minutes[hearing]; ) {
      const window: SourceClip[] = [];
      for (let left = fillOf(hearing, random); window.length === 0 || left > 0; ) {
        const clip = await draw();
        window.push(clip);
        seconds += secondsOf(clip);
        left -= secondsOf(clip) + GAPS[hearing] + GUIDE_ROW_SECONDS;
      }
      copies.push(...(await encoded(whisper, scales, window, hearing, random)));
    }
    console.error(`${set}, as in a ${hearing}: ${copies.length} copies of ${originals.length} clips`);
    return copies;
  }

  let stream = 1000 * seed;
  for (const hearing of HEARINGS)
    for (const set of Object.keys(SETS) as SetName[]) {
      const random = seededRandom(stream++);
      await saveUnlessThere(pathOf(folder, set, hearing), () => copiesOf(set, hearing, random));
    }
}

export function readMaterial(folder: string): Material {
  const clipsOf = (set: SetName): EncodedClip[] =>
    HEARINGS.flatMap((hearing) => saved<EncodedClip[]>(pathOf(folder, set, hearing)));
  const clips = new Map((Object.keys(SETS) as SetName[]).map((set) => [set, clipsOf(set)]));
  return { scales: saved(join(folder, 'scales')), clips };
}
