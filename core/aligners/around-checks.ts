import type { Interval } from '../annotation/annotation.ts';
import { COINCIDE_SECONDS } from '../annotation/boundary-edits.ts';
import { isFixed } from '../annotation/checked.ts';
import { isClosure } from '../annotation/closures.ts';
import { anyWithin, indexAt, spanIndexAt, wordsWithin } from '../annotation/find.ts';
import {
  fixedTimes,
  type LabelledWord,
  labelledWords,
  type WordsAndPhones,
  withStopsAsWords,
} from '../annotation/labelled-words.ts';
import { type Mark, middleOf, type Span } from '../annotation/tier.ts';
import type { Lexicon } from '../phones/lexicon.ts';
import { foldWord } from '../phones/spelling.ts';
import { fitsInto } from './align.ts';
import { type AnchoredTranscript, anchorTranscript, soundOf } from './anchors.ts';
import type { Answered } from './answered-words.ts';
import { leftOverSpeech, withAnswers, withDeniedWords } from './answered-words.ts';
import { type LooseCheck, snapToChecks } from './loose-checks.ts';
import { matchWords, type Overruling, type TextRules } from './matched-words.ts';
import { type Aligner, alignPieces, spreadEvenly } from './pieces.ts';
import { type Alignment, type AlignmentSpan, type PronouncedWord, wordIntervals } from './transcript.ts';
import { pronounceText } from './transcript-to-phones.ts';

export interface CheckedAlignment extends Alignment {
  /** What was aligned: the transcript that was given, with a person's typed words in it. */
  transcript: readonly PronouncedWord[];
  words: Interval[];
  overrulings: Overruling[];
  /** How many words keep a person's phones, although the dictionary has others. */
  ownPhones: number;
}

/** The marks within `span` that are fixed, and in none of the spans that have `taken` care of theirs. */
function looseChecks(
  marks: readonly Mark[],
  level: LooseCheck['level'],
  span: Span,
  taken: readonly Span[],
): LooseCheck[] {
  const checks: LooseCheck[] = [];
  const labelOf = ({ text, typed }: Mark): string => (typed ? '' : text);
  for (let i = indexAt(marks, span.start) + 1; marks[i]?.time < span.end; i++) {
    const { time } = marks[i];
    const isTaken = time <= taken[spanIndexAt(taken, time)]?.end;
    if (isFixed(marks, i) && !isTaken)
      checks.push({ time, level, before: labelOf(marks[i - 1]), after: labelOf(marks[i]) });
  }
  return checks;
}

/** The words with their fixed edges, as far as that leaves them in order. */
function withEdges(
  { placed }: Alignment,
  transcript: readonly PronouncedWord[],
  edges: AnchoredTranscript['wordEdges'],
): Interval[] {
  const words = wordIntervals(placed, transcript);
  const indices = placed.filter(({ word }, i) => i === 0 || word !== placed[i - 1].word).map(({ word }) => word ?? -1);
  const fixed = words.map((_, i) => edges.get(indices[i])?.start ?? edges.get(indices[i - 1])?.end);
  // Twice, since an edge may be able to move only once the next has.
  for (const i of [...words.keys(), ...[...words.keys()].reverse()]) {
    const time = fixed[i];
    if (i > 0 && time !== undefined && time > words[i - 1].start && time < words[i].end)
      words[i - 1].end = words[i].start = time;
  }
  return words;
}

/** Aligns utterances so that all that a person has checked, typed or answered in a speaker's tiers stays true, where the text allows. */
export class CheckedTiers {
  readonly #given: WordsAndPhones;
  readonly #keeping: readonly number[];
  readonly #answered: Answered;
  readonly #lexicon: Lexicon | undefined;
  readonly #words: LabelledWord[];

  /** With no lexicon the text is phones, each of which counts as a word. */
  constructor(tiers: WordsAndPhones, lexicon?: Lexicon, keeping: readonly number[] = []) {
    const wordsOf = (own: WordsAndPhones): LabelledWord[] =>
      labelledWords(lexicon ? own : { ...own, words: own.phones });
    const words = wordsOf(tiers);
    this.#lexicon = lexicon;
    this.#given = tiers;
    this.#keeping = keeping;
    this.#answered = withAnswers(tiers, words, keeping);
    this.#words = tiers.answers?.length ? wordsOf(this.#answered.tiers) : words;
  }

  /** The utterances' spans, each widened at its neighbours' cost to the fixed boundaries of its words. */
  widen(spans: readonly AlignmentSpan[], duration: number): AlignmentSpan[] {
    const widened = spans.map((span) => ({ ...span }));
    spans.forEach((span, i) => {
      for (const word of wordsWithin(this.#words, span)) {
        const [times, sound] = [fixedTimes(word), soundOf(word)];
        if (times.some((time) => time < span.start)) {
          widened[i].start = Math.max(0, Math.min(sound.start, ...times));
          if (i > 0) widened[i - 1].end = Math.min(widened[i - 1].end, widened[i].start);
        }
        if (times.some((time) => time > span.end)) {
          widened[i].end = Math.min(duration, Math.max(sound.end, ...times));
          if (widened[i + 1]) widened[i + 1].start = Math.max(widened[i + 1].start, widened[i].end);
        }
      }
    });
    return widened;
  }

  #rules(align: Aligner): TextRules {
    return {
      fold: this.#lexicon ? foldWord : (phone) => phone.normalize('NFC'),
      pronounceText: async (label) => (await pronounceText(label, this.#lexicon)).transcript,
      locate: async (words, span) => {
        const { placed } = fitsInto(words, span) ? await align(words, span) : spreadEvenly(words, span);
        const phones = Map.groupBy(placed, ({ word }) => word);
        return words.map(
          (_, i) => ((phones.get(i)?.[0].start ?? span.start) + (phones.get(i)?.at(-1)?.end ?? span.end)) / 2,
        );
      },
    };
  }

  #looseChecks(span: Span, words: readonly LabelledWord[]): LooseCheck[] {
    const { tiers } = this.#answered;
    const ofPhones = looseChecks(
      tiers.phones,
      'phone',
      span,
      words.filter(({ phones }) => phones.length > 0).map(soundOf),
    );
    const ofWords = looseChecks(tiers.words, 'word', span, this.#lexicon ? words : []);
    return [...ofWords.map((check) => (this.#lexicon ? check : { ...check, before: '', after: '' })), ...ofPhones];
  }

  async align(given: readonly PronouncedWord[], span: AlignmentSpan, align: Aligner): Promise<CheckedAlignment> {
    const isBroadPhones = !this.#lexicon && !given.some(({ text }) => isClosure(text));
    const tierWords = isBroadPhones ? withStopsAsWords(wordsWithin(this.#words, span)) : wordsWithin(this.#words, span);
    const { leftOut } = this.#answered;
    const isChecked = tierWords.some((word) => word.typed || fixedTimes(word).length > 0 || leftOut.has(word.start));
    const matching = await matchWords(isChecked ? tierWords : [], given, span, this.#rules(align));
    const { parts, anchors, firm, wordEdges, ownPhones } = anchorTranscript(matching, span, leftOut);
    const transcript = matching.words.map(({ word }) => word);
    const found = await alignPieces(parts, anchors, align);
    const keeping = leftOverSpeech(tierWords, found.doubts, this.#answered);
    if (keeping.length > 0)
      return new CheckedTiers(this.#given, this.#lexicon, [...this.#keeping, ...keeping]).align(given, span, align);
    // A piece of a few phones says little by its fit, and a person has listened there.
    const checks = anchors.slice(1, -1).map(({ time }) => time);
    const meetsCheck = ({ start, end }: Span): boolean =>
      anyWithin(checks, middleOf({ start, end }), (end - start) / 2 + COINCIDE_SECONDS);
    const alignment = {
      ...found,
      doubts: found.doubts.filter((doubt) => found.mismatch || doubt.reason !== 'misfit' || !meetsCheck(doubt)),
      placed: withDeniedWords(
        snapToChecks(found.placed, transcript, this.#looseChecks(span, matching.old), firm),
        matching.words,
        this.#answered,
      ),
    };
    return {
      ...alignment,
      transcript,
      words: withEdges(alignment, transcript, wordEdges),
      overrulings: matching.overrulings,
      ownPhones: this.#lexicon ? ownPhones : 0,
    };
  }
}
