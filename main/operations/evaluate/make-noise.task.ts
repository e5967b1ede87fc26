import { type Signal, sourceOf } from '../../../core/audio/signal.ts';
import { babbleNoise, powerOf, whiteNoise } from '../../../core/dsp/noise.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { InputError } from '../../../core/errors.ts';
import { SAMPLE_RATE } from '../../../core/neural/input.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSpeech } from '../../files/speech.ts';

/** Of the noise that is made, and at most of a file. Each recording gets its own stretch of that, looped if need be. */
const [MADE_SECONDS, MOST_SECONDS] = [60, 300];
/** Babble is made anew this often, each time of other voices. */
const BABBLE_SECONDS = 10;
const MOST_VOICES = 48;

function middleOf(audio: AudioRef, seconds: number): Promise<Signal> {
  return withSpeech(audio, ({ source }) => {
    const length = Math.min(source.length, seconds * SAMPLE_RATE);
    return { samples: source.read(Math.floor((source.length - length) / 2), length), sampleRate: SAMPLE_RATE };
  });
}

async function babbleOf(corpus: readonly AudioRef[]): Promise<Float32Array> {
  const voices: Signal[] = [];
  for (const audio of evenSample(corpus, MOST_VOICES)) {
    // A recording that cannot be read is named when its own turn comes.
    const voice = await middleOf(audio, MADE_SECONDS / 2).catch(() => undefined);
    if (voice) voices.push(voice);
  }
  const babble = new Float32Array(MADE_SECONDS * SAMPLE_RATE);
  const length = BABBLE_SECONDS * SAMPLE_RATE;
  for (let first = 0; first < babble.length && voices.length > 0; first += length)
    babble.set(babbleNoise(length, voices, first), first);
  return babble;
}

/** A noise at 16 kHz, in memory that the workers share. Babble is made of the corpus's own speech. */
export default async function makeNoise({
  noise,
  corpus,
}: {
  noise: string;
  corpus: AudioRef[];
}): Promise<Float32Array> {
  let samples: Float32Array;
  if (noise === 'white') samples = whiteNoise(MADE_SECONDS * SAMPLE_RATE);
  else if (noise === 'babble') samples = await babbleOf(corpus);
  else samples = (await middleOf({ audioPath: noise }, MOST_SECONDS)).samples;
  if (powerOf(sourceOf({ samples, sampleRate: SAMPLE_RATE })) === 0)
    throw new InputError(`${noise}: this noise is silent, so it cannot be brought to a signal-to-noise ratio.`);
  const shared = new Float32Array(new SharedArrayBuffer(samples.byteLength));
  shared.set(samples);
  return shared;
}
