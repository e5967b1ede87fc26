import { existsSync } from 'node:fs';
import { join } from 'node:path';
import createEngine, { type Speaker } from '@echogarden/espeak-ng-emscripten';
import { encodeWav } from '../../../core/audio/wav-writer.ts';
import { gaussian, seededRandom } from '../../../core/dsp/random.ts';
import { writeAtomic } from '../../files/write.ts';

interface Voice extends Speaker {
  get_samplerate(): number;
  set_rate(wordsPerMinute: number): void;
  synthesize(text: string, onSamples: (samples: Int16Array) => void): void;
}

const SENTENCES = [
  'This speech is synthetic, so no one ever said it.',
  'Each sound has a beginning and an end.',
  'Fix the doubtful boundaries first, and keep the rest.',
];
const WORDS_PER_MINUTE = 160;
const PAUSE_SECONDS = 0.25;
/** A little room noise, since no recording has digital silence. */
const NOISE = 0.0004;

/** Writes a few sentences spoken by eSpeak NG, with their transcripts. Files that are there stay as they are. */
export default async function makeSample(folder: string): Promise<void> {
  const quiet = (): void => undefined;
  const voice = new (await createEngine({ print: quiet, printErr: quiet })).eSpeakNGWorker() as Voice;
  voice.set_voice('en-us');
  voice.set_rate(WORDS_PER_MINUTE);
  const sampleRate = voice.get_samplerate();
  const pause: number[] = new Array(Math.round(PAUSE_SECONDS * sampleRate)).fill(0);
  const random = seededRandom(1);
  for (const [i, sentence] of SENTENCES.entries()) {
    const path = join(folder, `synthetic-${i + 1}`);
    if (existsSync(`${path}.wav`)) continue;
    const spoken: number[] = [];
    voice.synthesize(sentence, (samples) => void spoken.push(...samples));
    const samples = Float32Array.from(
      [...pause, ...spoken, ...pause],
      (value) => value / 49152 + NOISE * gaussian(random),
    );
    await writeAtomic(`${path}.txt`, `${sentence}\n`);
    await writeAtomic(`${path}.wav`, encodeWav({ samples, sampleRate }));
  }
}

declare module '../pool.ts' {
  interface Tasks {
    'make-sample': typeof makeSample;
  }
}
