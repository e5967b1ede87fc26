import { isChecked } from '../../core/annotation/checked.ts';
import { isOpen } from '../../core/annotation/doubts.ts';
import { ownTiers, utteranceTiers } from '../../core/annotation/speaker-edits.ts';
import type { TierPair } from '../../core/annotation/speaker-tiers.ts';
import { tiersCalled } from '../../core/annotation/speakers.ts';
import type { Grid } from '../../core/annotation/tier.ts';
import { hasText, UNTRANSCRIBED } from '../../core/annotation/utterances.ts';

/** With no text, a recording longer than this is taken for an interview. */
const LONGEST_SENTENCE_SECONDS = 60;

export type NextStep = 'propose' | 'transcribe' | 'transcript' | 'review' | 'export-all';

/** The command that a recording is most likely to need next. */
export function nextStep(grid: Grid, transcript: string, names: TierPair): NextStep {
  const spoken = utteranceTiers(grid, names);
  const labels = spoken.flatMap(({ marks }) => marks.map(({ text }) => text));
  const others = ownTiers(grid).filter((tier) => !spoken.includes(tier));
  if (labels.includes(UNTRANSCRIBED) && transcript.trim() === '') return 'transcribe';
  if (others.some(({ marks, doubts }) => doubts?.some(isOpen) || marks.some((mark, i) => i > 0 && !isChecked(mark))))
    return 'review';
  if (tiersCalled(others, names.phoneTier).some(({ marks }) => marks.length > 1)) return 'export-all';
  if (transcript.trim() !== '' || labels.some(hasText)) return 'transcript';
  return grid.end - grid.start > LONGEST_SENTENCE_SECONDS ? 'transcribe' : 'propose';
}
