import { resample } from '../audio/resample.ts';
import type { Signal } from '../audio/signal.ts';
import { gaussian, type Random } from '../dsp/random.ts';
import { SAMPLE_RATE } from '../neural/input.ts';
import { Network } from '../neural/network.ts';
import type { Weights } from '../neural/run-network.ts';
import { Espeak } from '../phones/espeak.ts';
import { type DistillationExample, EXAMPLE_FRAMES } from './trainer.ts';
import { between, pick, trainingExampleOf } from './training-example.ts';

/** Between them they hold every sound of English, and many clusters. */
const SENTENCES = [
  'The judge thought that the usual cheap watches would all break within a year',
  'Just before twelve we noticed a strange yellow bird singing on our garage roof',
  'Her younger brother enjoys fishing in the shallow river behind the old church',
  'Would you kindly put those large wooden boxes of fresh vegetables downstairs',
  'A thick grey cloud moved slowly across the northern edge of the frozen valley',
  'I really worry about how little they remember of an earlier royal visit',
  'Six students asked awkward questions about the complicated experiment',
  'Nobody imagined that anything unusual had happened in the middle of the night',
];
const VOICES = ['en-us', 'en-us+f3', 'en+m3', 'en-us+f2'];
const WORDS_PER_MINUTE = 190;
const EXAMPLES = 100;

/**
 * Running speech with what a model makes of it. Training on these beside a user's material keeps the model from
 * forgetting (Li and Hoiem's learning without forgetting). Its own training speech is not at hand, so eSpeak talks.
 */
export async function distillationExamplesOf(
  { shape, weights }: Weights,
  random: Random,
): Promise<DistillationExample[]> {
  const lines = SENTENCES.map((text, i) => ({ text, voice: VOICES[i % VOICES.length] }));
  const signals: Signal[] = [];
  for (const signal of await Espeak.speak(lines, WORDS_PER_MINUTE)) signals.push(await resample(signal, SAMPLE_RATE));
  const network = new Network(shape, weights, EXAMPLE_FRAMES);
  return Array.from({ length: EXAMPLES }, () => {
    const hiss = 10 ** between(random, -4, -2.5);
    const samples = pick(random, signals).samples.map((sample) => sample + hiss * gaussian(random));
    const { input } = trainingExampleOf({ samples, phones: [] }, random, 1);
    return { input: input.slice(), teacher: network.predict(input).slice() };
  });
}
