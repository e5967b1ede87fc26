/** What one speaker says before another's label. */
export interface Turn {
  speaker: string;
  text: string;
}

/** `NAME:` or `[NAME]:` at the start of a line, of up to three words. */
const LABEL =
  /^\s*\[?(\p{L}[\p{L}\p{M}\p{N}_.'’#-]{0,24}(?: [\p{L}\p{M}\p{N}_.'’#-]{1,24}){0,2})\]?(?: ?:(?:\s+|$)|：)/u;
/** As in `A`, `INT`, `SPEAKER_01` and `Speaker 2`. */
const CODE = /^[^\p{Ll}\p{Lo}]+$|\d$/u;
/** No word of it begins in lower case, as one does in `He said:`. */
const PROPER_NAME = /^(?!(.* )?\p{Ll})/u;

/**
 * The turns of a text with speakers' labels, or none for any other text. What stands before a colon is a label if it
 * recurs, if it is a code, or if it is a name and every line has one. The text must begin with a label, and have a second.
 */
export function turnsOf(text: string): Turn[] {
  const lines = text
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== '')
    .map((line) => ({ line, label: LABEL.exec(line) }));
  const byName = Map.groupBy(lines, ({ label }) => label?.[1]);
  const isLabel = (name: string): boolean =>
    CODE.test(name) ||
    (PROPER_NAME.test(name) && !byName.has(undefined)) ||
    ((PROPER_NAME.test(name) || !name.includes(' ')) && (byName.get(name)?.length ?? 0) > 1);
  const turns: Turn[] = [];
  for (const { line, label } of lines) {
    if (label && isLabel(label[1])) turns.push({ speaker: label[1], text: line.slice(label[0].length).trim() });
    else if (turns.length === 0) return [];
    else turns[turns.length - 1].text = `${turns[turns.length - 1].text}\n${line.trim()}`.trim();
  }
  return turns.length > 1 ? turns : [];
}
