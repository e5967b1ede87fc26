import { type Command, Option } from 'commander';
import type { SpeakerTable } from '../../core/corpus/speaker-table.ts';
import { SPEAKER_SOURCES } from '../../core/options.ts';
import { warn } from './batch.ts';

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

export async function speakerTableOf({
  speakers: path,
  speakersFrom,
  sameSpeakers,
}: SpeakerOptions): Promise<SpeakerTable> {
  const read = path === undefined ? undefined : (await import('../files/speaker-table.ts')).readSpeakerFile(path);
  read?.warnings.forEach(warn);
  const answer = sameSpeakers ? 'same' : 'different';
  return {
    speakers: read?.rows ?? [],
    speakersFrom: speakersFrom ?? '',
    sameSpeakers: sameSpeakers === undefined ? 'ask' : answer,
  };
}
