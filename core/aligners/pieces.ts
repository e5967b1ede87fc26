import { COINCIDE_SECONDS } from '../annotation/boundary-edits.ts';
import { indexAt } from '../annotation/find.ts';
import { fitsInto } from './align.ts';
import { isMismatch } from './doubts.ts';
import { type Alignment, type AlignmentSpan, joinPauses, type Placed, type PronouncedWord } from './transcript.ts';

export type Aligner = (transcript: readonly PronouncedWord[], span: AlignmentSpan) => Promise<Alignment>;

/** A word, a run of its phones, or a pause that has to be there. */
export interface Part {
  transcript: PronouncedWord;
  /** The index of its word; absent for a pause. */
  word?: number;
}

/** A time that lies just before the part, or the placed phone, with the index `at`. */
export interface Anchor {
  time: number;
  at: number;
  /** Whether the part before it ends, and the part after it starts, at this very time, with no gap between. */
  closesBefore?: boolean;
  closesAfter?: boolean;
}

/** Adds an anchor to a list in time order, unless it contradicts one there. Two share an `at` only across a gap. */
export function insertAnchor(anchors: Anchor[], anchor: Anchor): boolean {
  const index = indexAt(anchors, anchor.time + COINCIDE_SECONDS);
  const [before, after] = [anchors[index], anchors[index + 1]];
  if (before && anchor.time - before.time <= COINCIDE_SECONDS) {
    if (before.at !== anchor.at) return false;
    before.closesBefore ||= anchor.closesBefore;
    before.closesAfter ||= anchor.closesAfter;
    return true;
  }
  const inOrder = (first: Anchor, second: Anchor): boolean =>
    first.at < second.at || (first.at === second.at && !first.closesAfter && !second.closesBefore);
  if (!before || !after || !inOrder(before, anchor) || !inOrder(anchor, after)) return false;
  anchors.splice(index + 1, 0, { ...anchor });
  return true;
}

/** Gives each phone the same length, where there is nothing to choose or no room to listen. */
export function spreadEvenly(transcript: readonly PronouncedWord[], { start, end }: AlignmentSpan): Alignment {
  const phones = transcript.flatMap(({ pronunciations }, word) =>
    pronunciations[0].phones.map((phone) => ({ phone, word })),
  );
  const edge = (i: number): number => (i === phones.length ? end : start + ((end - start) * i) / phones.length);
  return {
    placed: phones.map((each, i) => ({ ...each, start: edge(i), end: edge(i + 1), confidence: 0 })),
    mismatch: false,
    doubts: [],
  };
}

function isForced(transcript: readonly PronouncedWord[], span: AlignmentSpan): boolean {
  const [only, other] = transcript.flatMap(({ pronunciations }) => pronunciations);
  return Boolean(span.startsWithPhone && span.endsWithPhone && only?.phones.length === 1 && !other);
}

interface Piece {
  parts: readonly Part[];
  alignment: Alignment;
}

/** One alignment of the pieces, with each phone's word counted through the whole transcript. */
function joinPieces(pieces: readonly Piece[]): Alignment {
  const placed = pieces.flatMap(({ parts, alignment }, p) =>
    alignment.placed.map((item, i): Placed => {
      const word = item.word === undefined ? undefined : parts[item.word].word;
      const confidence = i === 0 && p > 0 ? 1 : item.confidence;
      return { ...item, word, phone: word === undefined ? undefined : item.phone, confidence };
    }),
  );
  const doubted = pieces.reduce((sum, { alignment }) => sum + (alignment.mismatch ? alignment.placed.length : 0), 0);
  // A check cuts an utterance in pieces, of which a short one may misfit by a single word.
  const fits = pieces.flatMap(({ alignment }) => alignment.fit ?? []);
  const mismatch = 2 * doubted > placed.length && (fits.length === 0 || isMismatch(fits));
  let next = 0;
  const doubts = pieces.flatMap(({ parts, alignment }) => {
    const wordsOf = (from: number, to: number): number[] => parts.slice(from, to).flatMap(({ word }) => word ?? []);
    const first = next;
    next = (wordsOf(0, parts.length).at(-1) ?? next - 1) + 1;
    // Where only the piece misfits, its words are what is asked about.
    const ofWords =
      alignment.mismatch && !mismatch && alignment.fit?.doubts.filter(({ reason }) => reason !== 'untranscribed');
    return (ofWords || alignment.doubts).map((doubt) => {
      const own = wordsOf(doubt.firstWord, doubt.endWord);
      const firstWord = own.at(0) ?? (wordsOf(0, doubt.firstWord).at(-1) ?? first - 1) + 1;
      return { ...doubt, firstWord, endWord: (own.at(-1) ?? firstWord - 1) + 1 };
    });
  });
  const agreement = pieces.reduce(
    (sum, { alignment }) => sum + (alignment.agreement ?? 0) * alignment.placed.length,
    0,
  );
  return {
    placed: joinPauses(placed),
    mismatch,
    doubts,
    agreement: agreement / placed.length,
  };
}

/** Aligns the parts between each anchor and the next on their own. The first and last anchor are the span's edges. */
export async function alignPieces(
  parts: readonly Part[],
  anchors: readonly Anchor[],
  align: Aligner,
): Promise<Alignment> {
  const pieces: Piece[] = [];
  for (const [i, to] of anchors.slice(1).entries()) {
    const from = anchors[i];
    const own = parts.slice(from.at, to.at);
    const transcript = own.map((part) => part.transcript);
    const span = { start: from.time, end: to.time, startsWithPhone: from.closesAfter, endsWithPhone: to.closesBefore };
    const isSettled = isForced(transcript, span) || (anchors.length > 2 && !fitsInto(transcript, span));
    pieces.push({ parts: own, alignment: isSettled ? spreadEvenly(transcript, span) : await align(transcript, span) });
  }
  return joinPieces(pieces);
}
