// The lines of a dictionary: the Montreal Forced Aligner's, CMUdict's, Kaldi's, HTK's and SPPAS's, or a table's rows.

/** How a dictionary is laid out, which one line seldom tells. */
export interface Layout {
  separator: string;
  /** The columns that a heading names, or that their content shows. */
  columns?: { word: number; phones: number; probability: number };
  /** Whether the phones share a cell, so that any cell after it holds something else. */
  inOneCell: boolean;
  /** How many lines at the top are a title and a heading. */
  headingLines: number;
}

export interface Line {
  word: string;
  probability: number;
  /** As written; blank if there are none. */
  phones: string;
}

/** After the word may stand its probability and three figures about silence around it. */
const MOST_NUMBERS = 4;
export const NUMBER = /^(\d+[.,]\d*|[.,]\d+|\d+)(e[-+]?\d+)?$/i;
const COMMENT = /^(;;;|#\s(?!\s*\[)|\/\/|sep=.$)/;
/** What HTK prints for the word: `[]` or `[WORD]`. */
const OUTPUT_SYMBOL = /^\[[^\s\]]*\](?:\s+(?=[^\s[,;])|$)/;
/** A line as the Montreal Forced Aligner writes it, which needs none of the other rules. Large dictionaries are of these. */
const USUAL_LINE = /^([^\s"()\\#;/,=]+)\t(?:(\d\.\d+)\t(?:\d\.\d+\t){0,3})?([^\s\d.,[#"][^\t#"]*)(?<!\s)$/;
const SEPARATORS = [';', ',', '|', '=', ':'];
const MOST_TITLE_LINES = 5;
const HEADINGS = {
  word: /^(words?|head ?word|orth\w*|spelling|graphemes?|letters?|lexeme|lemma|entry|form|token|wort|mot|palabra)$/i,
  phones: /^(phon\w*|pron\w*|ipa|(x-?)?sampa|arpabet|segments|sounds?|(\w+ )?trans[ck]ription|aussprache)$/i,
  probability: /^(prob\w*|weight)$/i,
};

export function isComment(line: string): boolean {
  return COMMENT.test(line) || /^[\s,;"]*$/.test(line);
}

export function cellsOf(line: string, separator: string): string[] {
  const cells = line.split(separator).map((cell) => cell.trim());
  if (!line.includes('"')) return cells;
  const quoted = new RegExp(
    `(?<=^|[${separator}]) *(?:"((?:[^"]|"")*)" *(?=[${separator}]|$)|([^${separator}]*))`,
    'g',
  );
  return Array.from(line.matchAll(quoted), ([, inner, bare]) => (inner?.replaceAll('""', '"') ?? bare).trim());
}

function separatorOf(lines: readonly string[]): string {
  const share = (test: (line: string) => boolean): number => lines.filter(test).length / lines.length;
  if (share((line) => line.includes('\t')) >= 0.5) return '\t';
  const follows = (sign: string): RegExp =>
    new RegExp(String.raw`^("[^"]+"|[^\s${sign}]+) ?[${sign}]${sign === ':' ? ' ' : ''}.`);
  const fitting = SEPARATORS.map((sign) => ({ sign, pattern: follows(sign) }));
  return fitting.find(({ pattern }) => share((line) => pattern.test(line)) > 0.6)?.sign ?? '\t';
}

/** `top` are the file's first lines, and `sample` some from all over it. */
export function layoutOf(top: readonly string[], sample: readonly string[]): Layout {
  const lines = sample.filter((line) => !isComment(line));
  for (const [index, line] of top.slice(0, MOST_TITLE_LINES + 1).entries()) {
    for (const separator of ['\t', ';', ',']) {
      const cells = cellsOf(line, separator);
      const [word, phones, probability] = Object.values(HEADINGS).map((name) =>
        cells.findIndex((cell) => name.test(cell)),
      );
      if (word >= 0 && phones >= 0)
        return { separator, columns: { word, phones, probability }, inOneCell: true, headingLines: index + 1 };
    }
  }
  const separator = separatorOf(lines);
  const firstCells = lines.map((line) => cellsOf(line, separator).find((cell, i) => i > 0 && !NUMBER.test(cell)) ?? '');
  const whole = firstCells.filter(
    (cell) => /\s|\p{L}{4}|^(?=.*[ɐ-ʯæ])[\p{Ll}ˈ]{3}/u.test(cell) && !/^[\d[]/.test(cell),
  );
  return { separator, inOneCell: whole.length > lines.length / 2, headingLines: 0 };
}

/** How many of the fields after the word are figures. A bare digit may be an X-SAMPA phone, unless it has a column. */
function countNumbers(fields: readonly string[], cells: readonly string[]): number {
  const ownColumns = cells.slice(0, -1).filter((cell) => NUMBER.test(cell)).length;
  const leading = fields.slice(0, MOST_NUMBERS);
  const run = leading.findIndex((field) => !NUMBER.test(field));
  const numbers = run < 0 ? leading : leading.slice(0, run);
  const phonesApart = cells.length - ownColumns > 1;
  return Math.max(phonesApart ? 0 : ownColumns, numbers.findLastIndex((field) => /\D/.test(field)) + 1);
}

function probabilityOf(figure: string | undefined): number {
  return NUMBER.test(figure ?? '') ? Math.min(1, Math.max(0.01, Number(figure?.replace(',', '.')))) : 1;
}

/** Less the number of a variant, and HTK's quotes and escapes. */
function spellingOf(word: string): string {
  if (!/[)"\\]/.test(word)) return word;
  return word
    .replace(/(?<=.) ?\(\d+\)$/, '')
    .replace(/^"(.+)"$/, '$1')
    .replace(/\\(['"])/g, '$1');
}

/** The word of a line, and the cells after it. */
function headOf(line: string, { separator, inOneCell }: Layout): [string, string[]] {
  const [first, ...cells] = cellsOf(line, separator);
  const space = first.search(/\s/);
  const isPhrase = cells.length > 0 && (inOneCell || separator !== '\t') && !/\s[\d.[]/.test(first);
  if (space < 0 || isPhrase) return [first, cells.filter(Boolean)];
  return [first.slice(0, space), [first.slice(space).trim(), ...cells.filter(Boolean)]];
}

/** Undefined for a blank line or a comment. */
export function readLine(raw: string, layout: Layout): Line | undefined {
  const usual = layout.separator === '\t' && !layout.columns && USUAL_LINE.exec(raw);
  if (usual) return { word: usual[1], probability: probabilityOf(usual[2]), phones: usual[3] };
  const line = raw.includes('#') ? raw.replace(/\s+#\s+\p{L}{3,}.*$/u, '') : raw;
  if (isComment(line.trim())) return undefined;
  if (layout.columns && line.includes(layout.separator)) {
    const [cells, { word, phones, probability }] = [cellsOf(line, layout.separator), layout.columns];
    return {
      word: spellingOf(cells[word] ?? ''),
      probability: probabilityOf(cells[probability]),
      phones: cells[phones] ?? '',
    };
  }
  const [word, all] = headOf(line.trim(), layout);
  if (all[0]?.startsWith('[') && (all.length > 1 || /\]\s/.test(all[0]))) all[0] = all[0].replace(OUTPUT_SYMBOL, '');
  const given = all.filter(Boolean);
  const last = layout.inOneCell ? given.findIndex((cell) => !/^[\d\s.,e+-]*\d$/.test(cell)) : -1;
  const cells = last < 0 ? given : given.slice(0, last + 1);
  const rest = cells.join(' ');
  if (!/^[\d.,]/.test(rest)) return { word: spellingOf(word), probability: 1, phones: rest };
  const fields = rest.split(/\s+/);
  const numbers = countNumbers(fields, cells);
  const probability = numbers > 0 ? probabilityOf(fields[0]) : 1;
  return { word: spellingOf(word), probability, phones: fields.slice(numbers).join(' ') };
}
