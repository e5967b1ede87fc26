import { type Command, Option } from 'commander';
import { SPEAKER_SOURCES } from '../../core/options.ts';

export function speakerOptions(command: Command): Command {
  return command
    .option('--speakers <table>', 'a CSV file with each speaker’s language, pitch range and formant ceiling')
    .addOption(
      new Option('--speakers-from <source>', 'who speaks where the tiers do not say').choices(SPEAKER_SOURCES),
    );
}
