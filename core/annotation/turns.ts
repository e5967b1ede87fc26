import { count } from '../count.ts';
import { type Candidate, candidateOf, doubtfulLabels, labelsOf } from './speaker-labels.ts';

/** What one speaker says before another's label. */
export interface Turn {
  speaker: string;
  text: string;
}

/** Who speaks before the first label. */
const UNNAMED = 'unnamed';
const MOST_HEADER_LINES = 40;

/** What a transcript's header tells of, as in `Date: 3 May`. */
const FIELD =
  /^((interview|recording|meeting|audio|start|end) )?(title|date|time|place|location|venue|duration|length|participants|speakers|attendees|present|languages?|file( ?name)?|recording|recorded( \w+)?|transcri\w+( \w+)?|project|session|topic|subject|setting|id|notes|comments?|source|datum|ort|dauer|titel|teilnehmer\w*|sprache|datei|lieu|durée|titre|fecha|lugar|duración|título|participantes|дата|место)$/i;
/** A sentence with these is about the recording, and not in it. */
const ABOUT =
  /\b(interview|transcri|recorded|recording of|conversation|session|meeting|participants|aufnahme|entretien|entrevista)|\d{4}|\d[./:-]\d/i;
const SENTENCE_END = /[.?!…。？！]["”')]?$/;
const LONGEST_TITLE_WORDS = 10;

interface Line {
  text: string;
  followsBlank: boolean;
  candidate?: Candidate;
}

/** The lines that are neither blank nor a rule. */
function linesOf(text: string): Line[] {
  const all = text.split(/\r\n?|\n/).map((line) => (/^\s*(```\w*|[-=_*]{3,})\s*$/.test(line) ? '' : line));
  return all.flatMap((line, i) =>
    line.trim() === '' ? [] : { text: line, followsBlank: !all[i - 1]?.trim(), candidate: candidateOf(line) },
  );
}

/** Where blank lines part the turns, only the line after one opens a turn. */
function labelsIn(lines: readonly Line[]): ReturnType<typeof labelsOf> {
  const hasParagraphs = lines.slice(1).filter(({ followsBlank }) => followsBlank).length > lines.length / 10;
  return labelsOf(
    lines.map(({ text, followsBlank, candidate }, i) => ({
      text,
      opens:
        i === 0 ||
        followsBlank ||
        !hasParagraphs ||
        (candidate?.form === 'colon' && lines[i - 1].candidate?.form === 'colon'),
    })),
  );
}

/** How many lines at the top are fields such as `Date:`, with the title above them and the names of those present below. */
function fieldLines(lines: readonly Line[]): number {
  const named = lines.map(({ candidate }) => (candidate?.form === 'bare' ? undefined : candidate));
  const top = named.slice(0, MOST_HEADER_LINES);
  const isOnce = top.map(
    (each) => each !== undefined && named.filter((other) => other?.speaker === each.speaker).length === 1,
  );
  const isField = top.map((each, i) => isOnce[i] && FIELD.test(each?.speaker ?? ''));
  const speech = top.findIndex(
    (each, i) => each && !isField[i] && (SENTENCE_END.test(each.text) || /^\p{Ll}.* |( \p{Ll}+){2}/u.test(each.text)),
  );
  const last = isField.slice(0, speech < 0 ? undefined : speech).lastIndexOf(true);
  const next = lines.findIndex(({ followsBlank }, i) => followsBlank && i > Math.max(0, last));
  const isBlock = next > 0 && next <= speech && (last >= 0 || (next > 1 && isOnce.slice(0, next).every(Boolean)));
  return isBlock ? next : last + 1;
}

function isSaid({ text, candidate }: Line): boolean {
  const isAbout = ABOUT.test(text) && candidate?.form !== 'colon';
  return (
    text.trim().split(/\s+/).length > LONGEST_TITLE_WORDS * (isAbout ? 3 : 1) ||
    (SENTENCE_END.test(text.trim()) && !isAbout)
  );
}

/** How many of the lines before the first label are a title. */
function titleLines(lines: readonly Line[]): number {
  const first = labelsIn(lines).labels.findIndex(Boolean);
  // A title may hide that every other line has a label.
  const opening = first >= 0 ? first : lines.findIndex(({ candidate }) => candidate?.form === 'colon');
  const said = lines.slice(0, Math.max(0, opening)).findIndex(isSaid);
  const titles = said >= 0 ? said : opening;
  return titles > MOST_HEADER_LINES ? 0 : Math.max(0, titles);
}

export interface ReadTurns {
  /** None for a text with no labels. */
  turns: Turn[];
  /** How many of the lines that are not blank are a header, and so are in no turn. */
  headerLines: number;
  warnings: string[];
}

/** The turns of a text with speakers' labels. What comes before the first is a header, unless it reads like speech. */
export function readTurns(text: string): ReadTurns {
  const all = linesOf(text);
  const fields = fieldLines(all);
  const headerLines = fields + titleLines(all.slice(fields));
  const lines = all.slice(headerLines);
  const { labels, doubtful } = labelsIn(lines);
  const warnings = doubtfulLabels(doubtful);
  if (!labels.some(Boolean)) return { turns: [], headerLines: 0, warnings };

  const turns: Turn[] = [];
  for (const [i, line] of lines.entries()) {
    const [label, last] = [labels[i], turns.at(-1)];
    if (label || !last) turns.push({ speaker: label?.speaker ?? UNNAMED, text: label?.text ?? line.text.trim() });
    else last.text = `${last.text}\n${line.text.trim()}`.trim();
  }
  const from = (line: Line): string => `from "${line.text.trim().slice(0, 40)}"`;
  if (headerLines > 0)
    warnings.push(
      `A header of ${count(headerLines, 'line')}, ${from(all[0])}, was left out. If it was said, put a speaker's label before it.`,
    );
  if (!labels[0])
    warnings.push(
      `The text before the first label, ${from(lines[0])}, is given to a speaker "${UNNAMED}". Give it a label, or remove it if it was not said.`,
    );
  return { turns, headerLines, warnings };
}

export function turnsOf(text: string): Turn[] {
  return readTurns(text).turns;
}
