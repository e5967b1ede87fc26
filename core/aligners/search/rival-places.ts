// The words of a list are often alike. One that stands near speech with no words may have been said there, and then its
// neighbour may have been said in its place, and so on. Each such word sounds right, so only trying the other places tells.
import { joinSpans } from '../../segmenters/activity.ts';
import { framesIn } from './acoustic-model.ts';
import { type LocateProblem, locate, NO_SKIPPING } from './locate.ts';
import { ALONE_SECONDS } from './misfits.ts';

/** A word that was placed, or a stretch of speech between pauses that got no word. It is in frames. */
interface Place {
  start: number;
  end: number;
  word?: number;
  /** For a word: its score in each place that it might have, by the index of that place. */
  scores?: Map<number, number>;
}

/** A word is moved by so many places at most, towards speech with no words that is no further off than this. */
const REACH = { moves: 2, places: 6, seconds: 5 };
/** In noise, a word that the transcript lacks may be heard as speech for no longer than this. */
const LEAST_SPEECH_SECONDS = 0.08;
const PARTING_SECONDS = 0.2;
/** Speech that a word leaves over in a place costs a nat a frame, up to this. */
const MOST_LEFT_OVER = 25;

function logSum(logs: readonly number[]): number {
  const most = Math.max(...logs);
  return Number.isFinite(most) ? most + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - most), 0)) : most;
}

/** Per word and place, the log of the weight of all the ways to give the words up to that one a place each, in order. */
function pathsThrough(rows: readonly Map<number, number>[], direction: 1 | -1): Map<number, number>[] {
  const paths: Map<number, number>[] = [];
  for (const row of rows) {
    const before = [...(paths.at(-1) ?? [[-direction * Number.POSITIVE_INFINITY, 0]])];
    const leadingTo = (place: number): number[] =>
      before.filter(([other]) => direction * other < direction * place).map(([, log]) => log);
    paths.push(new Map([...row].map(([place, score]) => [place, score + logSum(leadingTo(place))])));
  }
  return paths;
}

/** Is given the words and gaps of an alignment in order, and says which words may well belong in another place. */
export class RivalPlaces {
  readonly #problem: LocateProblem;
  readonly #places: Place[] = [];
  #scored = 0;

  constructor(problem: LocateProblem) {
    this.#problem = problem;
  }

  /** Words are tried in their rival places as the search goes on, while the scores of that sound are still at hand. */
  addWord(word: number, start: number, end: number): void {
    this.#addSpeechUntil(start);
    this.#places.push({ start, end, word });
    this.#scoreUntil(this.#places.length - REACH.places);
  }

  /** The words whose own place is not likely enough, over all the ways to place them in their order. */
  doubtfulWords(): number[] {
    this.#addSpeechUntil(this.#problem.endFrame);
    this.#scoreUntil(this.#places.length);
    const words = [...this.#places.entries()].flatMap(([place, { word, scores }]) =>
      word !== undefined && scores ? [{ place, word, scores }] : [],
    );
    const rows = words.map(({ scores }) => scores);
    const [forward, backward] = [pathsThrough(rows, 1), pathsThrough(rows.toReversed(), -1).reverse()];
    return words.flatMap(({ place, word, scores }, i) => {
      const weightAt = (at: number): number =>
        (forward[i].get(at) ?? 0) + (backward[i].get(at) ?? 0) - (scores.get(at) ?? 0);
      const chance = Math.exp(weightAt(place) - logSum([...scores.keys()].map(weightAt)));
      return chance < this.#problem.cache.model.tuning.leastPlaceChance ? [word] : [];
    });
  }

  #addSpeechUntil(end: number): void {
    const { cache, firstFrame } = this.#problem;
    const spoken: Place[] = [];
    for (let frame = this.#places.at(-1)?.end ?? firstFrame; frame < end; frame++)
      if (cache.speech[frame - cache.from]) spoken.push({ start: frame, end: frame + 1 });
    for (const stretch of joinSpans(spoken, framesIn(cache.model, PARTING_SECONDS)))
      if (cache.speechFrames(stretch.start, stretch.end) >= framesIn(cache.model, LEAST_SPEECH_SECONDS))
        this.#places.push(stretch);
  }

  /** A word of a phrase is held in its place by the others. */
  #isHeld(index: number): boolean {
    const { cache, transcript } = this.#problem;
    const places = this.#places;
    const isPhrase = (before?: Place, after?: Place): boolean =>
      before?.word !== undefined &&
      after?.word !== undefined &&
      !transcript[after.word].afterPunctuation &&
      after.start - before.end < framesIn(cache.model, ALONE_SECONDS);
    return isPhrase(places[index - 1], places[index]) || isPhrase(places[index], places[index + 1]);
  }

  /** The places on one side that a word could move to: as many as there are free ones before any held word. */
  #rivalsOf(index: number, step: number): number[] {
    const rivals: number[] = [];
    for (let at = index; Math.abs(at - index) <= REACH.places && this.#places[at] && !this.#isHeld(at); at += step)
      if (this.#places[at].word === undefined) rivals.push(index + step * (rivals.length + 1));
    return rivals.slice(0, REACH.moves);
  }

  #scoreUntil(end: number): void {
    for (; this.#scored < end; this.#scored++) {
      const index = this.#scored;
      const own = this.#places[index];
      const { word } = own;
      if (word === undefined) continue;
      const rivals = [...this.#rivalsOf(index, -1), ...this.#rivalsOf(index, 1)];
      const scoreAt = (at: number): number =>
        rivals.length > 0 ? this.#scoreIn(word, this.#places[at], at < index) : 0;
      own.scores = new Map([index, ...rivals].map((at) => [at, scoreAt(at)]));
    }
  }

  /** What a word gains over the garbage model at its best in a place, as a log weight. Of a long place the near end is tried. */
  #scoreIn(word: number, place: Place, isBefore: boolean): number {
    const problem = this.#problem;
    const { transcript, costs, cache } = problem;
    const [margin, reach] = [ALONE_SECONDS, REACH.seconds].map((seconds) => framesIn(cache.model, seconds));
    const start = isBefore ? Math.max(place.start, place.end - reach) : place.start;
    const steps = [
      ...locate({
        ...problem,
        transcript: [transcript[word]],
        span: {},
        firstFrame: Math.max(problem.firstFrame, start - margin),
        endFrame: Math.min(problem.endFrame, Math.min(place.end, start + reach) + margin),
        costs: { ...costs, ...NO_SKIPPING, garbage: costs.punctuation },
        progress: undefined,
      }),
    ].flat();
    let [gain, leftOver] = [0, 0];
    for (const step of steps)
      if (step.arc.phone) gain += step.gain;
      else if (step.arc.garbage) leftOver += cache.speechFrames(step.start, step.end);
    return (gain - Math.min(MOST_LEFT_OVER, leftOver)) / cache.model.tuning.placeTemperature;
  }
}
