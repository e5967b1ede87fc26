import { type Command, Option } from 'commander';
import type { SpokenRecording } from '../../core/corpus/people.ts';
import type { SpeakerTable } from '../../core/corpus/speaker-table.ts';
import { SPEAKER_SOURCES } from '../../core/options.ts';
import { type Found, warn } from './batch.ts';

export interface SpeakerOptions {
  speakers?: string;
  speakersFrom?: (typeof SPEAKER_SOURCES)[number];
  sameSpeakers?: boolean;
}

export function speakerOptions(command: Command): Command {
  return command
    .option('--speakers <table>', 'a CSV file with each speaker’s language, pitch range and formant ceiling')
    .addOption(
      new Option('--speakers-from <source>', 'who speaks where the tiers do not say').choices(SPEAKER_SOURCES),
    );
}

/** The table of speakers, checked against those of the recordings. `speakersOf` is asked only if a table is given. */
export async function speakerTableOf(
  { speakers: path, speakersFrom, sameSpeakers }: SpeakerOptions,
  recordings: readonly Found[],
  speakersOf: (recording: Found) => Promise<string[]>,
): Promise<SpeakerTable> {
  const answer = sameSpeakers ? 'same' : 'different';
  const table: SpeakerTable = {
    speakers: [],
    speakersFrom: speakersFrom ?? '',
    sameSpeakers: sameSpeakers === undefined ? 'ask' : answer,
  };
  if (path === undefined) return table;
  const read = (await import('../files/speaker-table.ts')).readSpeakerFile(path);
  const spoken: SpokenRecording[] = [];
  for (const [id, recording] of recordings.entries()) {
    // A recording that cannot be read is named when its turn comes.
    const speakers = await speakersOf(recording).catch(() => []);
    spoken.push({ id, name: recording.name, speakers: speakers.length > 0 ? speakers : undefined });
  }
  const { fitToCorpus } = await import('../../core/corpus/table-check.ts');
  const { rows, warnings } = fitToCorpus(read.rows, table, spoken, 'Add --speakers-from folder or prefix.');
  [...read.warnings, ...warnings.map((warning) => `${path}: ${warning}`)].forEach(warn);
  return { ...table, speakers: rows };
}
