import { FRAME_SECONDS } from '../../neural/input.ts';
import { unsaidDoubts, wholeSpanDoubt, wordDoubts } from '../doubts.ts';
import type { Rough } from '../rough.ts';
import type { Alignment, AlignmentSpan, Doubt, Placed, ScriptWord } from '../script.ts';
import type { Evidence } from './evidence.ts';
import type { Hearing } from './hearing.ts';
import { misfitWords, type WordFit } from './misfits.ts';
import { type Refined, secondsOf } from './refine.ts';
import { TUNING } from './tuning.ts';

/** A script is taken for another recording's below `TUNING.mismatch`; a short one must fall further. */
const SHORTNESS_ALLOWANCE = 2;
/** What a phone that was not heard counts as. */
const UNHEARD_AGREEMENT = -4;
/** However long a passage was not spoken, it says no more than this against the rest. */
const MOST_UNSAID_PHONES = 12;
/** Less speech than this with no words may be a breath or a click. */
const LEAST_UNTRANSCRIBED_FRAMES = 15;

/** Gathers, passage by passage, where a script and the sound disagree. */
export class Misgivings {
  readonly #hearing: Hearing;
  /** Speech with no words, in frames, with the word that follows it. */
  readonly #stray: { start: number; end: number; word: number }[] = [];
  readonly #words: WordFit[] = [];
  #nextWord = 0;
  #unsaidPhones = 0;

  constructor(hearing: Hearing) {
    this.#hearing = hearing;
  }

  addGaps(passage: readonly Rough[]): void {
    for (const { start, end, word, stray } of passage) {
      if (word !== undefined) this.#nextWord = word + 1;
      if (!stray) continue;
      const open = this.#stray.at(-1);
      if (open?.end === start && open.word === this.#nextWord) open.end = end;
      else this.#stray.push({ start, end, word: this.#nextWord });
    }
  }

  addWords(evidence: Evidence, refined: readonly Refined[]): void {
    for (const { word, model, unsaid, doubted, agreement, tempo, gain = 0, ...ticks } of refined) {
      if (word === undefined || model.seconds === undefined) continue;
      if (unsaid) {
        this.#unsaidPhones++;
        continue;
      }
      const [start, end] = [ticks.start, ticks.end].map((tick) => secondsOf(evidence, tick));
      if (this.#words.at(-1)?.word !== word)
        this.#words.push({ word, phones: 0, agreement: 0, gain: 0, start, end, typicalSeconds: 0, unheard: doubted });
      const own = this.#words[this.#words.length - 1];
      own.phones++;
      own.agreement +=
        agreement.frames === 0 ? UNHEARD_AGREEMENT : Math.max(UNHEARD_AGREEMENT, agreement.sum / agreement.frames);
      own.gain += gain;
      own.end = end;
      own.typicalSeconds += model.seconds * tempo;
    }
  }

  judge(placed: Placed[], span: AlignmentSpan, script: readonly ScriptWord[]): Alignment {
    const unsaid = Math.min(MOST_UNSAID_PHONES, this.#unsaidPhones);
    let [sum, phones] = [UNHEARD_AGREEMENT * unsaid, unsaid];
    for (const word of this.#words) [sum, phones] = [sum + word.agreement, phones + word.phones];
    const mismatch = sum < TUNING.mismatch * phones - SHORTNESS_ALLOWANCE * Math.sqrt(phones);
    const agreement = sum / Math.max(1, phones);
    if (mismatch) return { placed, mismatch, agreement, doubts: [wholeSpanDoubt(span, script)] };
    const untranscribed = this.#untranscribed();
    const misfits = misfitWords(this.#words, script, new Set(untranscribed.map(({ firstWord }) => firstWord)));
    const doubts = [
      ...unsaidDoubts(placed),
      ...wordDoubts(placed, 'misfit', ({ unsaid }, word) => !unsaid && misfits.has(word)),
      ...untranscribed,
    ];
    return { placed, mismatch, agreement, doubts: doubts.sort((a, b) => a.start - b.start) };
  }

  #untranscribed(): Doubt[] {
    return this.#stray
      .filter(({ start, end }) => this.#hearing.speechFrames(start, end) >= LEAST_UNTRANSCRIBED_FRAMES)
      .map(({ start, end, word }) => ({
        start: start * FRAME_SECONDS,
        end: end * FRAME_SECONDS,
        reason: 'untranscribed',
        firstWord: word,
        endWord: word,
      }));
  }
}
