export { readSpeakerFile as default } from '../../files/speaker-table.ts';
