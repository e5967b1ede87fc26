import { parse } from 'csv-parse/browser/esm/sync';
import { InputError, messageOf } from '../errors.ts';
import { csvFile, type Dialect, fromText } from '../formats/spreadsheet.ts';
import { allows, describeRule } from '../options.ts';
import { blankRow, ownColumns, type SpeakerRow, type SpeakerSetting } from './speaker-table.ts';

const HEADINGS: Record<SpeakerSetting, string> = {
  pitchFloorHz: 'pitch_floor',
  pitchCeilingHz: 'pitch_ceiling',
  formantCeilingHz: 'formant_ceiling',
};
const NAME_HEADINGS = ['speaker', 'participant', 'speaker_id', 'name', 'id'];
/** The other labels of a person, parted by `|`. */
const ALIASES = 'speaks_as';
const MOST_TITLE_LINES = 20;
const SETTINGS = Object.keys(HEADINGS) as SpeakerSetting[];

/** `Pitch floor (Hz)` is `pitch_floor`. */
const folded = (heading: string): string => heading.toLowerCase().replace(/[^\p{L}\p{N}]|hz\W*$/gu, '');

const namesSpeakers = (heading: string): boolean => NAME_HEADINGS.some((name) => folded(name) === folded(heading));

function recordsOf(text: string, file: string): { record: string[]; info: { lines: number } }[] {
  const lines = text.replace(/\r\n?/g, '\n').replace(/^sep=.\n/i, '\n');
  const top = lines.split('\n', MOST_TITLE_LINES);
  const heading = top.find((line) => line.split(/[,;\t]/).some(namesSpeakers)) ?? '';
  const [delimiter] = [',', ';', '\t'].sort((a, b) => heading.split(b).length - heading.split(a).length);
  try {
    const options = { delimiter, info: true, relax_column_count: true, skip_records_with_empty_values: true };
    return parse(lines, options) as unknown as ReturnType<typeof recordsOf>;
  } catch (error) {
    throw new InputError(`${file}: this is not a table that can be read. ${messageOf(error)}.`);
  }
}

/** A table with a column `speaker`. Columns other than the language and the settings are the user's own. */
export function readSpeakerTable(text: string, file: string): SpeakerRow[] {
  const all = recordsOf(text, file);
  const titles = all.slice(0, MOST_TITLE_LINES).findIndex(({ record }) => record.some(namesSpeakers));
  const [head, ...records] = all.slice(Math.max(0, titles));
  const headings = head?.record.map((cell) => fromText(cell).trim()) ?? [];
  const columnOf = (...names: string[]): number =>
    names.map((name) => headings.findIndex((each) => folded(each) === folded(name))).find((at) => at >= 0) ?? -1;
  const [nameAt, languageAt, aliasesAt] = [columnOf(...NAME_HEADINGS), columnOf('language'), columnOf(ALIASES)];
  if (nameAt < 0) throw new InputError(`${file}, line 1: there is no column "speaker". Head the column of names so.`);
  const known = [nameAt, languageAt, aliasesAt, ...SETTINGS.map((setting) => columnOf(HEADINGS[setting]))];
  const rows = new Map<string, SpeakerRow>();
  for (const { record, info } of records) {
    const refusal = (fault: string): InputError => new InputError(`${file}, line ${info.lines}: ${fault}`);
    const cell = (at: number): string => fromText(record[at] ?? '').trim();
    const name = cell(nameAt).normalize('NFC');
    if (name === '') throw refusal('the speaker has no name. Give one, or remove the line.');
    if (rows.has(name)) throw refusal(`speaker "${name}" is listed twice. Keep one line.`);
    if (record.slice(headings.length).some(Boolean))
      throw refusal(
        `there are more cells than the ${headings.length} headings. Put quotes around a cell with a comma.`,
      );
    const own = headings.flatMap((heading, at) => (known.includes(at) || heading === '' ? [] : [[heading, cell(at)]]));
    const row: SpeakerRow = { ...blankRow(name), language: cell(languageAt), columns: Object.fromEntries(own) };
    const aliases = cell(aliasesAt)
      .normalize('NFC')
      .split('|')
      .flatMap((alias) => alias.trim() || []);
    if (aliases.length > 0) row.aliases = aliases.map((speaker) => ({ speaker }));
    for (const setting of SETTINGS) {
      const given = cell(columnOf(HEADINGS[setting]));
      if (/^(n\/?a|nan|)$/i.test(given)) continue;
      row[setting] = Number(given.replace(',', '.'));
      if (!allows(setting, row[setting]))
        throw refusal(`${HEADINGS[setting]} must be ${describeRule(setting)}, and is "${given}".`);
    }
    if ((row.pitchFloorHz ?? 0) >= (row.pitchCeilingHz ?? Number.POSITIVE_INFINITY))
      throw refusal('pitch_floor must lie below pitch_ceiling.');
    rows.set(name, row);
  }
  return [...rows.values()];
}

export function writeSpeakerTable(rows: readonly SpeakerRow[], dialect?: Dialect): string {
  const own = ownColumns(rows);
  const hasAliases = rows.some(({ aliases = [] }) => aliases.length > 0);
  return csvFile(
    [
      ['speaker', 'language', ...Object.values(HEADINGS), ...own, ...(hasAliases ? [ALIASES] : [])],
      ...rows.map((row) => [
        row.name,
        row.language,
        ...SETTINGS.map((setting) => row[setting] ?? undefined),
        ...own.map((column) => row.columns[column]),
        ...(hasAliases ? [row.aliases?.map(({ speaker }) => speaker).join(' | ')] : []),
      ]),
    ],
    dialect,
  );
}
