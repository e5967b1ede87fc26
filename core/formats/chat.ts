import { type Cue, draftOfCues, onOneLine, withEnds } from './cues.ts';
import type { Draft, Reading } from './draft.ts';
import { intervalAt, linesOf } from './lines.ts';

// CHAT, the format of CHILDES and TalkBank.

/** A bullet gives two times in milliseconds between two NAK characters, which editors often drop or show as dots. */
const BULLET =
  /[\p{Cc}•·](?:%\w{3}:"[^"\n]{0,200}"_)?(\d{1,12})_(\d{1,12})-?[\p{Cc}•·]|(?<=\s)(\d{1,12})_(\d{1,12})(?=\s*$)/gmu;

/** From CHAT's codes to what was said, in this order. */
const CODES: [RegExp, string][] = [
  [/\[(?!- [a-z]{2,3}\])[^[\]]{0,500}\]/g, ' '], // comments, corrections and retracings
  [/\([\d:.]{1,12}\)/g, ' '], // pauses
  [/\([^()\s]{0,40}\)/g, ''], // the part of a word that was left out
  [/(?<=^|\s|<)(0|&\*|\+)[^\s>]*/g, ' '], // omitted words, the other speaker's words, terminators and linkers
  [/[<>⌈⌉⌊⌋↑↓→↗↘⇗⇘≈≋∆∇°◉☺‡„↫ˈˌ≠^⁇§▔▁⁎∬Ϋ∮↻]|(?<!@s):/gu, ''],
  [/(?<=\S)\$[a-z]+/g, ''], // a part of speech
  [/(?<=@s:[a-z]{2,3})[+&][a-z+&]+/g, ''], // a word of two languages is read as the first
  [/@(?!s:)[^\s.,?!]*/g, ''],
  [/∙(h+)/g, '.$1'],
  [/&=([^\s.,?!]+)/g, '[$1]'],
  [/&[{}]\S*|&[-+~]?/g, ''],
  [/\b(xxx|yyy|www)\b/g, '[$1]'],
  [/[_+]/g, ' '],
  [/\s(?=[.,?!](\s|$))/g, ''],
];

/** A word or a <group> with the times that it was said, as in `no [x 3]`. Other codes may stand between. */
const REPEATED = /(<[^<>]{1,200}>|[^\s<>[\]]+)((?:\s*\[[^[\]x][^[\]]{0,200}\])*)\s*\[[x×] ?(\d{1,2})\]/g;

/** A line with each repetition written out, and without the stuttered sounds that CHAT puts between ↫ and ↫. */
export function withRepetitions(line: string): string {
  if (!/\[[x×]|↫/.test(line)) return line;
  return line
    .replace(/↫[^↫\s]{1,80}↫/g, '')
    .replace(
      REPEATED,
      (_, said: string, codes: string, times: string) =>
        new Array(Math.max(1, Number(times))).fill(said.replace(/^<|>$/g, '')).join(' ') + codes,
    );
}

/** A bare `@s` marks a word as of the file's other language: the second, or in an utterance of the second, the first. */
function withLanguagesNamed(main: string, [first, second]: readonly string[]): string {
  const own = /^\s*\[- (\w+)\]/.exec(main)?.[1] ?? first;
  const other = own === first ? second : first;
  return other ? main.replace(/@s(?![:a-z])/g, `@s:${other}`) : main;
}

function languagesOf(text: string): string[] {
  return /^\s*@Languages:(.*)/m.exec(text)?.[1].match(/\b[a-z]{2,3}\b/g) ?? [];
}

function spoken(main: string, languages: readonly string[]): string {
  const marked = withLanguagesNamed(withRepetitions(main.replace(BULLET, ' ').replace(/\s+/g, ' ')), languages);
  const text = onOneLine(CODES.reduce((rest, [code, said]) => onOneLine(rest.replace(code, said)), marked));
  return /[\p{L}\p{N}]/u.test(text.replace(/^\[- \w+\]/, '')) ? text : '';
}

export function isChat(text: string): boolean {
  return /^\s*@(UTF8|Begin|PID|Font|Window|Languages|Participants)\b/.test(text);
}

export function hasBullets(text: string): boolean {
  return text.search(BULLET) >= 0 || /^%x?wor:.*\d_\d/m.test(text);
}

interface MainLine {
  speaker: string;
  text: string;
  /** Its tier `%wor`, which may have the only bullets. */
  timedWords: string;
  place: string;
}

/** The speakers' lines, each with the lines that continue it. */
function mainLines(text: string, reading?: Reading): MainLine[] {
  const found: MainLine[] = [];
  let continued: 'text' | 'timedWords' | undefined;
  for (const { text: line, place } of linesOf(text, reading)) {
    const start = /^\s*\*([^\s:]{1,40}):/.exec(line);
    if (start) found.push({ speaker: start[1], text: '', timedWords: '', place });
    else if (/^\s*%\w+:/.test(line))
      reading?.warn(place, 'dependent tiers, such as this one, were not read.', 'dependent');
    if (start) continued = 'text';
    else if (/^\s*[@%]/.test(line)) continued = /^\s*%x?wor:/.test(line) && found.length > 0 ? 'timedWords' : undefined;
    if (continued) found[found.length - 1][continued] += `${line.slice(start?.[0].length)}\n`;
  }
  return found;
}

/** A file with no bullets, as a transcript with speakers' labels. */
export function chatAsTranscript(text: string): string {
  const languages = languagesOf(text);
  const turns = mainLines(text).map((line) => ({ ...line, text: spoken(line.text, languages) }));
  const said = turns.filter((turn) => turn.text !== '');
  return said.map((turn) => (said.length > 1 ? `${turn.speaker}: ${turn.text}` : turn.text)).join('\n');
}

const timesIn = (main: string): string[] =>
  [...main.matchAll(BULLET)].flatMap((bullet) => bullet.slice(1).filter(Boolean));

/** An utterance with no bullet lies between those around it. Unmarked speech is in the first of the file's languages. */
export function readChat(text: string, reading: Reading): Draft {
  const languages = languagesOf(text);
  let reached = 0;
  const cues = mainLines(text, reading).map(
    ({ speaker, text: main, timedWords, place }): Omit<Cue, 'end'> & { end?: number } => {
      const own = timesIn(main);
      const times =
        own.length > 0
          ? own
          : (timedWords.match(/(?<=[\s\p{Cc}•·])\d{1,12}_\d{1,12}/gu) ?? []).flatMap((pair) => pair.split('_'));
      if (times.length === 0) return { speaker, start: reached, text: spoken(main, languages) };
      const cue = { ...intervalAt([times[0], times.at(-1)], 1000, spoken(main, languages), place, reading), speaker };
      reached = cue.end;
      return cue;
    },
  );
  const draft = draftOfCues(withEnds(cues, reading), reading);
  return languages.length > 0
    ? { ...draft, tiers: draft.tiers.map((tier) => ({ ...tier, language: languages[0] })) }
    : draft;
}
