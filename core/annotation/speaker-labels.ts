// Speakers' labels at the start of lines, as meeting software, recognisers and people write them.
import { listed } from '../count.ts';

export interface Label {
  speaker: string;
  /** The rest of the line. */
  text: string;
}

export interface LabelledLine {
  text: string;
  /** Whether it begins a cue or a paragraph. */
  opens: boolean;
}

/** `sure` is `[NAME]:`, `colon` is `NAME:`, and `bare` is a name in brackets, before a tab or alone on its line. */
export interface Candidate extends Label {
  form: 'sure' | 'colon' | 'bare';
}

/** A line's number, or the dash, arrows or asterisk of a new turn. */
const LEAD = String.raw`^\s*(?:\d{1,4}[.)]?\s+(?=\p{L}[^\s:]{0,24}:\s)|>>+\s*|[-–—•]\s*|\*(?=\p{Lu}\w*:))?`;
const NAME = String.raw`(?<name>[\p{L}\p{N}+@#][^:：[\]{}<>"“”!?*\t]{0,79}?)`;
const FORMS = (
  [
    ['sure', String.raw`\[(?<name>[^\]]{1,200})\] ?[:：]`],
    ['sure', String.raw`\[${NAME}\] \d\d:\d\d:\d\d\s*$`],
    ['sure', String.raw`(?:\*\*|__)${NAME}(?::(?:\*\*|__)|(?:\*\*|__):)`],
    ['colon', String.raw`${NAME}(?:\s?:(?:\s|$|(?<=\p{Lu}:|\d:|\p{Ll}{3}:)(?=\p{Lu}\p{Ll}))|：)`],
    ['bare', String.raw`[[(<](?<name>speaker \?|[\p{L}][^[\]<>:]{0,59}?)[\])>](?::|\s|$)`],
    ['bare', String.raw`${NAME}(?:\t|\s*$)`],
  ] as const
).map(([form, pattern]) => ({ form, pattern: new RegExp(LEAD + pattern, 'u') }));

/** What people call a speaker whose name they do not give. */
const ROLE =
  /^(int|iv|interviewe[re]|interviewerin|speaker|spk|spkr|sprecher(in)?|locuteur|hablante|participant|respondent|informant|consultant|researcher|moderator|unknown( speaker)?)([ _-]?(\d+|[a-z?]))?$|^[sp]\d+$/i;
/** As in `A`, `MOT` and `Guest 2`. */
const CODE = /^(?=.*\p{L})([^\p{Ll}\p{Lo} ]+( [^\p{Ll}\p{Lo} ]+){0,2}|\p{L}\S*( \S+)?\d|\p{L}+ \d)$/u;
/** What stands before a colon in ordinary text. */
const NO_NAME =
  /^(nb|ps|note|ok|(chapter|part|section|step|list|item|sentence|example|page|kapitel|teil|satz) ?\d+)$|(^|\s)(said|says?|ask(s|ed)|repl(ies|ied)|answered|thought|goes|went|like|is|was|are|this|sagte?|fragte?|dit|dijo|dice|disse|сказала?)$/i;
const PARTICLES = /\([^)]*\)|\b(van|von|de[lnr]?|d[aiou]|dos|l[ae]|bin|al|el|te[nr]?|zu|of|i(Phone|Pad))\b/g;
const NOISE = /^(music|applause|laugh|noise|silence|inaudible|cough|pause|blank.audio|crosstalk|sigh)/i;
const MOST_WORDS = 10;

/** No word of it begins in lower case, as one does in `He said:`. */
const isProper = (name: string): boolean => /\p{L}/u.test(name) && !/(^|\s)\p{Ll}/u.test(name.replace(PARTICLES, ''));
export const isRole = (name: string): boolean => ROLE.test(name);
export const isSpeakerCode = (name: string): boolean => isRole(name) || CODE.test(name);

/** What would be a line's label, if it has one. */
export function candidateOf(line: string): Candidate | undefined {
  for (const { form, pattern } of FORMS) {
    const found = pattern.exec(line);
    const speaker = found?.groups?.name.replace(/\s+/g, ' ').trim();
    if (!found || !speaker) continue;
    const text = line.slice(found[0].length).trim();
    if (form === 'sure') return { form, speaker, text };
    // Scripts without spaces have clauses of one "word".
    const isClause =
      speaker.split(' ').length > MOST_WORDS || /[，。、]|\p{Ll}{4}\. /u.test(speaker.replace(/Prof\./, ''));
    const isPaired = speaker.includes('(') === speaker.includes(')');
    if (isClause || NO_NAME.test(speaker) || (form === 'bare' && (NOISE.test(speaker) || /[.,;…]$/.test(speaker))))
      return undefined;
    if (isPaired) return { form, speaker, text };
  }
  return undefined;
}

/** The only label of a text may be an abbreviation that is read out, or a drawn-out word as in `I: think so`. */
function mayStandAlone({ form, speaker, text }: Candidate, isFirst: boolean): boolean {
  if (form === 'sure' || isRole(speaker)) return true;
  return speaker.length === 1 ? !(/[AIO]/.test(speaker) && /^\p{Ll}/u.test(text)) : isFirst;
}

/**
 * The label of each line that has one, and the names before a colon that were left among the words. A name is a label
 * if it is a code, if it recurs, or if all turns begin with one. The less it looks like a name, the more of that must hold.
 */
export function labelsOf(lines: readonly LabelledLine[]): { labels: (Label | undefined)[]; doubtful: string[] } {
  const candidates = lines.map(({ text }) => candidateOf(text));
  const uses = Map.groupBy(candidates, (each) => each && `${each.form} ${each.speaker}`);
  const recurs = ({ form, speaker }: Candidate): boolean => (uses.get(`${form} ${speaker}`)?.length ?? 0) > 1;
  const openers = candidates.filter((_, i) => lines[i].opens);
  const shareOf = (holds: (each: Candidate) => boolean): number =>
    openers.filter((each) => each && holds(each)).length / openers.length;
  const isRegular = openers.length > 1 && shareOf(({ form }) => form !== 'bare') > 0.8;
  const isDialogue =
    isRegular && shareOf((each) => each.form !== 'bare' && (recurs(each) || isProper(each.speaker))) >= 0.5;

  const isFollowed = (each: Candidate, i: number): boolean => each.text !== '' || lines[i + 1]?.opens === false;
  const bare = candidates.flatMap((each, i) =>
    each?.form === 'bare' && lines[i].opens && isFollowed(each, i) && isProper(each.speaker) ? each : [],
  );
  const bareNames = new Set(bare.map(({ speaker }) => speaker));
  // A list of words or phrases has as many such "names" as lines.
  const areBareLabels =
    bare.length > 0.8 * openers.length &&
    bareNames.size > 1 &&
    (2 * bareNames.size <= bare.length + 1 ||
      (bareNames.size < 5 && [...bareNames].every((name) => /^\p{Lu}\p{Ll}.* /u.test(name))));

  const isLabel = (each: Candidate, i: number): boolean => {
    const { form, speaker } = each;
    if (form === 'sure') return true;
    if (form === 'bare') {
      const isSetApart = each.text !== '' || /[\d?]$/.test(speaker) || (recurs(each) && isProper(speaker));
      const isTabbedCode =
        lines[i].text.includes(`${speaker}\t`) &&
        /^\p{Lu}{1,4}\d*$/u.test(speaker) &&
        recurs(each) &&
        each.text.includes(' ');
      return (
        (isRole(speaker) && isSetApart && (each.text !== '' || !/^[sp]\d/i.test(speaker))) ||
        isTabbedCode ||
        (areBareLabels && bare.includes(each))
      );
    }
    if (isSpeakerCode(speaker)) return true;
    if (isProper(speaker)) return recurs(each) || (isRegular && lines[i].opens);
    if (!/\p{L}/u.test(speaker)) return isDialogue && (recurs(each) || speaker.length > 6);
    const isLowerCase = /^\p{Ll}{3}/u.test(speaker) && speaker.split(' ').length <= 3;
    return recurs(each)
      ? isRegular || !speaker.includes(' ')
      : lines[i].opens && (isDialogue || (isRegular && isLowerCase && openers.length < 5));
  };
  const found = candidates.map((each, i) => (each && isLabel(each, i) ? each : undefined));
  const known = new Set(found.map((each) => each?.speaker));
  const isFullName = ({ speaker }: Candidate): boolean =>
    isProper(speaker) && speaker.includes(' ') && found.some(Boolean);
  let labels = candidates.map(
    (each, i) =>
      found[i] ?? (each?.form === 'colon' && (known.has(each.speaker) || isFullName(each)) ? each : undefined),
  );
  const [only, second] = labels.flatMap((each) => each ?? []);
  if (only && !second && !mayStandAlone(only, only === labels[0])) labels = labels.map(() => undefined);
  const left = candidates.filter(
    (each, i) => each?.form === 'colon' && !labels[i] && (isProper(each.speaker) || recurs(each)),
  );
  return { labels, doubtful: [...new Set(left.flatMap((each) => each?.speaker ?? []))] };
}

export function doubtfulLabels([first, ...others]: readonly string[]): string[] {
  if (first === undefined) return [];
  const more =
    others.length > 0
      ? ` Likewise for ${listed(
          others.map((name) => `"${name}:"`),
          3,
        )}.`
      : '';
  return [`"${first}:" was read as words. If it is a speaker's label, write it as "[${first}]:".${more}`];
}
