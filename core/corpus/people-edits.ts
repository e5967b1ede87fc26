// Each of these gives the new rows of the table of speakers. None changes a tier.
import { InputError } from '../errors.ts';
import { keyOfAlias, labelOf, localName, peopleOf, personOf, type SpokenRecording } from './people.ts';
import { type Alias, blankRow, isBlank, type SpeakerRow, type SpeakerTable, withRows } from './speaker-table.ts';

/** The row, with what it leaves blank taken from another. */
function filled(row: SpeakerRow, other: SpeakerRow): SpeakerRow {
  const given = Object.entries(row.columns).filter(([, text]) => text !== '');
  return {
    ...row,
    language: row.language || other.language,
    ...((row.dictionary ?? other.dictionary) && { dictionary: row.dictionary ?? other.dictionary }),
    pitchFloorHz: row.pitchFloorHz ?? other.pitchFloorHz,
    pitchCeilingHz: row.pitchCeilingHz ?? other.pitchCeilingHz,
    formantCeilingHz: row.formantCeilingHz ?? other.formantCeilingHz,
    columns: { ...row.columns, ...other.columns, ...Object.fromEntries(given) },
  };
}

function withoutAliases(rows: readonly SpeakerRow[], aliases: readonly Alias[]): SpeakerRow[] {
  const keys = new Set(aliases.map(keyOfAlias));
  return rows.flatMap((row) => {
    const left = row.aliases?.filter((alias) => !keys.has(keyOfAlias(alias)));
    if (left?.length === row.aliases?.length) return row;
    return row.unnamed ? [] : { ...row, aliases: left };
  });
}

/** The rows, in which these aliases are the person's and no one else's. A person with several keeps the name that they have. */
function withAliases(
  rows: readonly SpeakerRow[],
  { unnamed, ...person }: SpeakerRow,
  added: readonly Alias[],
): SpeakerRow[] {
  const all = new Map([...(person.aliases ?? []), ...added].map((alias) => [keyOfAlias(alias), alias]));
  const others = withoutAliases(rows, [...all.values(), { speaker: person.name }]);
  all.delete(keyOfAlias({ speaker: person.name }));
  return withRows(others, [{ ...person, aliases: [...all.values()] }]);
}

/** Gives a person another name. If someone has that name, the two become one, and that one's settings come first. */
export function namePerson(
  table: SpeakerTable,
  recordings: readonly SpokenRecording[],
  old: string,
  name: string,
): SpeakerRow[] {
  const people = peopleOf(table, recordings);
  const person = people.get(old);
  if (!person) throw new InputError(`The table of speakers has no "${old}" any more.`);
  if (name === old) return table.speakers;
  const { row, labels } = person;
  // Recordings may reach the row by its name, which has to lead to it still.
  const isReachedByName = !row.unnamed && [...labels].some((label) => old === label || old.startsWith(`${label} (`));
  const aliases = [...(row.aliases ?? []), ...(isReachedByName ? [{ speaker: old }] : [])];
  const others = table.speakers.filter((each) => each.unnamed || each.name !== old);
  return withAliases(others, filled(people.get(name)?.row ?? blankRow(name), row), aliases);
}

/** Says who one recording's speaker is. With no name, they are whoever their label stands for. */
export function assignPerson(
  table: SpeakerTable,
  recordings: readonly SpokenRecording[],
  { recording, speaker }: { recording: SpokenRecording; speaker: string },
  name: string,
): SpeakerRow[] {
  const alias = { speaker: labelOf(table, recording, speaker), recording: recording.id };
  if (alias.speaker === '') throw new InputError('This tier has no speaker. Name its speaker first.');
  if (name === '') return withoutAliases(table.speakers, [alias]);
  const old = personOf(table, recording, speaker);
  const known = peopleOf(table, recordings).get(name)?.row;
  return withAliases(table.speakers, known && !old.unnamed ? known : filled(known ?? blankRow(name), old), [alias]);
}

/**
 * Follows a speaker who has got another label in one recording; `recordings` are as they are after that. The settings go
 * along. A person who was given a name in the table stays who they are, unless the new label is someone else's.
 */
export function followRenaming(
  table: SpeakerTable,
  recordings: readonly SpokenRecording[],
  { recording, from, to }: { recording: SpokenRecording; from: string; to: string },
): SpeakerRow[] {
  const [old, label] = [personOf(table, recording, from), labelOf(table, recording, from)];
  const [before, after] = [label, to].map((speaker) => ({ speaker, recording: recording.id }));
  const rows = withoutAliases(table.speakers, [before, after]);
  const fresh = personOf({ ...table, speakers: rows }, recording, to);
  const elsewhere = peopleOf(
    { ...table, speakers: rows },
    recordings.filter(({ id }) => id !== recording.id),
  );
  const wasNamed = !old.unnamed && ![label, localName(label, recording.name)].includes(old.name);
  if (wasNamed && !elsewhere.has(fresh.name))
    return withAliases(rows, rows.find(({ name }) => name === old.name) ?? old, [after]);
  if (isBlank(old) || (wasNamed && fresh.name !== old.name)) return rows;
  const carried = withRows(rows, [filled(fresh, old)]);
  const isLeft = peopleOf({ ...table, speakers: carried }, recordings).get(old.name)?.recordings.size === 0;
  return withRows(carried, [], isLeft ? [old.name] : []);
}

/** Rows from a file, in place of those of the people who have their names. */
export function withReadRows(
  table: SpeakerTable,
  recordings: readonly SpokenRecording[],
  read: readonly SpeakerRow[],
): SpeakerRow[] {
  const people = peopleOf(table, recordings);
  const byLocalName = new Map(
    recordings.flatMap((recording) =>
      (recording.speakers ?? ['']).map((speaker) => {
        const alias = { speaker: labelOf(table, recording, speaker), recording: recording.id };
        return [localName(alias.speaker, recording.name), alias] as const;
      }),
    ),
  );
  let rows = table.speakers;
  for (const { aliases = [], ...row } of read) {
    const known = people.get(row.name)?.row;
    const person = { ...known, ...row };
    const added = aliases.map((alias) => byLocalName.get(alias.speaker) ?? alias);
    const taken = added.flatMap(({ speaker, recording }) => (recording === undefined ? speaker : []));
    rows = added.length > 0 ? withAliases(withRows(rows, [], taken), person, added) : withRows(rows, [person]);
  }
  return rows;
}

/** Rows as a file holds them, where recordings are known by their names. */
export function rowsForFile(rows: readonly SpeakerRow[], recordings: readonly SpokenRecording[]): SpeakerRow[] {
  const names = new Map(recordings.map(({ id, name }) => [id, name]));
  const byName = ({ speaker, recording }: Alias): Alias[] => {
    if (recording === undefined) return [{ speaker }];
    const name = names.get(recording);
    return name === undefined ? [] : [{ speaker: localName(speaker, name) }];
  };
  return rows.map(({ unnamed, aliases = [], ...row }) => ({ ...row, aliases: unnamed ? [] : aliases.flatMap(byName) }));
}
