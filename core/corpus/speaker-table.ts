import type { AcousticSettings } from '../acoustics/settings.ts';
import type { SPEAKER_SOURCES } from '../options.ts';

const SPEAKER_SETTINGS = ['pitchFloorHz', 'pitchCeilingHz', 'formantCeilingHz'] as const;
export type SpeakerSetting = (typeof SPEAKER_SETTINGS)[number];

/** A speaker's label: in the recording of this id, or wherever it stands. */
export interface Alias {
  speaker: string;
  recording?: number;
}

/** A person. What is blank or null is as for everyone. */
export interface SpeakerRow extends Record<SpeakerSetting, number | null> {
  name: string;
  language: string;
  /** Takes the place of the dictionary for all. */
  dictionary?: { id: string; name: string };
  /** The user's own, such as age or village. */
  columns: Record<string, string>;
  /** The labels, besides the name, that stand for this person. */
  aliases?: Alias[];
  /** Set on one recording's speaker, whose name is made from their one alias and so follows the recording's. */
  unnamed?: true;
}

export const SAME_SPEAKERS = ['ask', 'same', 'different'] as const;

export interface SpeakerTable {
  speakers: SpeakerRow[];
  /** Empty for nowhere. */
  speakersFrom: (typeof SPEAKER_SOURCES)[number] | '';
  /** Whether a code such as `A` is one person in all recordings. */
  sameSpeakers: (typeof SAME_SPEAKERS)[number];
}

export const NO_SPEAKERS: SpeakerTable = { speakers: [], speakersFrom: '', sameSpeakers: 'ask' };

export function blankRow(name: string): SpeakerRow {
  return { name, language: '', pitchFloorHz: null, pitchCeilingHz: null, formantCeilingHz: null, columns: {} };
}

/** `recording` is a name with its folders, as in `anna/list_1`. */
export function speakerOfRecording(recording: string, from: SpeakerTable['speakersFrom']): string {
  const parts = recording.normalize('NFC').split('/');
  if (from === 'folder') return parts.at(-2) ?? '';
  return from === 'prefix' ? (/^[^_\- ]+(?=[_\- ])/.exec(parts[parts.length - 1])?.[0] ?? '') : '';
}

export function isBlank(row: SpeakerRow): boolean {
  return (
    row.language === '' &&
    !row.dictionary &&
    SPEAKER_SETTINGS.every((key) => row[key] === null) &&
    Object.keys(row.columns).length === 0
  );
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

const keyOf = ({ name, aliases, unnamed }: SpeakerRow): string =>
  JSON.stringify(unnamed ? [aliases?.[0].recording, aliases?.[0].speaker] : name);

/** The rows, with each of `fresh` in place of that of the same person, or after them, and without those named in `removed`. */
export function withRows(
  rows: readonly SpeakerRow[],
  fresh: readonly SpeakerRow[],
  removed: readonly string[] = [],
): SpeakerRow[] {
  const byKey = new Map(rows.map((row) => [keyOf(row), row]));
  for (const row of fresh) byKey.set(keyOf(row), { ...byKey.get(keyOf(row)), ...row });
  return [...byKey.values()].filter(({ name, unnamed }) => unnamed || !removed.includes(name));
}
