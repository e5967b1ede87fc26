import { count, listed } from '../count.ts';
import { keyOfAlias, labelOf, localName, personOf, type SpokenRecording } from './people.ts';
import type { SpeakerRow, SpeakerTable } from './speaker-table.ts';

const exact = (speaker: string): string => keyOfAlias({ speaker });
/** A spreadsheet makes `007` a 7. */
const loose = (speaker: string): string =>
  speaker
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .replace(/^0+(?=\d+$)/, '');
const named = (names: readonly string[]): string =>
  listed(
    names.map((name) => `"${name}"`),
    8,
  );

/**
 * The rows of a file with their names spelled as the corpus has them, where they differ by no more than letter case, and
 * a warning for what is left unmatched on either side. `advice` says how to give speakers to recordings that name none.
 */
export function fitToCorpus(
  read: readonly SpeakerRow[],
  table: SpeakerTable,
  recordings: readonly SpokenRecording[],
  advice: string,
): { rows: SpeakerRow[]; warnings: string[] } {
  // Each speaker of each recording, by all that a row may call them.
  const speakers = recordings.flatMap((recording) =>
    (recording.speakers ?? ['']).flatMap((speaker) => {
      const label = labelOf(table, recording, speaker);
      return label === '' ? [] : [[label, personOf(table, recording, speaker).name, localName(label, recording.name)]];
    }),
  );
  const namesOf = ({ name, aliases = [] }: SpeakerRow): string[] => [name, ...aliases.map(({ speaker }) => speaker)];
  const present = new Set(speakers.flat().map(exact));
  const given = new Set(read.flatMap(namesOf).map(exact));
  const unclaimed = Map.groupBy(new Set(speakers.flat().filter((name) => !given.has(exact(name)))), loose);
  const claims = Map.groupBy(
    read.flatMap(namesOf).filter((name) => !present.has(exact(name))),
    loose,
  );
  const spelled = (name: string): string => {
    const [only, other] = unclaimed.get(loose(name)) ?? [];
    return only !== undefined &&
      other === undefined &&
      !present.has(exact(name)) &&
      claims.get(loose(name))?.length === 1
      ? only
      : name;
  };
  const rows = read.map((row) => ({
    ...row,
    name: spelled(row.name),
    ...(row.aliases && { aliases: row.aliases.map((alias) => ({ ...alias, speaker: spelled(alias.speaker) })) }),
  }));

  if (speakers.length === 0 && rows.length > 0)
    return {
      rows,
      warnings: recordings.length > 0 ? [`no recording names its speaker yet, so no row applies. ${advice}`] : [],
    };
  const inTable = new Set(rows.flatMap(namesOf).map(exact));
  const rowless = [
    ...new Set(speakers.filter((names) => !names.some((name) => inTable.has(exact(name)))).map(([label]) => label)),
  ];
  const unused = rows.filter((row) => !namesOf(row).some((name) => present.has(exact(name)))).map(({ name }) => name);
  const faults = [
    rowless.length > 0 && `there is no row for ${count(rowless.length, 'speaker')}: ${named(rowless)}.`,
    unused.length > 0 && `no speaker goes with ${count(unused.length, 'row')}: ${named(unused)}.`,
  ].filter((fault) => fault !== false);
  if (faults.length === 2)
    faults[1] += ' If these are the same people, correct the names, or list their labels in a column speaks_as.';
  return { rows, warnings: faults };
}
