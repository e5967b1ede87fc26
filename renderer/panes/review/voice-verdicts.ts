// What a person can say of a doubt about who speaks.
import { dismissDoubt } from '../../../core/annotation/doubts.ts';
import { utteranceTiers } from '../../../core/annotation/speaker-edits.ts';
import { middleOf, type Tier } from '../../../core/annotation/tier.ts';
import { openDoubt } from '../../../core/corpus/review.ts';
import type { DoubtItem } from '../../../core/corpus/review-item.ts';
import { speakThroughout } from '../../../core/voices/choices.ts';
import { edit } from '../../editor/edit.ts';
import { useEditor } from '../../editor/store.ts';
import { useProject } from '../../state/project.ts';
import { alignUtterance } from '../transcribe/align-utterance.ts';
import { listedUtterances, utteranceAt } from '../transcribe/store.ts';
import { giveUtterance } from '../transcribe/voices.ts';

/** The speakers other than the one whose tier has the doubt. Whoever speaks nearest to it comes first. */
export function otherSpeakers(item: DoubtItem): Tier[] {
  const others = utteranceTiers(useEditor.getState().grid, useProject.getState().settings).filter(
    ({ id }) => id !== item.tier,
  );
  const distance = (tier: Tier): number =>
    listedUtterances()
      .filter((utterance) => utterance.tier === tier)
      .reduce(
        (least, { start, end }) => Math.min(least, Math.max(start - item.end, item.start - end)),
        Number.MAX_VALUE,
      );
  return others.sort((a, b) => distance(a) - distance(b));
}

function alignAt(tier: Tier, time: number): void {
  const utterance = utteranceAt({ tier: tier.id, time });
  if (utterance) alignUtterance(utterance);
}

function giveTo(item: DoubtItem, other: Tier): boolean {
  const utterance = utteranceAt({ tier: item.tier, time: middleOf(item) });
  if (!utterance || !giveUtterance(utterance, other)) return false;
  alignAt(other, middleOf(item));
  return true;
}

function letBothSpeak(item: DoubtItem, other: Tier): boolean {
  const { grid } = useEditor.getState();
  const [own, doubt] = [grid.tiers.find(({ id }) => id === item.tier), openDoubt(grid, item)];
  if (!own || !doubt) return true;
  const growths = [own, other].map((tier) => ({ tier, changes: speakThroughout(grid, tier, item) }));
  if (!edit('Mark an overlap', [...dismissDoubt(own, doubt), ...growths.flatMap(({ changes }) => changes)]))
    return false;
  for (const { tier, changes } of growths) if (changes.length > 0) alignAt(tier, middleOf(item));
  return true;
}

/** The utterance is the other speaker's; or, of an overlap, they speak too. It gives whether the doubt is settled. */
export function nameOtherSpeaker(item: DoubtItem, other: Tier | undefined = otherSpeakers(item).at(0)): boolean {
  return other !== undefined && (item.reason === 'overlap' ? letBothSpeak(item, other) : giveTo(item, other));
}
