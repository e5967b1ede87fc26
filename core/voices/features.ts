// What Whisper's early layers hear of a recording, ten times a second.
import type { SignalSource } from '../audio/signal.ts';
import { quantile } from '../dsp/statistics.ts';
import { ROW_SECONDS, WHISPER_RATE, WINDOW_ROWS } from '../whisper/config.ts';
import type { Whisper } from '../whisper/whisper.ts';

/** Of whisper-small. Earlier layers take a change of mood for a change of speaker, and later ones are no better. */
const LAYER = 4;
export const FEATURE_WIDTH = 768;

const STEP_ROWS = 5;
export const STEP_SECONDS: number = STEP_ROWS * ROW_SECONDS;
const STEP_SAMPLES = Math.round(STEP_SECONDS * WHISPER_RATE);
const WINDOW_STEPS = WINDOW_ROWS / STEP_ROWS;

/** The recording is brought to this power in its loud steps, judged from at most so many. */
const LEVEL = { power: 0.01, quantile: 0.99, probes: 3000 };

export const stepCount = ({ length }: SignalSource): number => Math.ceil(length / STEP_SAMPLES);

function gainOf(source: SignalSource): number {
  const steps = stepCount(source);
  const probes = Math.min(steps, LEVEL.probes);
  const powers = Float32Array.from({ length: probes }, (_, probe) => {
    const samples = source.read(Math.floor((probe * steps) / probes) * STEP_SAMPLES, STEP_SAMPLES);
    return samples.reduce((sum, sample) => sum + sample * sample, 0) / STEP_SAMPLES;
  }).filter((power) => power > 0);
  return powers.length > 0 ? Math.sqrt(LEVEL.power / quantile(powers, LEVEL.quantile)) : 1;
}

/** The sinusoids that the encoder adds to its rows, which say nothing of the voice. */
function positions(): Float32Array {
  const half = FEATURE_WIDTH / 2;
  const rows = new Float32Array(WINDOW_ROWS * FEATURE_WIDTH);
  for (let i = 0; i < half; i++) {
    const rate = 10_000 ** (-i / (half - 1));
    for (let row = 0; row < WINDOW_ROWS; row++) {
      rows[row * FEATURE_WIDTH + i] = Math.sin(row * rate);
      rows[row * FEATURE_WIDTH + half + i] = Math.cos(row * rate);
    }
  }
  return rows;
}

/** The mean of each step's rows, with each row less its position and of one size. */
function pooled(rows: Float32Array, placed: Float32Array): Float32Array {
  const steps = new Float32Array(WINDOW_STEPS * FEATURE_WIDTH);
  for (let row = 0; row < WINDOW_ROWS; row++) {
    const [from, to] = [row * FEATURE_WIDTH, Math.floor(row / STEP_ROWS) * FEATURE_WIDTH];
    let squares = 1e-6;
    for (let i = from; i < from + FEATURE_WIDTH; i++) squares += (rows[i] - placed[i]) ** 2;
    const scale = Math.sqrt(FEATURE_WIDTH / squares) / STEP_ROWS;
    for (let i = 0; i < FEATURE_WIDTH; i++) steps[to + i] += scale * (rows[from + i] - placed[from + i]);
  }
  return steps;
}

/**
 * The features of a source at 16 kHz, a window at a time. Every window is full, since the encoder hears a voice otherwise
 * beside digital silence: the last reaches back, and a short recording is repeated.
 */
export async function* voiceFeatures(
  source: SignalSource,
  whisper: Pick<Whisper, 'encode'>,
  progress?: (fraction: number) => void,
): AsyncGenerator<{ firstStep: number; features: Float32Array }> {
  const [steps, gain, placed] = [stepCount(source), gainOf(source), positions()];
  const windowLength = WINDOW_STEPS * STEP_SAMPLES;
  for (let firstStep = 0; firstStep < steps; firstStep += WINDOW_STEPS) {
    const from = Math.max(0, Math.min(firstStep, steps - WINDOW_STEPS));
    const count = Math.min(WINDOW_STEPS, steps - firstStep);
    const sound = source.read(from * STEP_SAMPLES, Math.min(windowLength, steps * STEP_SAMPLES));
    const samples = new Float32Array(windowLength).map((_, n) => gain * sound[n % sound.length]);
    const onProgress = (done: number): void => progress?.((firstStep + done * count) / steps);
    const { layers } = await whisper.encode(samples, { layers: [LAYER], onProgress });
    const at = (firstStep - from) * FEATURE_WIDTH;
    yield { firstStep, features: pooled(layers[0], placed).subarray(at, at + count * FEATURE_WIDTH) };
  }
}
