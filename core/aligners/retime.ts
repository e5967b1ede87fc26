import { spelled } from '../annotation/doubts.ts';
import type { TimedBoundary } from '../annotation/retiming.ts';
import type { Span } from '../annotation/tier.ts';
import { isPause } from '../phones/notation.ts';
import { PHONES } from '../phones/phonetic-words.ts';
import type { Stretch } from './phrases.ts';
import type { AlignmentRequest } from './pipeline.ts';
import { alignUtterances } from './pipeline.ts';
import { TICK_SECONDS } from './search/acoustic-model.ts';
import type { Utterance } from './utterances.ts';

/** Whether the first and the last label are pauses beside speech. The search finds those, and may find other sound in them. */
function edgePauses(labels: readonly string[]): [boolean, boolean] {
  const isEdge = ([outer, inner]: readonly string[]): boolean => isPause(outer) && !isPause(inner);
  return [isEdge(labels), isEdge(labels.toReversed())];
}

function utteranceOf({ start, end, labels, words }: Stretch): Utterance & Span {
  const [opens, closes] = edgePauses(labels);
  const own = labels.map((label, i) => ((opens && i === 0) || (closes && i === labels.length - 1) ? undefined : label));
  let next = 0;
  const held = (words ?? labels.map((text) => ({ text, labels: 1 }))).flatMap(({ text, labels: length }) => {
    next += length;
    const phones = own.slice(next - length, next).filter((label) => label !== undefined);
    return phones.length > 0 ? [{ text, phones }] : [];
  });
  return {
    // A pause keeps a sliver, whatever is found.
    start: start + (opens ? TICK_SECONDS : 0),
    end: end - (closes ? TICK_SECONDS : 0),
    text: spelled(held),
    labels: held,
    keepsPauses: true,
    startsWithPhone: !opens,
    endsWithPhone: !closes,
  };
}

/** For each stretch, the boundaries between its labels. No label is added, left out or changed. */
export async function retimeStretches(
  request: AlignmentRequest,
  stretches: readonly Stretch[],
  progress: (fraction: number) => void,
): Promise<TimedBoundary[][]> {
  const results: TimedBoundary[][] = [];
  for (const [index, stretch] of stretches.entries()) {
    const { labels, words } = stretch;
    if (labels.length < 2) {
      results.push([]);
      continue;
    }
    const utterance = utteranceOf(stretch);
    const language = words ? request.language : PHONES;
    const { phones, confidence } = await alignUtterances(
      { ...request, language, utterances: [utterance], allSaid: true, narrow: false },
      (done) => progress((index + done) / stretches.length),
    );
    const [opens, closes] = edgePauses(labels);
    const [first, last] = [phones[0], phones[phones.length - 1]];
    results.push([
      ...(opens && first.text !== '' ? [{ time: first.start, confidence: 0 }] : []),
      ...confidence.map((value, i) => ({ time: phones[i].end, confidence: value })),
      ...(closes && last.text !== '' ? [{ time: last.end, confidence: 0 }] : []),
    ]);
  }
  return results;
}
