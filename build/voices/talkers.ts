// The people whose speech the map of voices is learned from: all of them are in the `train` folders.
import { basename } from 'node:path';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { readSignal, type SpeechSet, speechSet, transcribedSet } from '../../test/support/shared.ts';
import { power } from '../training/signals.ts';

export interface Talker {
  name: string;
  set: SpeechSet | 'children' | 'adults' | 'calls';
  /** Each without the silence at its ends. */
  sentences: Float32Array[];
}

export const SPEECH_STEP_SECONDS = 0.02;
const STEP = SPEECH_STEP_SECONDS * SAMPLE_RATE;
const SILENCE_DB = 28;
const MARGIN_STEPS = 3;
const ADULT_AGE = 15;

/** For each 20 ms of a sentence that was recorded in quiet, whether it is speech. */
export function speechSteps(samples: Float32Array): boolean[] {
  const powers = Array.from({ length: Math.floor(samples.length / STEP) }, (_, step) =>
    power(samples.subarray(step * STEP, (step + 1) * STEP)),
  );
  const least = Math.max(...powers) / 10 ** (SILENCE_DB / 10);
  return powers.map((value) => value > least);
}

function trimmed(samples: Float32Array): Float32Array {
  const steps = speechSteps(samples);
  // A click is shorter than this.
  const goesOn = (_: boolean, step: number): boolean => steps.slice(step, step + 4).filter(Boolean).length === 4;
  const [first, last] = [steps.findIndex(goesOn), steps.findLastIndex(goesOn) + 4];
  return samples.slice(Math.max(0, first - MARGIN_STEPS) * STEP, (last + MARGIN_STEPS) * STEP);
}

export async function readTalkers(): Promise<Talker[]> {
  const talkers: Talker[] = [];
  for (const set of ['learners', 'english', 'german', 'calls', 'wordlists'] as const) {
    if (set === 'learners' || set === 'calls') {
      for (const { audioPath, speakers } of transcribedSet(set, 'train')) {
        const name = basename(audioPath, '.opus');
        const age = Number(name.split('_age')[1]);
        for (const [channel, utterances] of speakers.entries()) {
          const { samples } = await readSignal(audioPath, SAMPLE_RATE, channel);
          talkers.push({
            name: set === 'calls' ? `${name}-${channel + 1}` : name,
            set: set === 'calls' ? set : age < ADULT_AGE ? 'children' : 'adults',
            sentences: utterances.map(({ start, end }) =>
              trimmed(samples.subarray(start * SAMPLE_RATE, end * SAMPLE_RATE)),
            ),
          });
        }
      }
      continue;
    }
    for (const [name, utterances] of Map.groupBy(speechSet(set, 'train'), ({ group }) => group)) {
      const sentences: Float32Array[] = [];
      for (const { audioPath } of utterances) sentences.push(trimmed((await readSignal(audioPath)).samples));
      talkers.push({ name, set, sentences });
    }
  }
  return talkers;
}
