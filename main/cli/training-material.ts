import { basename } from 'node:path';
import { intervalTier } from '../../core/annotation/annotation.ts';
import { InputError } from '../../core/errors.ts';
import { readAnnotationFile } from '../files/annotation.ts';
import type { AlignInput, AlignSettings } from '../operations/align/align-input.ts';
import { readSpeakers } from '../operations/align/read-speakers.ts';
import { identifyAudioTask } from '../operations/import/tasks.ts';
import type { Example } from '../operations/learn/pieces.ts';
import type { Pool } from '../workers/pool.ts';
import { eachRecording, type Found, warn } from './batch.ts';

export interface MaterialOptions {
  tier?: string;
  channel?: number;
  phones?: boolean;
  /** How to read transcripts, if they are to be trained on. */
  text?: AlignSettings;
}

export interface Material {
  examples: Example[];
  transcribed: AlignInput[];
}

async function readExample({ audioPath, annotationPaths }: Found, name: string, channel?: number): Promise<Example> {
  if (annotationPaths.length === 0)
    throw new InputError(`${audioPath}: there is no TextGrid of the same name to learn from.`);
  const names: string[] = [];
  for (const path of annotationPaths) {
    const { annotation, warnings } = await readAnnotationFile(path);
    const intervals = intervalTier(annotation, name)?.items;
    names.push(...annotation.tiers.map((tier) => `"${tier.name}"`));
    if (!intervals) continue;
    warnings.forEach(warn);
    const span = { start: intervals[0].start, end: intervals[intervals.length - 1].end, intervals };
    // Where most intervals are blank, a blank means unlabelled and not a pause.
    const inner = intervals.slice(1, -1);
    const labelled = 2 * inner.filter(({ text }) => text.trim() !== '').length > inner.length;
    return { audioPath, channel, spans: [{ ...span, labelled }] };
  }
  throw new InputError(
    `${basename(annotationPaths[0])}: there is no interval tier "${name}". Its tiers are ${names.join(', ')}; choose one with --tier.`,
  );
}

/** The labels or transcripts of the recordings, in their order. One that cannot be read is named and left out. */
export async function readMaterial(
  recordings: readonly Found[],
  options: MaterialOptions,
  pool: Pool,
): Promise<Material> {
  const channel = options.channel && options.channel - 1;
  const examples: Example[][] = recordings.map(() => []);
  const transcribed: AlignInput[][] = recordings.map(() => []);
  await eachRecording(recordings, pool, async (recording, index) => {
    const { audioPath } = recording;
    await pool.run(identifyAudioTask, audioPath);
    if (!options.text) {
      examples[index] = [await readExample(recording, options.tier ?? 'phones', channel)];
      return;
    }
    const { speakers, warnings } = await readSpeakers(recording, options);
    warnings.forEach(warn);
    transcribed[index] = speakers.map(({ utterances }) => ({ ...options.text, audioPath, channel, utterances }));
  });
  return { examples: examples.flat(), transcribed: transcribed.flat() };
}
