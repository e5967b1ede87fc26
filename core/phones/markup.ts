// What transcribers write besides words: the conventions of conversation analysis (Jefferson, GAT), CHAT, FAVE and SPPAS.
import type { Notation } from './notation.ts';

export interface TranscriptWord {
  /** As typed, less the punctuation around it. */
  text: string;
  /** A note such as `[laughs]`, which stands for a sound and is not read out. */
  noise: boolean;
  /** What is said, less the marks, where that is not `text`. Each is one way to say it; for a note, if it is speech after all. */
  spellings?: string[];
  /** Whether punctuation, a new line or the mark of a pause comes before it. */
  afterPunctuation?: boolean;
  /** For a word that is typed as phones apart by spaces, their notation. */
  notation?: Notation;
  /** Where a mark says that it is of another language. */
  language?: string;
}

/** A word, or a `pause`, or nothing that takes time, or ordinary `words`. */
export type Meaning = TranscriptWord | 'pause' | 'nothing' | 'words';

export const BRACKETS = /\(\([^()]{0,120}\)\)|\[[^[\]]{1,120}\]|<[^<>]{1,120}>|\{[^{}]{1,120}\}|\([^()]{0,120}\)/gu;

/** How the names of noises begin, in the languages that most transcripts are in. */
const NOISE_STEMS = `laugh chuckl giggl cough sigh sniff sneez breath inhal exhal gasp yawn clears? throat smack click tsk nois
  inaudib unintell unclear indistinct incompr crosstalk overlap music applau crying cries sob groan whisper background static
  beep vocali lach hust räusper seufz atme geräusch unverst rire rit$ tou[sx] soupir bruit risa risat ride$ r[ií]e$ riso tos$ ruido
  смех сме[её] кашл вздох шум нрзб неразб 笑 咳 unk$ spn$ x+$ [lcbn][gsr]$`;
const NOISE_NAME = new RegExp(`(?<!\\p{L})(${NOISE_STEMS.split(/\s+/).join('|')})`, 'iu');
const PAUSE =
  /^\(+\s?(\.{1,3}|…|-{1,3}|(\d{1,2}:)?\d{0,3}[.,]\d{1,2}\s?(s|sec)?|\d{1,2}\.?\s?(s|sec)?|(long |short )?(pause|silence))\s?\)+$/i;
/** CHAT's retracings, errors, replacements, comments and overlaps. */
const CHAT_CODE = /^\[(\/+[-?]?|(::?|[=%+^*-]|=[!?]|%\w+:) .*|[*?<>]\d?|!!?|x \d+|e)\]$/;
/** Marks that only conversation analysts use. Among them, square brackets are overlaps and angle brackets are tempo. */
const ANALYSTS_MARK =
  /\((\.|\d*\.\d)\)|\p{L}::|\p{L}:\p{Ll}|[↑↓]|°\p{L}|(?<!=)\p{L}[.,?!]?=(\s|$)|(^|\s)=\[?\p{L}+(?![\p{L}=])|(^|\s)\.h+\b/u;
/** A longer text in round brackets is an aside that is spoken. */
const MOST_NOTE_WORDS = 2;

export function isAnalysts(line: string): boolean {
  return ANALYSTS_MARK.test(line);
}

const noise = (text: string, ...spellings: string[]): TranscriptWord =>
  spellings.length > 0 ? { text, noise: true, spellings } : { text, noise: true };

/** What a text in brackets stands for, given what comes just before and after it. */
export function meaningOfBrackets(text: string, before: string, after: string, analysts: boolean): Meaning {
  if (PAUSE.test(text)) return 'pause';
  if (CHAT_CODE.test(text)) return 'nothing';
  const inner = text.replace(/^[([<{]+|[)\]>}]+$/g, '').trim();
  const words = inner.split(/\s+/).length;
  const isSingle = /^\((?!\()/.test(text);
  const isNoise = NOISE_NAME.test(isSingle && words > MOST_NOTE_WORDS + 1 ? inner.split(/\s/)[0] : inner);
  const isInWord = /\p{L}$/u.test(before) || /^\p{L}/u.test(after);
  // LaBB-CAT joins a word's pronunciation or its full spelling to it, and has its comments in braces.
  const isTag =
    text[0] === '['
      ? !analysts && /[\p{L}~]$/u.test(before) && !/^\p{L}/u.test(after) && words === 1
      : isSingle && /[~\]]$/.test(before);
  if ((isTag || (text[0] === '{' && /\p{Ll}{3}/u.test(inner))) && !isNoise) return 'nothing';
  // GAT says in <<p> so> how the words after it are spoken.
  if (text[0] === '<' && before === '<') return 'nothing';
  // The group of words that a CHAT code applies to.
  if (text[0] === '<' && CHAT_CODE.test(/^\s*(\[[^\]]*\])/.exec(after)?.[1] ?? '')) return 'words';
  if (isSingle && isInWord && !(isNoise && inner.length > 3) && !/\P{ASCII}{2}/u.test(inner)) return 'words';
  if (text[0] === '{' || isNoise || !/[\p{L}\p{N}]/u.test(inner)) return noise(text);
  if (isSingle) return words > MOST_NOTE_WORDS || /\d/.test(inner) ? 'words' : noise(text, inner);
  if (analysts && text[0] !== '(' && !/,\S/.test(inner)) return 'words';
  // SPPAS has [spelling,as said] and <one hearing,another>.
  const choices = inner.split(/\s*,\s*/);
  if (text[0] === '(' || choices.length !== 2 || choices.includes('')) return noise(text, inner);
  return { text, noise: false, spellings: text[0] === '[' ? choices.toReversed() : choices };
}

/** What stands between two spaces, if as a whole it is a mark. `before` and `after` are its neighbours. */
export function meaningOfMark(mark: string, before = '', after = ''): Meaning {
  const text = mark.replace(/(?<=[^.,;?!+])[.,;?!]+$/, '');
  const isFigure = (word: string): boolean => /^\p{Sc}?-?\.?\d/u.test(word);
  if (/^[+=]$/.test(text) && isFigure(before) && isFigure(after)) return 'words';
  if (/^\p{Sc}$/u.test(text)) return isFigure(before) || isFigure(after) ? 'words' : 'nothing';
  // Pauses, and CHAT's terminators and linkers.
  if (/^([+#|]+|‖|\/\/?|\+[./?!"^,+<≈≋]+)$/.test(text)) return 'pause';
  // Latching, SPPAS's liaisons and units, and the words that CHAT has as left out or as another's.
  if (/^(=+|=\p{L}=|(ipu|gpd|gpf)_\d+|0\p{Ll}{3,}|0(a|is|to|of|in|it|he|do|be|on|at)|&\*\S+|&[{}]\S+)$/u.test(text))
    return 'nothing';
  if (text === '@') return noise(text, text);
  if (text === '*') return before === '' || before === '*' || after === '*' ? 'nothing' : noise(text);
  if (/^\?{3,}$/.test(text) || (/^\*\p{L}+\*$/u.test(text) && NOISE_NAME.test(text))) return noise(text);
  // What could not be made out, laughter and breaths.
  return /^(x{3,}|xx|X{3,}|yyy|www|@{2,}|&=\S+|[.°·∙]h+|\.(pt|tch|mt)h*|h{2,}°?|h°|\+\+\w+\+\+)$/.test(text)
    ? noise(text)
    : 'words';
}

/** CHAT's mark of a special form, as in `gonna@c`. */
const FORM_MARKER = /(?<=\p{L})@[a-z]{1,2}(:[\w+&]+)?$/u;
const PART_OF_SPEECH = /(?<=\p{L}{2})\$[a-z:]+$/u;
const PROSODY = /[↑↓→↗↘⇗⇘⇑⇓≈≋∆∇◉☺⌈⌉⌊⌋↫\p{Extended_Pictographic}]/gu;
const NOT_A_LETTER = /[:ːˑˈˌ^°º*=#~[\]<>\p{Sc}]|^&[-+~]?|^\+/gu;

/** The ways in which a word with marks in it may be said, the likeliest first. A word that breaks off ends in a hyphen. */
export function spellingsOf(word: string): string[] {
  const unmarked = word.replace(PROSODY, '');
  if (/\d/.test(word) || /^(\P{L}+|\p{L}[+#]+|°[CF])$/u.test(unmarked)) return [unmarked];
  const bare = unmarked
    .replace(PART_OF_SPEECH, '')
    .replace(FORM_MARKER, '')
    .replace(/(?<=\p{L})~$/u, '-')
    .replace(/^&\+(.*[^-])$/, '$1-')
    .replace(/\+([аеёиоуыэюя])/giu, '$1\u0301')
    .replace(NOT_A_LETTER, '');
  // Letters in round brackets were not said. A plus joins a compound, or is a mark within one word.
  const forms = [bare.replace(/\([^()]*\)/g, ''), bare.replace(/[()]/g, '')].flatMap((form) => [
    form.replace(/\+(?=.)/g, '-').replaceAll('+', ''),
    form.replaceAll('+', ''),
  ]);
  return [...new Set(forms)].filter(Boolean);
}
