import type { AcousticSettings } from '../acoustics/settings.ts';
import type { SPEAKER_SOURCES } from '../options.ts';

const SPEAKER_SETTINGS = ['pitchFloorHz', 'pitchCeilingHz', 'formantCeilingHz'] as const;
export type SpeakerSetting = (typeof SPEAKER_SETTINGS)[number];

/** What is blank or null is as for everyone. */
export interface SpeakerRow extends Record<SpeakerSetting, number | null> {
  name: string;
  language: string;
  /** The user's own, such as age or village. */
  columns: Record<string, string>;
}

export interface SpeakerTable {
  speakers: SpeakerRow[];
  /** Empty for nowhere. */
  speakersFrom: (typeof SPEAKER_SOURCES)[number] | '';
}

export const NO_SPEAKERS: SpeakerTable = { speakers: [], speakersFrom: '' };

export function blankRow(name: string): SpeakerRow {
  return { name, language: '', pitchFloorHz: null, pitchCeilingHz: null, formantCeilingHz: null, columns: {} };
}

/** `recording` is a name with its folders, as in `anna/list_1`. */
export function speakerOfRecording(recording: string, from: SpeakerTable['speakersFrom']): string {
  const parts = recording.normalize('NFC').split('/');
  if (from === 'folder') return parts.at(-2) ?? '';
  return from === 'prefix' ? (/^[^_\- ]+(?=[_\- ])/.exec(parts[parts.length - 1])?.[0] ?? '') : '';
}

/** Those of its tiers, or else the one that its folder or its name gives. */
export function speakersOfRecording(
  { name, speakers }: { name: string; speakers?: string[] },
  from: SpeakerTable['speakersFrom'],
): string[] {
  return speakers ?? [speakerOfRecording(name, from)].filter(Boolean);
}

/** The row of a tier's speaker, or, where the tier names none, of its recording's. */
export function rowFor({ speakers, speakersFrom }: SpeakerTable, recording: string, speaker: string): SpeakerRow {
  const name = speaker || speakerOfRecording(recording, speakersFrom);
  return speakers.find((row) => row.name.normalize('NFC') === name.normalize('NFC')) ?? blankRow(name);
}

/** The settings that a row does not leave blank. */
export function givenSettings(row: SpeakerRow): Partial<AcousticSettings> {
  return Object.fromEntries(SPEAKER_SETTINGS.filter((key) => row[key] !== null).map((key) => [key, row[key]]));
}

/** One end of the pitch range may be the speaker's and the other everyone's, and so lie on the wrong side of it. */
export function withPitchRange(settings: AcousticSettings): AcousticSettings {
  const { pitchFloorHz, pitchCeilingHz } = settings;
  return pitchFloorHz < pitchCeilingHz ? settings : { ...settings, pitchCeilingHz: 2 * pitchFloorHz };
}

export function acousticsFor(row: SpeakerRow, common: AcousticSettings): AcousticSettings {
  return withPitchRange({ ...common, ...givenSettings(row) });
}

export function ownColumns(speakers: readonly SpeakerRow[]): string[] {
  return [...new Set(speakers.flatMap(({ columns }) => Object.keys(columns)))];
}

/** The rows, with each of `fresh` in place of that of its name, or after them, and without the `removed`. */
export function withRows(
  rows: readonly SpeakerRow[],
  fresh: readonly SpeakerRow[],
  removed: readonly string[] = [],
): SpeakerRow[] {
  return [...new Map([...rows, ...fresh].map((row) => [row.name, row])).values()].filter(
    ({ name }) => !removed.includes(name),
  );
}
