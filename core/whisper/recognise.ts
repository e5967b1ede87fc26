// From a window of packed stretches of speech to the words of each.
import { ROW_SECONDS, WINDOW_ROWS } from './config.ts';
import { type DecodedToken, decode, type Recogniser } from './decode.ts';
import type { Vocabulary } from './vocabulary.ts';
import type { DecoderState } from './whisper.ts';
import { GAP_SECONDS, type Placed, secondsOf } from './windows.ts';

export interface RecognisedWord {
  /** With the space before it, and its punctuation. */
  text: string;
  /** The log of the probability of its letters. */
  logChance: number;
}

export interface FoundLanguage {
  /** Whisper's code for it. */
  code: string;
  chance: number;
}

export interface Impression {
  language: FoundLanguage;
  /** Whisper's own chance that the window holds no speech at all. */
  noSpeech: number;
}

export const holdsNoSpeech = ({ noSpeech }: Pick<Impression, 'noSpeech'>): boolean => noSpeech >= 0.5;

/** Its language is the one that it was decoded in. */
export interface RecognisedWindow extends Impression {
  /** For each stretch of the window. */
  words: RecognisedWord[][];
  ranOn: boolean;
}

export interface RecogniseOptions {
  /** Whisper's code for it. It is found if it is absent. */
  language?: string;
  /** Names and local words that may occur. */
  prompt?: string;
  /** Whether it is not led to write hesitations. Any prompt may make Whisper jump ahead, so a second try has none. */
  isPlain?: boolean;
  /** Is given these layers of the encoder, so that its one pass can serve other work too. */
  listener?: { layers: readonly number[]; hear(layers: Float32Array[]): void };
  onProgress?: (fraction: number) => void;
}

/** Scripts that take three tokens a letter come near this. */
const MOST_TOKENS = { aSecond: 25, more: 20 };
const USUAL_TOKENS_A_SECOND = 4;
const MOST_PROMPT_TOKENS = 100;
/** Whisper goes on in the manner of its prompt, so after these it writes hesitations down and does not tidy them away. */
const HESITANT_SPEECH: Partial<Record<string, string>> = {
  en: 'Um, so, uh, I was, I was like, mm-hmm, okay.',
};
const ENCODER_SHARE = 0.4;
/** Keeps one word's stray attention from deciding where all the words around it go. */
const LEAST_ATTENTION = 0.01;

/** People pause at punctuation more often than elsewhere. */
const UNPUNCTUATED_PAUSE_NATS = 1.5;

const isWordy = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);
const UNSPACED = /^[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Mymr}\p{sc=Khmr}\p{sc=Tibt}]/u;

interface Piece {
  text: string;
  /** Those that spell it, less its punctuation. */
  tokens: DecodedToken[];
}

/** Joins tokens into words. In a script with no spaces, each token that completes a character is a word. */
function wordsOf(vocabulary: Vocabulary, decoded: readonly DecodedToken[]): Piece[] {
  const words: Piece[] = [];
  let pending: DecodedToken[] = [];
  for (const token of decoded) {
    pending.push(token);
    const spelled = vocabulary.textOf(pending.map(({ id }) => id));
    if (spelled.endsWith('\uFFFD')) continue;
    const text = spelled.replaceAll('\uFFFD', '');
    const last = words.at(-1);
    const tokens = isWordy(text) ? pending : [];
    if (last && (last.tokens.length === 0 || !(/^\s/.test(text) || UNSPACED.test(text)))) {
      last.text += text;
      last.tokens.push(...tokens);
    } else words.push({ text, tokens });
    pending = [];
  }
  const last = words.at(-1);
  if (last?.tokens.length === 0) {
    words.pop();
    if (words.length > 0) words[words.length - 1].text += last.text;
  }
  return words;
}

/** The stretch of each word: the division of the words, in their order, that their attention agrees with best. */
export function placeWords(words: readonly Piece[], window: readonly Placed[]): number[] {
  const rowAt = (seconds: number): number => Math.min(WINDOW_ROWS, Math.max(0, Math.round(seconds / ROW_SECONDS)));
  const rows = window.map(({ stretch, at }) => [at - GAP_SECONDS / 2, at + stretch.end - stretch.start].map(rowAt));
  let best = window.map(() => 0);
  const cameFrom = words.map(({ tokens }, index) => {
    const cost = index === 0 || /\p{P}$/u.test(words[index - 1].text) ? 0 : UNPUNCTUATED_PAUSE_NATS;
    const from: number[] = [];
    let earlier = 0;
    best = rows.map(([first, end], stretch) => {
      const moves = best[earlier] - cost > best[stretch];
      const before = moves ? best[earlier] - cost : best[stretch];
      from.push(moves ? earlier : stretch);
      if (best[stretch] > best[earlier]) earlier = stretch;
      let share = 0;
      for (const { attention } of tokens) for (let row = first; row < end; row++) share += attention[row];
      return before + Math.log(LEAST_ATTENTION + share / tokens.length);
    });
    return from;
  });
  const places = words.map(() => 0);
  for (let word = places.length - 1, stretch = best.indexOf(Math.max(...best)); word >= 0; word--) {
    places[word] = stretch;
    stretch = cameFrom[word][stretch];
  }
  return places;
}

/** What the decoder says before any text: the likeliest language, and the chance that there is no speech. */
async function firstImpression({ whisper, vocabulary }: Recogniser, begun: DecoderState): Promise<Impression> {
  const { logits } = await whisper.advance(begun, [vocabulary.start]);
  const [[code, token] = ['en'], ...others] = [...vocabulary.languages].sort(([, a], [, b]) => logits[b] - logits[a]);
  const odds = others.reduce((sum, [, other]) => sum + Math.exp(logits[other] - logits[token as number]), 0);
  const language = { code, chance: 1 / (1 + odds) };
  const highest = logits.reduce((most, logit) => Math.max(most, logit));
  const sum = logits.reduce((all, logit) => all + Math.exp(logit - highest), 0);
  return { language, noSpeech: Math.exp(logits[vocabulary.noSpeech] - highest) / sum };
}

export async function findLanguage(
  recogniser: Recogniser,
  samples: Float32Array,
  onProgress?: (fraction: number) => void,
): Promise<Impression> {
  const { output } = await recogniser.whisper.encode(samples, { onProgress });
  return firstImpression(recogniser, await recogniser.whisper.begin(output as Float32Array));
}

export async function recogniseWindow(
  recogniser: Recogniser,
  samples: Float32Array,
  window: readonly Placed[],
  { prompt = '', isPlain, listener, onProgress, ...given }: RecogniseOptions = {},
): Promise<RecognisedWindow> {
  const { whisper, vocabulary } = recogniser;
  const { output, layers } = await whisper.encode(samples, {
    layers: listener?.layers,
    toEnd: true,
    onProgress: (done) => onProgress?.(ENCODER_SHARE * done),
  });
  listener?.hear(layers);
  const begun = await whisper.begin(output as Float32Array);
  const { noSpeech, language: found } = await firstImpression(recogniser, begun);
  const language = given.language === undefined ? found : { code: given.language, chance: 1 };
  const seconds = secondsOf(window.map(({ stretch }) => stretch));
  const hints = [prompt.trim(), !isPlain && HESITANT_SPEECH[language.code]].flatMap((text) =>
    text ? vocabulary.tokensOf(` ${text}`).slice(0, MOST_PROMPT_TOKENS) : [],
  );
  const { tokens, ranOn } = await decode(recogniser, begun, {
    opening: [...(hints.length > 0 ? [vocabulary.previous, ...hints] : []), ...vocabulary.opening(language.code)],
    mostTokens: MOST_TOKENS.more + MOST_TOKENS.aSecond * seconds,
    leavesLoops: window.length === 1,
    onToken: (count) =>
      onProgress?.(ENCODER_SHARE + (1 - ENCODER_SHARE) * Math.min(1, count / (USUAL_TOKENS_A_SECOND * seconds))),
  });
  const pieces = wordsOf(vocabulary, tokens);
  const places = placeWords(pieces, window);
  const words = window.map((): RecognisedWord[] => []);
  for (const [index, { text, tokens: own }] of pieces.entries())
    words[places[index]].push({ text, logChance: own.reduce((sum, { logChance }) => sum + logChance, 0) });
  return { words, ranOn, language, noSpeech };
}
