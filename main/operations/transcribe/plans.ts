import type { JudgedDraft } from '../../../core/aligners/drafts.ts';
import type { SpeakerDrafts } from '../../../core/annotation/apply-drafts.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import type { TierUtterance } from '../../../core/annotation/utterance-edits.ts';

/** The utterances of one tier that are to be drafted. */
export interface PlannedSpeaker extends Omit<SpeakerDrafts, 'drafts'> {
  utterances: Span[];
}

/** What one window gave. */
export interface DraftedWindow extends SpeakerDrafts {
  drafts: JudgedDraft[];
  language: string;
  warnings: string[];
}

export function plannedSpeaker(tier: number, utterances: readonly TierUtterance[]): PlannedSpeaker {
  return {
    tier,
    planned: utterances.map((utterance) => utterance.tier.marks[utterance.index]),
    utterances: utterances.map(({ start, end }) => ({ start, end })),
  };
}
