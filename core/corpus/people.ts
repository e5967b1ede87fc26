// Who is who. A speaker is a label in a recording; a person is a row of the table, and may have other labels elsewhere.
import { type Alias, blankRow, type SpeakerRow, type SpeakerTable, speakerOfRecording } from './speaker-table.ts';

/** A file on the command line has no id. */
export interface RecordingRef {
  id?: number;
  name: string;
}

/** A project's recording, with the speakers of its tiers if they name any. */
export interface SpokenRecording extends RecordingRef {
  id: number;
  speakers?: string[];
}

/** Such labels only tell apart the speakers of one recording. */
const CODE = /^([A-Z]|(S|spk|speaker|channel)[ _-]?\d+|(spk|speaker)[ _-][A-Z])$/i;

export const isCode = (speaker: string): boolean => CODE.test(speaker);

/** What one recording's speaker is called until they are given a name. */
export const localName = (speaker: string, recording: string): string => `${speaker} (${recording})`.normalize('NFC');

/** A spreadsheet may have made a space one that does not break. */
export const keyOfAlias = ({ speaker, recording }: Alias): string =>
  `${recording ?? ''} ${speaker.normalize('NFC').replace(/\s/g, ' ')}`;

const lookups = new WeakMap<readonly SpeakerRow[], Map<string, SpeakerRow>>();

function rowOf(rows: readonly SpeakerRow[], alias: Alias): SpeakerRow | undefined {
  let lookup = lookups.get(rows);
  if (!lookup) {
    const byName = rows
      .filter(({ unnamed }) => !unnamed)
      .map((row) => [keyOfAlias({ speaker: row.name }), row] as const);
    const byAlias = rows.flatMap((row) => (row.aliases ?? []).map((each) => [keyOfAlias(each), row] as const));
    lookup = new Map([...byName, ...byAlias]);
    lookups.set(rows, lookup);
  }
  return lookup.get(keyOfAlias(alias));
}

/** A tier's speaker, or, where the tier names none, its recording's. */
export function labelOf({ speakersFrom }: SpeakerTable, { name }: RecordingRef, speaker: string): string {
  return speaker || speakerOfRecording(name, speakersFrom);
}

/** The person who a tier's speaker is. The name is blank if nothing says who speaks. */
export function personOf(table: SpeakerTable, recording: RecordingRef, speaker: string): SpeakerRow {
  const { speakers: rows, sameSpeakers } = table;
  const label = labelOf(table, recording, speaker);
  if (label === '') return blankRow('');
  const [here, name] = [{ speaker: label, recording: recording.id }, localName(label, recording.name)];
  const own = (recording.id === undefined ? undefined : rowOf(rows, here)) ?? rowOf(rows, { speaker: name });
  if (own) return own.unnamed ? { ...own, name } : own;
  const shared = rowOf(rows, { speaker: label });
  // Until the user has answered, a row for the code counts as saying that it is one person.
  const isOne = !isCode(speaker) || sameSpeakers === 'same' || (shared && sameSpeakers !== 'different');
  return isOne ? (shared ?? blankRow(label)) : { ...(shared ?? blankRow(name)), name, aliases: [here], unnamed: true };
}

/** The settings of a tier's speaker, under the label that the recording has for them. */
export function rowFor(table: SpeakerTable, recording: RecordingRef, speaker: string): SpeakerRow {
  return { ...personOf(table, recording, speaker), name: labelOf(table, recording, speaker) };
}

/** Whether a tier's speaker is the person of this name. A code stands for all who have it and have no name. */
export function isPerson(table: SpeakerTable, recording: RecordingRef, speaker: string, name: string): boolean {
  const person = personOf(table, recording, speaker);
  return person.name === name || (person.unnamed === true && speaker === name);
}

export function speaksIn(table: SpeakerTable, recording: SpokenRecording, name: string): boolean {
  return (recording.speakers ?? ['']).some((speaker) => isPerson(table, recording, speaker, name));
}

export interface Person {
  row: SpeakerRow;
  /** The ids of the recordings in which they speak, and their labels there. */
  recordings: Set<number>;
  labels: Set<string>;
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** All who speak in the recordings, in the order of their names, and then the others whom the table names. */
export function peopleOf(table: SpeakerTable, recordings: Iterable<SpokenRecording>): Map<string, Person> {
  const people = new Map<string, Person>();
  const enter = (into: Map<string, Person>, row: SpeakerRow): Person => {
    const person = into.get(row.name) ?? { row, recordings: new Set(), labels: new Set() };
    into.set(row.name, person);
    return person;
  };
  for (const recording of recordings) {
    for (const speaker of recording.speakers ?? ['']) {
      const row = personOf(table, recording, speaker);
      if (row.name === '') continue;
      enter(people, row).recordings.add(recording.id);
      enter(people, row).labels.add(labelOf(table, recording, speaker));
    }
  }
  const sorted = new Map([...people].sort(([a], [b]) => collator.compare(a, b)));
  for (const row of table.speakers) if (!row.unnamed) enter(sorted, row);
  return sorted;
}

/** The codes that several recordings have, without the user having said who they are there. */
export function sharedCodes(table: SpeakerTable, recordings: Iterable<SpokenRecording>): string[] {
  const codes = [...recordings].flatMap(({ id, speakers = [] }) =>
    speakers.filter((speaker) => {
      const own = rowOf(table.speakers, { speaker, recording: id });
      return isCode(speaker) && (!own || own.unnamed);
    }),
  );
  return [...Map.groupBy(codes, String)].flatMap(([code, all]) => (all.length > 1 ? code : [])).sort(collator.compare);
}
