import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { sourceOf, toSamples } from '../../../core/audio/signal.ts';
import { encodeWav } from '../../../core/audio/wav-writer.ts';
import { gaussian, seededRandom } from '../../../core/dsp/random.ts';
import { Espeak } from '../../../core/phones/espeak.ts';
import { writeAtomic } from '../../files/write.ts';

const SENTENCES = [
  'This speech is synthetic, so no one ever said it.',
  'Each sound has a beginning and an end.',
  'Fix the doubtful boundaries first, and keep the rest.',
];
const WORDS_PER_MINUTE = 160;
const GAIN = 0.7;
const PAUSE_SECONDS = 0.25;
/** A little room noise, since no recording has digital silence. */
const NOISE = 0.0004;

/** Writes a few sentences spoken by eSpeak NG, with their transcripts. Files that are there stay as they are. */
export async function makeSample(folder: string): Promise<void> {
  const spoken = await Espeak.speak(
    SENTENCES.map((text) => ({ text, voice: 'en-us' })),
    WORDS_PER_MINUTE,
  );
  const random = seededRandom(1);
  for (const [i, sentence] of SENTENCES.entries()) {
    const path = join(folder, `synthetic-${i + 1}`);
    if (existsSync(`${path}.wav`)) continue;
    const { sampleRate, length, read } = sourceOf(spoken[i]);
    const pause = toSamples(PAUSE_SECONDS, sampleRate);
    const samples = read(-pause, length + 2 * pause).map((value) => GAIN * value + NOISE * gaussian(random));
    writeAtomic(`${path}.txt`, `${sentence}\n`);
    writeAtomic(`${path}.wav`, encodeWav({ samples, sampleRate }));
  }
}
