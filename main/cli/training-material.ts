import { encodingHint } from '../../core/formats/code-pages.ts';
import { readSpeakers } from '../operations/align/align-files.ts';
import type { AlignInput, AlignSettings } from '../operations/align/request.ts';
import { transcribedParts } from '../operations/align/speakers.ts';
import { importTasks } from '../operations/import/job.ts';
import type { LabelledSpeech, PackedExample } from '../operations/learn/examples.ts';
import { learnTasks } from '../operations/learn/job.ts';
import type { Pool } from '../workers/pool.ts';
import { eachRecording, type Found, warn } from './batch.ts';

export interface MaterialOptions {
  tier?: string;
  channel?: number;

  encoding?: string;
  /** How to read transcripts, if they are to be trained on. */
  text?: AlignSettings;
}

export interface Material extends LabelledSpeech {
  transcribed: AlignInput[];
}

/** The labels or transcripts of the recordings, in their order. One that cannot be read is named and left out. */
export async function readMaterial(
  recordings: readonly Found[],
  options: MaterialOptions,
  pool: Pool,
): Promise<Material> {
  const channel = options.channel && options.channel - 1;
  const labels = new Set<string>();
  const examples: PackedExample[][] = recordings.map(() => []);
  const transcribed: AlignInput[][] = recordings.map(() => []);
  await eachRecording(recordings, pool, async (recording, index) => {
    const { audioPath } = recording;
    await pool.run(importTasks.identifyAudio, audioPath);
    const { text } = options;
    if (!text) {
      const read = await pool.run(learnTasks.readPackedExamples, {
        recording,
        tier: options.tier ?? 'phones',
        channel,
      });
      read.warnings.forEach(warn);
      examples[index] = read.examples;
      for (const label of read.labels) labels.add(label);
      return;
    }
    const { speakers, warnings } = await readSpeakers(recording, {
      language: text.language,
      encoding: encodingHint({ ...options, language: text.language }),
      textTiers: options.tier === undefined ? undefined : [options.tier],
    });
    warnings.forEach(warn);
    transcribed[index] = transcribedParts(speakers).map((part) => ({ ...text, audioPath, channel, ...part }));
  });
  return { examples: examples.flat(), labels: [...labels], transcribed: transcribed.flat() };
}
