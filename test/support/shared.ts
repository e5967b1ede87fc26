import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Annotation, Interval } from '../../core/annotation/annotation.ts';
import type { Signal } from '../../core/audio/signal.ts';
import { speechSource } from '../../core/audio/speech-source.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { openAudio } from '../../main/files/audio.ts';

/** The one place that knows where the labelled speech and the sample files are. */
const ROOT = resolve(import.meta.dirname, '../..', process.env.JUNCTURE_DATA ?? '../shared');

export const hasShared = existsSync(join(ROOT, 'speech')) && existsSync(join(ROOT, 'formats'));

export const SPEECH_SETS = ['english', 'german', 'wordlists'] as const;
export type SpeechSet = (typeof SPEECH_SETS)[number];

export interface Utterance {
  name: string;
  /** The speaker, or the language of a word list. */
  group: string;
  audioPath: string;
  annotation: Annotation;
  transcript?: string;
}

export function sharedPath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

/** The paths of the files in a folder of the data and below it; none where the data is absent. */
export function sharedFiles(...parts: string[]): string[] {
  if (!hasShared) return [];
  return readdirSync(sharedPath(...parts), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

export function speechSet(set: SpeechSet, part: 'train' | 'dev'): Utterance[] {
  const folder = sharedPath('speech', set, part);
  const names = readdirSync(folder).filter((file) => file.endsWith('.wav'));
  return names.sort().map((file) => {
    const name = file.slice(0, -'.wav'.length);
    const path = (extension: string) => join(folder, name + extension);
    return {
      name,
      group: name.split('_')[0],
      audioPath: path('.wav'),
      annotation: readAnnotation(readFileSync(path('.TextGrid')), name).annotation,
      transcript: existsSync(path('.txt')) ? readFileSync(path('.txt'), 'utf8').trim() : undefined,
    };
  });
}

export const TRANSCRIBED_TRAINING_SETS = ['learners', 'tusom', 'calls'] as const;
export type TranscribedSet = (typeof TRANSCRIBED_TRAINING_SETS)[number];

/** Recordings that have utterances but no phone times. Speaker n is on channel n. */
export function transcribedSet(
  set: TranscribedSet,
  part: 'train' | 'dev',
): { audioPath: string; speakers: Interval[][] }[] {
  return sharedFiles('speech', 'transcribed', set, part)
    .filter((path) => path.endsWith('.TextGrid'))
    .map((path) => ({
      audioPath: path.replace(/TextGrid$/, 'opus'),
      speakers: readAnnotation(readFileSync(path), path).annotation.tiers.flatMap((tier) =>
        tier.kind === 'interval' ? [tier.items.filter(({ text }) => text !== '')] : [],
      ),
    }));
}

export async function readSignal(audioPath: string, sampleRate = 16000, channel?: number): Promise<Signal> {
  const reader = await openAudio(audioPath);
  try {
    const source = await speechSource(reader, sampleRate, channel);
    return { samples: source.read(0, source.length), sampleRate };
  } finally {
    reader.close();
  }
}

/** The English training sentences end to end, repeated to fill `seconds`. */
export async function joinedSpeech(seconds: number, sampleRate = 16000): Promise<Signal> {
  const utterances = speechSet('english', 'train');
  const samples = new Float32Array(seconds * sampleRate);
  for (let filled = 0, i = 0; filled < samples.length; i++) {
    const next = (await readSignal(utterances[i % utterances.length].audioPath, sampleRate)).samples;
    samples.set(next.subarray(0, samples.length - filled), filled);
    filled += next.length;
  }
  return { samples, sampleRate };
}
