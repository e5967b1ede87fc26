import createEngine from '@echogarden/espeak-ng-emscripten';
import type { Interval } from '../../core/annotation/annotation.ts';
import { resample } from '../../core/audio/resample.ts';
import type { Signal } from '../../core/audio/signal.ts';
import { whiteNoise } from './noise.ts';

/** Speech with the phone and word times that the synthesiser itself reports. */
export interface Spoken {
  signal: Signal;
  text: string;
  phones: Interval[];
  wordStarts: number[];
}

interface SpeechEvent {
  type: string;
  id: string;
  audio_position: number;
}

interface Synthesiser {
  set_voice(name: string): number;
  set_rate(wordsPerMinute: number): void;
  get_samplerate(): number;
  synthesize(text: string, take: (samples: Int16Array, events: SpeechEvent[]) => void): void;
}

export const SENTENCES = [
  'my sister found a small shell on the sand',
  'seven fishermen sail south in the morning',
  'she sells fresh lemons and some melons',
  'nobody knows the name of this machine',
  'a famous musician lives near the museum',
  'the summer sun shines on a silver fence',
  'five families moved far from the ocean',
  'mice never sleep in a noisy office',
  'his niece saw a film about the moon',
  'we must finish the lesson before noon',
];

const MARGIN_SECONDS = 0.3;
const engine = await createEngine({ print: () => undefined, printErr: () => undefined });
const synthesiser = new engine.eSpeakNGWorker() as unknown as Synthesiser;

export async function speak(text: string, voice = 'en-us'): Promise<Spoken> {
  synthesiser.set_voice(voice);
  synthesiser.set_rate(150);
  const sampleRate = synthesiser.get_samplerate();
  const margin = new Array(Math.round(MARGIN_SECONDS * sampleRate)).fill(0);
  const samples = [...margin];
  const events: SpeechEvent[] = [];
  synthesiser.synthesize(text, (chunk, happened) => {
    for (const sample of chunk) samples.push(sample / 32768);
    events.push(...happened);
  });
  samples.push(...margin);
  const hiss = whiteNoise(samples.length);
  const signal = await resample(
    { samples: Float32Array.from(samples, (x, i) => x + 3e-4 * hiss[i]), sampleRate },
    16000,
  );
  const timeOf = (event: SpeechEvent) => MARGIN_SECONDS + event.audio_position / 1000;
  const phones = [{ start: 0, end: signal.samples.length / 16000, text: '' }];
  for (const event of events.filter(({ type }) => type === 'phoneme')) {
    const [last, label] = [phones[phones.length - 1], event.id.replace(/[ˈˌʲ]/g, '')];
    if (label === '' && last.text === '') continue;
    if (timeOf(event) <= last.start) last.text = label;
    else {
      phones.push({ start: timeOf(event), end: last.end, text: label });
      last.end = timeOf(event);
    }
  }
  return { signal, text, phones, wordStarts: events.filter(({ type }) => type === 'word').map(timeOf) };
}

export async function speakAll(texts = SENTENCES): Promise<Spoken[]> {
  const all = [];
  for (const text of texts) all.push(await speak(text));
  return all;
}

export const durationOf = ({ samples, sampleRate }: Signal): number => samples.length / sampleRate;

/** The phones as a labeller would have them who puts every boundary late. */
export function delayed(phones: Interval[], seconds: number): Interval[] {
  return phones.map(({ start, end, text }, i) => ({
    start: i > 0 ? start + seconds : 0,
    end: i < phones.length - 1 ? end + seconds : end,
    text,
  }));
}

/** The parts one after another, with their times moved to match. */
export function joinSpoken(parts: Spoken[]): Spoken {
  const samples = new Float32Array(parts.reduce((sum, { signal }) => sum + signal.samples.length, 0));
  const joined: Spoken = {
    signal: { samples, sampleRate: 16000 },
    text: parts.map(({ text }) => text).join(' '),
    phones: [],
    wordStarts: [],
  };
  let at = 0;
  for (const { signal, phones, wordStarts } of parts) {
    samples.set(signal.samples, at);
    const shift = at / 16000;
    for (const { end, text } of phones) {
      const last = joined.phones.at(-1);
      if (text === '' && last?.text === '') last.end = end + shift;
      else joined.phones.push({ start: last?.end ?? 0, end: end + shift, text });
    }
    joined.wordStarts.push(...wordStarts.map((time) => time + shift));
    at += signal.samples.length;
  }
  return joined;
}
