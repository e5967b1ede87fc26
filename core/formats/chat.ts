import { type Cue, draftOfCues, onOneLine, withEnds } from './cues.ts';
import type { Draft, Reading } from './draft.ts';
import { intervalAt, linesOf } from './lines.ts';

// CHAT, the format of CHILDES and TalkBank.

/** A bullet gives two times in milliseconds between two NAK characters, which editors often drop or show as dots. */
const BULLET =
  /[\p{Cc}•·](?:%\w{3}:"[^"\n]{0,200}"_)?(\d{1,12})_(\d{1,12})-?[\p{Cc}•·]|(?<=\s)(\d{1,12})_(\d{1,12})(?=\s*$)/gmu;

/** From CHAT's codes to what was said, in this order. */
const CODES: [RegExp, string][] = [
  [/\[[^[\]]{0,500}\]/g, ' '], // comments, corrections and retracings
  [/\([\d:.]{1,12}\)/g, ' '], // pauses
  [/\([^()\s]{0,40}\)/g, ''], // the part of a word that was left out
  [/(?<=^|\s|<)(0|&\*|\+)[^\s>]*/g, ' '], // omitted words, the other speaker's words, terminators and linkers
  [/[<>⌈⌉⌊⌋↑↓→↗↘⇗⇘≈≋∆∇°◉☺‡„↫ˈˌ≠^:]/gu, ''],
  [/@[^\s.,?!]*/g, ''],
  [/&=([^\s.,?!]+)/g, '[$1]'],
  [/&[{}]\S*|&[-+~]?/g, ''],
  [/\b(xxx|yyy|www)\b/g, '[$1]'],
  [/[_+]/g, ' '],
  [/\s(?=[.,?!](\s|$))/g, ''],
];

function spoken(main: string): string {
  const text = onOneLine(
    CODES.reduce((rest, [code, said]) => onOneLine(rest.replace(code, said)), main.replace(BULLET, ' ')),
  );
  return /[\p{L}\p{N}]/u.test(text) ? text : '';
}

export function isChat(text: string): boolean {
  return /^\s*@(UTF8|Begin|PID|Font|Window|Languages|Participants)\b/.test(text);
}

export function hasBullets(text: string): boolean {
  return text.search(BULLET) >= 0;
}

/** The speakers' lines, each with the lines that continue it. */
function mainLines(text: string, reading?: Reading): { speaker: string; text: string; place: string }[] {
  const found: ReturnType<typeof mainLines> = [];
  let isInMain = false;
  for (const { text: line, place } of linesOf(text, reading)) {
    const start = /^\s*\*([^\s:]{1,40}):/.exec(line);
    if (start) found.push({ speaker: start[1], text: line.slice(start[0].length), place });
    else if (/^\s*%\w+:/.test(line))
      reading?.warn(place, 'dependent tiers, such as this one, were not read.', 'dependent');
    if (start || /^\s*[@%]/.test(line)) isInMain = start !== null;
    else if (isInMain) found[found.length - 1].text += `\n${line}`;
  }
  return found;
}

/** A file with no bullets, as a transcript with speakers' labels. */
export function chatAsTranscript(text: string): string {
  const turns = mainLines(text).map((line) => ({ ...line, text: spoken(line.text) }));
  const said = turns.filter((turn) => turn.text !== '');
  return said.map((turn) => (said.length > 1 ? `${turn.speaker}: ${turn.text}` : turn.text)).join('\n');
}

/** An utterance with no bullet lies between those around it. */
export function readChat(text: string, reading: Reading): Draft {
  let reached = 0;
  const cues = mainLines(text, reading).map(({ speaker, text: main, place }): Omit<Cue, 'end'> & { end?: number } => {
    const times = [...main.matchAll(BULLET)].flatMap((bullet) => bullet.slice(1).filter(Boolean));
    if (times.length === 0) return { speaker, start: reached, text: spoken(main) };
    const cue = { ...intervalAt([times[0], times.at(-1)], 1000, spoken(main), place, reading), speaker };
    reached = cue.end;
    return cue;
  });
  return draftOfCues(withEnds(cues, reading), reading);
}
