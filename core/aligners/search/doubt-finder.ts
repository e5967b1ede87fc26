import { isMismatch, unsaidDoubts, wholeSpanDoubt, wordDoubts } from '../doubts.ts';
import type { Alignment, AlignmentSpan, Doubt, Placed, PronouncedWord } from '../transcript.ts';
import { framesIn } from './acoustic-model.ts';
import type { FramePosteriors } from './frame-posteriors.ts';
import type { LocateProblem } from './locate.ts';
import type { WordFit } from './misfits.ts';
import { misfitWords } from './misfits.ts';
import type { Refined } from './refine.ts';
import { RivalPlaces } from './rival-places.ts';
import type { Rough } from './rough.ts';

/** What a phone that was not heard counts as. */
const UNHEARD_AGREEMENT = -4;
/** However long a passage was not spoken, it says no more than this against the rest. */
const MOST_UNSAID_PHONES = 12;
/** Less speech than this with no words may be a breath or a click. */
const LEAST_UNTRANSCRIBED_SECONDS = 0.15;

/** Speech with no words, in frames, with the word that follows it. */
interface Garbage {
  start: number;
  end: number;
  word: number;
}

/** Gathers, passage by passage, where a transcript and the sound disagree. */
export class DoubtFinder {
  readonly #problem: LocateProblem;
  readonly #garbage: Garbage[] = [];
  readonly #words: WordFit[] = [];
  readonly #rivals: RivalPlaces;
  /** How many of the words those have been given. */
  #tried = 0;
  #nextWord = 0;
  #unsaidPhones = 0;

  constructor(problem: LocateProblem) {
    this.#problem = problem;
    this.#rivals = new RivalPlaces(problem);
  }

  addGaps(passage: readonly Rough[]): void {
    for (const { start, end, word, garbage } of passage) {
      if (word !== undefined) this.#nextWord = word + 1;
      if (!garbage) continue;
      const open = this.#garbage.at(-1);
      if (open?.end === start && open.word === this.#nextWord) open.end = end;
      else this.#garbage.push({ start, end, word: this.#nextWord });
    }
  }

  addWords(posteriors: FramePosteriors, refined: readonly Refined[]): void {
    for (const { word, model, unsaid, agreement, tempo, gain = 0, lacking = 0, ...ticks } of refined) {
      if (word === undefined || model.seconds === undefined) continue;
      if (unsaid) {
        this.#unsaidPhones++;
        continue;
      }
      const [start, end] = [ticks.start, ticks.end].map((tick) => posteriors.secondsAt(tick));
      if (this.#words.at(-1)?.word !== word)
        this.#words.push({ word, phones: 0, agreement: 0, gain: 0, start, end, typicalSeconds: 0 });
      const own = this.#words[this.#words.length - 1];
      own.phones += 1 + lacking;
      own.agreement += lacking * UNHEARD_AGREEMENT;
      own.agreement +=
        agreement.frames === 0 ? UNHEARD_AGREEMENT : Math.max(UNHEARD_AGREEMENT, agreement.sum / agreement.frames);
      own.gain += gain;
      own.end = end;
      own.typicalSeconds += model.seconds * tempo;
    }
    // The last word may go on in the next passage.
    this.#tryRivalPlaces(this.#words.length - 1);
  }

  judge(placed: Placed[], span: AlignmentSpan, transcript: readonly PronouncedWord[]): Alignment {
    const { tuning } = this.#problem.cache.model;
    this.#tryRivalPlaces(this.#words.length);
    const movable = new Set(this.#rivals.doubtfulWords());
    const unsaid = Math.min(MOST_UNSAID_PHONES, this.#unsaidPhones);
    let [sum, phones] = [UNHEARD_AGREEMENT * unsaid, unsaid];
    for (const word of this.#words) [sum, phones] = [sum + word.agreement, phones + word.phones];
    const agreement = sum / Math.max(1, phones);
    const untranscribed = this.#untranscribed();
    const misfits = misfitWords(
      this.#words,
      transcript,
      new Set(untranscribed.map(({ firstWord }) => firstWord)),
      tuning,
    );
    const doubts = [
      ...unsaidDoubts(placed),
      ...wordDoubts(placed, 'misfit', ({ unsaid }, word) => !unsaid && (misfits.has(word) || movable.has(word))),
      ...untranscribed,
    ];
    const fit = { surplus: sum - tuning.mismatch * phones, phones, doubts: doubts.sort((a, b) => a.start - b.start) };
    const mismatch = isMismatch([fit]);
    return { placed, mismatch, agreement, fit, doubts: mismatch ? [wholeSpanDoubt(span, transcript)] : fit.doubts };
  }

  #tryRivalPlaces(words: number): void {
    const { model } = this.#problem.cache;
    for (; this.#tried < words; this.#tried++) {
      const { word, start, end } = this.#words[this.#tried];
      this.#rivals.addWord(word, framesIn(model, start), framesIn(model, end));
    }
  }

  #holdsSpeech({ start, end }: Garbage): boolean {
    const { cache } = this.#problem;
    return cache.speechFrames(start, end) >= framesIn(cache.model, LEAST_UNTRANSCRIBED_SECONDS);
  }

  #untranscribed(): Doubt[] {
    const { model } = this.#problem.cache;
    return this.#garbage
      .filter((garbage) => this.#holdsSpeech(garbage))
      .map(({ start, end, word }) => ({
        start: start * model.frameSeconds,
        end: end * model.frameSeconds,
        reason: 'untranscribed',
        firstWord: word,
        endWord: word,
      }));
  }
}
