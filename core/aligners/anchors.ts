import { isSameSound } from '../annotation/closures.ts';
import { isPronounced, isRetyped, type LabelledWord } from '../annotation/labelled-words.ts';
import type { Span } from '../annotation/tier.ts';
import { type Notation, notationOf } from '../phones/notation.ts';
import { fitsInto } from './align.ts';
import { type MatchedWord, type Matching, PAUSE } from './matched-words.ts';
import { type Anchor, insertAnchor, type Part } from './pieces.ts';
import {
  type AlignmentSpan,
  ANY_SOUND,
  type PronouncedPhone,
  type PronouncedWord,
  type Pronunciation,
  required,
  withRequiredPhones,
} from './transcript.ts';
import { pronouncedPhone } from './transcript-to-phones.ts';

/** A transcript cut at the boundaries that a person has fixed, each of which lies between the phones that it lay between. */
export interface AnchoredTranscript {
  parts: Part[];
  /** In time order, from the span's start to its end. */
  anchors: Anchor[];
  /** The times of those that are fixed in the tier of phones. */
  firm: Set<number>;
  /** By the index of the word, its edges that are fixed in the tier of words, where they may differ from its phones'. */
  wordEdges: Map<number, Partial<Span>>;
  /** How many words keep a person's phones, although the dictionary has others. */
  ownPhones: number;
}

const labelsOf = (pronunciations: readonly Pronunciation[]): string[][] =>
  pronunciations.map(({ phones }) => phones.map(({ label }) => label));

/** The time that a word takes in the tier of phones. */
export function soundOf({ start, end, phones }: LabelledWord): Span {
  return { start: phones[0]?.start ?? start, end: phones.at(-1)?.end ?? end };
}

/** A word's edge that stays at its time. */
interface Edge {
  time: number;
  /** Whether it is fixed in the tier of phones, and whether in the tier of words. */
  inPhones: boolean;
  inWords: boolean;
  /** Whether a pause has to lie beyond it. */
  hasPause: boolean;
}

/**
 * Gives the fixed edge on one side of a word of the transcript, if the check on it holds: while the same word lies beyond it,
 * or a pause that no new word has to go into. A typed word keeps its edges whatever lies beyond.
 */
function edgeFinder(
  { words, old: tierWords }: Matching,
  span: Span,
): (index: number, side: keyof Span) => Edge | undefined {
  const positions = new Map(tierWords.map((word, i) => [word, i]));
  const kept = new Set(words.map(({ old }) => old));
  return (index, side) => {
    const { old } = words[index];
    if (!old) return undefined;
    const [step, fixed, facing] =
      side === 'start' ? ([-1, 'fixedStart', 'end'] as const) : ([1, 'fixedEnd', 'start'] as const);
    const [inPhones, inWords] = [old.phones.at(step < 0 ? 0 : -1)?.[fixed] ?? false, old[fixed]];
    const neighbour: LabelledWord | undefined = tierWords[(positions.get(old) ?? 0) + step];
    const isNext = neighbour ? words[index + step]?.old === neighbour : words[index + step] === undefined;
    const isGone = neighbour !== undefined && !kept.has(neighbour);
    const gap = step * ((neighbour ? soundOf(neighbour)[facing] : span[side]) - soundOf(old)[side]);
    const hasPause = gap > 0 && (isNext || (isGone && !old.typed));
    if (!(inPhones || inWords) || !(isNext || hasPause || old.typed)) return undefined;
    return { time: (inPhones ? soundOf(old) : old)[side], inPhones, inWords, hasPause };
  };
}

/** A word held to the phones that it has, in runs from one fixed boundary to the next. */
function heldRuns(
  word: PronouncedWord,
  { phones }: LabelledWord,
  notation: Notation,
): { start: number; transcript: PronouncedWord }[] {
  const known = new Map(word.pronunciations.flatMap((each) => each.phones).map((phone) => [phone.label, phone]));
  const runs: { start: number; phones: PronouncedPhone[] }[] = [];
  for (const { start, text, typed, fixedStart } of phones) {
    if (fixedStart || runs.length === 0) runs.push({ start, phones: [] });
    const unlabelled = text === '' && !typed && !word.holdsPauses;
    runs[runs.length - 1].phones.push(
      unlabelled ? { label: '', ipa: ANY_SOUND } : (known.get(text) ?? pronouncedPhone(text, notation)),
    );
  }
  return runs.map((run) => ({
    start: run.start,
    transcript: { ...word, holdsPauses: false, pronunciations: [{ phones: run.phones.map(required), cost: 0 }] },
  }));
}

/** A word's pronunciations, and those that lack one of their optional phones. */
function withReduced({ pronunciations }: PronouncedWord): Pronunciation[] {
  const reduced = pronunciations.flatMap(({ phones, cost }) =>
    phones.flatMap(({ optional }, i) =>
      optional && phones.length > 1 ? { phones: phones.toSpliced(i, 1), cost } : [],
    ),
  );
  return [...pronunciations, ...reduced];
}

/** The word with only the pronunciations that begin and end as given, if it has any. */
function narrowed(word: PronouncedWord, first?: string, last?: string): PronouncedWord {
  const fits = (label: string | undefined, phone: PronouncedPhone): boolean =>
    label === undefined || isSameSound(label, phone.label);
  const fitting = (all: readonly Pronunciation[]): Pronunciation[] =>
    all.filter(({ phones }) => fits(first, phones[0]) && fits(last, phones[phones.length - 1]));
  const listed = fitting(word.pronunciations);
  const pronunciations = (listed.length > 0 ? listed : fitting(withReduced(word))).map(({ phones, cost }) => ({
    cost,
    phones: phones.map((phone, i) =>
      (i === 0 && first !== undefined) || (i === phones.length - 1 && last !== undefined) ? required(phone) : phone,
    ),
  }));
  return pronunciations.length > 0 ? { ...word, pronunciations } : word;
}

/** Takes out the anchors around new words that have no room between them, but for the edges of typed words. */
function makeRoom(parts: readonly Part[], anchors: Anchor[], words: Matching['words']): void {
  const wordAt = (at: number): MatchedWord | undefined => words[parts[at]?.word ?? -1];
  const mayGo = (i: number): boolean =>
    i > 0 && i < anchors.length - 1 && ![0, 1].some((back) => wordAt(anchors[i].at - back)?.old?.typed);
  for (let i = 1; i < anchors.length; i++) {
    const [from, to] = [anchors[i - 1], anchors[i]];
    const own = parts.slice(from.at, to.at);
    const hasNewWord = own.some(({ word }) => word !== undefined && !words[word].old);
    if (
      !hasNewWord ||
      fitsInto(
        own.map(({ transcript }) => transcript),
        { start: from.time, end: to.time },
      )
    )
      continue;
    const going = [i - 1, i].filter(mayGo);
    if (going.length === 0) continue;
    anchors.splice(going[0], going.length);
    i = going[0] - 1;
  }
}

const hasTypedPhones = ({ phones }: LabelledWord): boolean => phones.some(({ typed }) => typed);

/** `leftOut` has the starts of the tiers' words that get no part. */
export function anchorTranscript(
  matching: Matching,
  span: AlignmentSpan,
  leftOut: ReadonlySet<number>,
): AnchoredTranscript {
  const { words, old: tierWords } = matching;
  const edgeOf = edgeFinder(matching, span);
  const notation = notationOf(tierWords.flatMap(({ phones }) => phones.map(({ text }) => text)));
  const parts: Part[] = [];
  const wanted: (Anchor & { inPhones: boolean })[] = [];
  const want = ({ time, inPhones }: Pick<Edge, 'time' | 'inPhones'>, closesBefore = true, closesAfter = true): void => {
    wanted.push({ time, at: parts.length, closesBefore, closesAfter, inPhones });
  };
  const wordEdges: AnchoredTranscript['wordEdges'] = new Map();
  const ownPhones = new Set(tierWords.filter(hasTypedPhones));

  for (const [index, { word: given, old }] of words.entries()) {
    if (old && leftOut.has(old.start)) continue;
    // A typed word that lacked a phone would pass for one whose phones are still those of the word before.
    const word = old?.typed ? withRequiredPhones(given) : given;
    const [start, end] = [edgeOf(index, 'start'), edgeOf(index, 'end')];
    if (start?.hasPause && parts.at(-1)?.transcript !== PAUSE) parts.push({ transcript: PAUSE });
    if (start) want(start, start.hasPause);
    if (!old || isRetyped(old, labelsOf(word.pronunciations))) parts.push({ transcript: word, word: index });
    else if (hasTypedPhones(old) || old.phones.slice(1).some(({ fixedStart }) => fixedStart)) {
      if (isPronounced(old, labelsOf(hasTypedPhones(old) ? word.pronunciations : withReduced(word))))
        ownPhones.delete(old);
      else ownPhones.add(old);
      for (const [i, run] of heldRuns(word, old, notation).entries()) {
        if (i > 0) want({ time: run.start, inPhones: true });
        parts.push({ transcript: run.transcript, word: index });
      }
    } else
      parts.push({
        transcript: narrowed(word, start && old.phones[0]?.text, end && old.phones.at(-1)?.text),
        word: index,
      });
    if (end) want(end, true, end.hasPause);
    if (end?.hasPause) parts.push({ transcript: PAUSE });
    wordEdges.set(index, { start: start?.inWords ? old?.start : undefined, end: end?.inWords ? old?.end : undefined });
  }

  const anchors: Anchor[] = [
    { time: span.start, at: 0, closesAfter: span.startsWithPhone },
    { time: span.end, at: parts.length, closesBefore: span.endsWithPhone },
  ];
  // Where the two tiers contradict each other, the phones decide.
  const firm = wanted.filter(({ inPhones }) => inPhones);
  for (const anchor of [...firm, ...wanted.filter(({ inPhones }) => !inPhones)]) insertAnchor(anchors, anchor);
  makeRoom(parts, anchors, words);
  return { parts, anchors, firm: new Set(firm.map(({ time }) => time)), wordEdges, ownPhones: ownPhones.size };
}
