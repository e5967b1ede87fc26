// Greedy decoding of one window, with what is needed to place and to doubt each token.
import { WINDOW_ROWS } from './config.ts';
import type { Vocabulary } from './vocabulary.ts';
import type { DecoderState, Whisper } from './whisper.ts';

export interface Recogniser {
  whisper: Whisper;
  vocabulary: Vocabulary;
}

export interface DecodedToken {
  id: number;
  /** The log of its probability, among the tokens that are allowed. */
  logChance: number;
  /** The share of the decoder's attention that each row of the window had when it was chosen. */
  attention: Float32Array;
}

export interface Decoded {
  tokens: DecodedToken[];
  /** Whether it was stopped, because it went round in a loop or had more tokens than the speech can hold. */
  ranOn: boolean;
}

export interface DecodeOptions {
  /** The tokens before the text: a prompt, if there is one, and the vocabulary's opening. */
  opening: readonly number[];
  mostTokens: number;
  /** Whether it is steered out of a loop, by its next best token, and not stopped. */
  leavesLoops?: boolean;
  /** Called for each token, and may throw to stop. */
  onToken?: (count: number) => void;
}

/** People repeat themselves too, so a loop is at least this many rounds, and this many tokens in all. */
const LOOP = { rounds: 3, tokens: 24 };

/** The length of the round that the tokens end by repeating, if they loop. */
export function loopPeriod(ids: readonly number[]): number | undefined {
  for (let period = 1; period * LOOP.rounds <= ids.length; period++) {
    let length = period;
    while (length < ids.length && ids.at(-1 - length) === ids.at(-1 - length + period)) length++;
    if (length >= Math.max(LOOP.tokens, LOOP.rounds * period)) return period;
  }
  return undefined;
}

/** The heads that follow the speech through time. Where the checkpoint names none, those of the upper layers serve. */
function followingHeads({ whisper, vocabulary }: Recogniser): (readonly [number, number])[] {
  const { layers, heads } = whisper.config.decoder;
  const named = vocabulary.alignmentHeads;
  if (named.length > 0 && named.every(([layer, head]) => layer < layers && head < heads)) return [...named];
  const all = Array.from({ length: layers * heads }, (_, i) => [Math.floor(i / heads), i % heads] as const);
  return all.slice(Math.floor(layers / 2) * heads);
}

function attentionOf({ attention }: DecoderState, heads: readonly (readonly [number, number])[]): Float32Array {
  const rows = new Float32Array(WINDOW_ROWS);
  for (const [layer, head] of heads) {
    const { data, dims } = attention[layer];
    const at = ((head + 1) * dims[2] - 1) * WINDOW_ROWS;
    for (let row = 0; row < WINDOW_ROWS; row++) rows[row] += data[at + row] / heads.length;
  }
  return rows;
}

/** The likeliest token of text, or the end. */
function likeliest(logits: Float32Array, end: number, barred: readonly number[]): Omit<DecodedToken, 'attention'> {
  const scores = logits.slice(0, end + 1);
  for (const token of barred) scores[token] = Number.NEGATIVE_INFINITY;
  let id = 0;
  for (let token = 1; token <= end; token++) if (scores[token] > scores[id]) id = token;
  let sum = 0;
  for (let token = 0; token <= end; token++) sum += Math.exp(scores[token] - scores[id]);
  return { id, logChance: -Math.log(sum) };
}

/** Decodes from `begun`, the decoder before its first token. */
export async function decode(recogniser: Recogniser, begun: DecoderState, options: DecodeOptions): Promise<Decoded> {
  const { whisper, vocabulary } = recogniser;
  const { opening, leavesLoops, onToken } = options;
  const heads = followingHeads(recogniser);
  const room = whisper.config.mostTokens - opening.length - 1;
  const tokens: DecodedToken[] = [];
  // Whisper was trained on texts that begin with a word.
  let barred = [vocabulary.end, ...vocabulary.tokensOf(' ')];
  let state = await whisper.advance(begun, opening);
  for (let steps = 0; steps < 2 * room && tokens.length < Math.min(room, options.mostTokens); steps++) {
    const token = likeliest(state.logits, vocabulary.end, [...vocabulary.suppressed, ...barred]);
    if (token.id === vocabulary.end) return { tokens, ranOn: false };
    tokens.push({ ...token, attention: attentionOf(state, heads) });
    onToken?.(tokens.length);
    const period = loopPeriod(tokens.map(({ id }) => id));
    barred = [];
    if (period === undefined) state = await whisper.advance(state, [token.id]);
    else {
      while (tokens.length > period && tokens.at(-1)?.id === tokens.at(-1 - period)?.id) tokens.pop();
      if (!leavesLoops) break;
      barred = [tokens[tokens.length - period].id];
      state = await whisper.advance(begun, [...opening, ...tokens.map(({ id }) => id)]);
    }
  }
  return { tokens, ranOn: true };
}
