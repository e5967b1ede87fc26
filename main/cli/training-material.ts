import type { AlignInput, AlignSettings } from '../operations/align/align-input.ts';
import { readSpeakers } from '../operations/align/read-speakers.ts';
import { scriptedParts } from '../operations/align/speakers.ts';
import { identifyAudioTask } from '../operations/import/tasks.ts';
import type { Example } from '../operations/learn/pieces.ts';
import { readExamples } from '../operations/learn/read-example.ts';
import type { Pool } from '../workers/pool.ts';
import { eachRecording, type Found, warn } from './batch.ts';

export interface MaterialOptions {
  tier?: string;
  channel?: number;
  phones?: boolean;
  encoding?: string;
  /** How to read transcripts, if they are to be trained on. */
  text?: AlignSettings;
}

export interface Material {
  examples: Example[];
  transcribed: AlignInput[];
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
      const { examples: own, warnings } = await readExamples(recording, options.tier ?? 'phones', channel);
      warnings.forEach(warn);
      examples[index] = own;
      return;
    }
    const { speakers, warnings } = await readSpeakers(recording, {
      ...options,
      language: options.text.language,
      textTiers: options.tier === undefined ? undefined : [options.tier],
    });
    warnings.forEach(warn);
    transcribed[index] = scriptedParts(speakers).map((part) => ({ ...options.text, audioPath, channel, ...part }));
  });
  return { examples: examples.flat(), transcribed: transcribed.flat() };
}
