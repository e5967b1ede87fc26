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

/** Headings that are likely to be meant for a setting, and are not its name. */
const NEAR_MISSES: [meant: string, pattern: RegExp][] = [
  ['pitch_floor', /^(pitch|f0)(f|min|low)|^(min|low)\w*(pitch|f0)|^floor$/],
  ['pitch_ceiling', /^(pitch|f0)(c|max|high)|^(max|high)\w*(pitch|f0)/],
  ['formant_ceiling', /^form\w*(c\w*ing|max)|^(max|high)\w*formant|^ceiling$/],
  ['language', /^(lang|langauge|langage|languages|languagecode|sprache|langue|idioma)$/],
];
/** A row below the header that is about the table: its sum, the units of its columns, or Markdown's rule. */
const TOTAL = /^(grand )?(totals?|sum|mean|average|count|summe|gesamt)\b[\s:\d()=]*$/i;
const UNIT_OR_RULE = /^([([]?(hz|years?|y|yrs|-|–)[)\]]?|:?-{3,}:?|)$/i;

type Row = { record: string[]; info: { lines: number } };

/** The rows of a table, which may have been pasted from Markdown or have comments. */
function recordsOf(text: string, file: string): Row[] {
  const lines = text
    .replace(/\r\n?/g, '\n')
    .replace(/^sep=.\n/i, '\n')
    .replace(/^([ \t]*```.*|# .*)$/gm, '')
    .replace(/^[ \t]*\|(.*)\|[ \t]*$/gm, '$1');
  const top = lines.split('\n', MOST_TITLE_LINES).filter((line) => line.split(/[,;\t|]/).some(namesSpeakers));
  const heading = top.find((line) => /[,;\t|]/.test(line)) ?? '';
  const [delimiter] = [',', ';', '\t', '|'].sort((a, b) => heading.split(b).length - heading.split(a).length);
  try {
    const options = {
      delimiter,
      info: true,
      relax_column_count: true,
      relax_quotes: true,
      skip_records_with_empty_values: true,
    };
    return parse(lines, { ...options, ltrim: delimiter !== '\t' }) as unknown as Row[];
  } catch (error) {
    throw new InputError(`${file}: this is not a table that can be read. ${messageOf(error)}.`);
  }
}

const widthOf = ({ record }: Pick<Row, 'record'>): number => record.findLastIndex((cell) => cell.trim() !== '') + 1;

/** The index of the header: the first row that is as wide as the table. Narrower ones above it are a title. */
function headerOf(rows: readonly Row[]): number {
  const top = rows.slice(0, MOST_TITLE_LINES);
  const widest = Math.max(...top.filter(({ record }) => record.some(namesSpeakers)).map(widthOf));
  const isTitle = (row: Row): boolean =>
    widthOf(row) < widest || (widest === 1 && !row.record.some(namesSpeakers) && row.record[0].includes(' '));
  const named = top.findIndex(
    ({ record }) =>
      record.length > 1 && record.some((cell) => /^speaker$/i.test(cell.trim())) && record.some(isSetting),
  );
  return named >= 0
    ? named
    : Math.max(
        0,
        top.findIndex((row) => !isTitle(row)),
      );
}

const isSetting = (heading: string): boolean =>
  ['language', ...Object.values(HEADINGS)].some((name) => folded(name) === folded(heading));

function headingWarnings(headings: readonly string[], nameAt: number): string[] {
  const rivals = headings.filter((heading, at) => at !== nameAt && namesSpeakers(heading));
  const isGuessed = rivals.length > 0 && folded(headings[nameAt]) !== 'speaker';
  const misses = NEAR_MISSES.flatMap(([meant, pattern]) => {
    const near = headings.find((heading) => pattern.test(folded(heading)));
    return near && !headings.some((heading) => folded(heading) === folded(meant))
      ? `column "${near}" sets nothing. If it is meant to, head it "${meant}".`
      : [];
  });
  return [
    ...(isGuessed
      ? [
          `the speakers are taken from column "${headings[nameAt]}", and not from "${rivals[0]}". Head the right one "speaker".`,
        ]
      : []),
    ...misses,
  ];
}

/** A table with a column `speaker`. Columns other than the language and the settings are the user's own. */
export function readSpeakerTable(text: string, file: string, warn: (warning: string) => void = () => {}): SpeakerRow[] {
  const all = recordsOf(text, file);
  const [head, ...records] = all.slice(headerOf(all));
  const place = `${file}, line ${head?.info.lines ?? 1}`;
  const headings = head?.record.map((cell) => fromText(cell).trim()) ?? [];
  const columnOf = (...names: string[]): number =>
    names.map((name) => headings.findIndex((each) => folded(each) === folded(name))).find((at) => at >= 0) ?? -1;
  const [nameAt, languageAt, aliasesAt] = [columnOf(...NAME_HEADINGS), columnOf('language'), columnOf(ALIASES)];
  if (nameAt < 0) throw new InputError(`${place}: there is no column "speaker". Head the column of names so.`);
  const known = [nameAt, languageAt, aliasesAt, ...SETTINGS.map((setting) => columnOf(HEADINGS[setting]))];
  const twice = headings.find(
    (heading, at) =>
      heading !== '' && (known.includes(columnOf(heading)) ? columnOf(heading) : headings.indexOf(heading)) < at,
  );
  if (twice) throw new InputError(`${place}: two columns are headed "${twice}". Rename or remove one.`);
  for (const warning of headingWarnings(headings, nameAt)) warn(`${place}: ${warning}`);
  const isAboutTable = ({ record }: Row, index: number): boolean =>
    record.every((cell, at) => cell.trim() === headings[at]) ||
    (index === 0 && record.every((cell) => UNIT_OR_RULE.test(cell.trim()))) ||
    (index >= records.length - 2 && TOTAL.test(record.find(Boolean)?.trim() ?? '')) ||
    (index >= records.length - 2 && widthOf({ record }) === 1 && headings.length > 1 && /: |(\S+ ){4}/.test(record[0]));
  const rows = new Map<string, SpeakerRow>();
  for (const [index, { record, info }] of records.entries()) {
    if (isAboutTable(records[index], index)) {
      if (!record.every((cell) => UNIT_OR_RULE.test(cell.trim())))
        warn(`${file}, line ${info.lines}: "${record.find(Boolean)}" is no speaker, and was not read.`);
      continue;
    }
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
      row[setting] = Number(
        given
          .normalize('NFKC')
          .replace(/\s|hz$/gi, '')
          .replace(/(?<=^[1-9]\d?)[,'’](?=\d{3}(\.\d+)?$)/, '')
          .replace(',', '.'),
      );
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
