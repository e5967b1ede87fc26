import { NO_SPEAKERS, type SpeakerTable } from '../../../core/corpus/speaker-table.ts';
import type { FoundRecording } from '../../files/corpus.ts';
import type { Pool } from '../../workers/pool.ts';
import type { AlignSettings } from './align-input.ts';
import { alignTasks, fitCorpus } from './job.ts';
import { readSpeakers } from './read-speakers.ts';
import { type TextChoice, transcribedParts, withLanguage } from './speakers.ts';
import type { AlignedFile } from './tasks.ts';

export type FileSettings = AlignSettings & TextChoice & { channel?: number; confidence: boolean; table?: SpeakerTable };

async function speakersOf(recording: FoundRecording, settings: FileSettings): ReturnType<typeof readSpeakers> {
  const { speakers, warnings } = await readSpeakers(recording, settings);
  const { table = NO_SPEAKERS } = settings;
  return { speakers: speakers.map((speaker) => withLanguage(speaker, table, recording.name)), warnings };
}

/** Fits phone models to recordings whose text is in files. */
export function fitFiles(
  pool: Pool,
  recordings: readonly FoundRecording[],
  settings: FileSettings,
): Promise<AlignSettings['fit']> {
  return fitCorpus(pool, recordings, async (recording) => {
    const { speakers } = await speakersOf(recording, settings);
    return transcribedParts(speakers).map((part) => ({ ...settings, audioPath: recording.audioPath, ...part }));
  });
}

/** Aligns a recording with the text in the files beside it, into the text of a TextGrid. */
export async function alignFile(pool: Pool, recording: FoundRecording, settings: FileSettings): Promise<AlignedFile> {
  const { speakers, warnings } = await speakersOf(recording, settings);
  const result = await pool.run(alignTasks.alignToTextGrid, { ...settings, audioPath: recording.audioPath, speakers });
  return { ...result, warnings: [...warnings, ...result.warnings] };
}
