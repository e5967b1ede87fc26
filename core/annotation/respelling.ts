import { type Change, marksChange } from './change.ts';
import { indexAt } from './find.ts';
import type { Segment } from './labelled-words.ts';
import { asProposal, proposedMark, type Tier } from './tier.ts';

export interface Respelling {
  changes: Change[];
  /** The indices among the new labels of those that differ from the old: from the first up to the end. */
  first: number;
  end: number;
}

function sharedStart(a: readonly string[], b: readonly string[]): number {
  const differing = a.findIndex((label, i) => label !== b[i]);
  return differing < 0 ? a.length : differing;
}

/**
 * Puts other labels in place of a word's phones, for the aligner to time. The phones that both begin or end with stay
 * as they are. The others share their time evenly, and no check holds beside them.
 */
export function respell(tier: Tier, phones: readonly Segment[], labels: readonly string[]): Respelling {
  const old = phones.map(({ text }) => text);
  let head = sharedStart(old, labels);
  if (head === old.length && head === labels.length) return { changes: [], first: 0, end: head };
  let tail = sharedStart(old.slice(head).reverse(), labels.slice(head).reverse());
  // A phone that is only added takes its time from a neighbour, and one that only goes gives it.
  if (head + tail === Math.min(old.length, labels.length)) {
    if (head > 0) head--;
    else tail--;
  }
  const { start } = phones[head];
  const { end } = phones[old.length - tail - 1];
  const added = labels.slice(head, labels.length - tail);
  const removed = tier.marks.slice(indexAt(tier.marks, start), indexAt(tier.marks, start) + old.length - tail - head);
  const following = tier.marks.filter(({ time }) => time === end);
  const fresh = added.map((text, i) =>
    i === 0
      ? { ...(removed[0] === tier.marks[0] ? removed[0] : asProposal(removed[0])), text, typed: false }
      : proposedMark(start + ((end - start) * i) / added.length, 0, 'aligner', text),
  );
  return {
    changes: marksChange(tier, [...removed, ...following], [...fresh, ...following.map(asProposal)]),
    first: head,
    end: head + added.length,
  };
}
