// A reload, a crash or a closed lid can come between saving an utterance's text and saving its words.
import { type Grid, middleOf } from '../../../core/annotation/tier.ts';
import type { TierUtterance } from '../../../core/annotation/utterance-edits.ts';
import { unalignedAmong } from '../../../core/corpus/unaligned.ts';
import { useEditor } from '../../editor/store.ts';
import { attempt } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { useProject } from '../../state/project.ts';
import { alignUtterance } from './align-utterance.ts';
import { STEPS } from './steps.ts';
import { liesAt, listedUtterances, useTranscribing, utteranceAt } from './store.ts';

const unaligned = new WeakMap<Grid, TierUtterance[]>();

/** The utterances that lack their words, other than those that are being typed or aligned. */
export function leftUnaligned(
  grid: Grid = useEditor.getState().grid,
  { place, typed, aligning } = useTranscribing.getState(),
): TierUtterance[] {
  const all = unaligned.get(grid) ?? unalignedAmong(grid, listedUtterances(grid), useProject.getState().settings);
  unaligned.set(grid, all);
  const busy = place && typed !== null ? [...aligning, place] : aligning;
  return all.filter((utterance) => !busy.some((each) => liesAt(utterance, each)));
}

/** One at a time, so that the user's own edits do not wait behind them all. */
export async function alignUnaligned(utterances: readonly TierUtterance[] = leftUnaligned()): Promise<void> {
  const id = useEditor.getState().recording?.id;
  for (const wanted of utterances) {
    if (useEditor.getState().recording?.id !== id) return;
    const utterance = utteranceAt({ tier: wanted.tier.id, time: middleOf(wanted) });
    if (!utterance || !leftUnaligned().includes(utterance)) continue;
    alignUtterance(utterance);
    await allSaved();
  }
}

/** Aligns what was typed in Juncture and has no words. What the user has just undone stays undone. */
export function catchUp(): void {
  const { recording, history } = useEditor.getState();
  if (!recording || recording.problem || recording.status === 'done' || history.redo !== null) return;
  const isTypedHere = ({ tier, index }: TierUtterance): boolean =>
    tier.marks[index].typed && tier.marks[index].state !== 'imported';
  attempt(() => alignUnaligned(leftUnaligned().filter(isTypedHere)));
}

/** Catches up in a recording that opens with Transcribe as the last thing done in it. */
export function followInterruptedTyping(): void {
  const labels: (string | null)[] = Object.values(STEPS);
  useEditor.subscribe(({ recording, history }, before) => {
    if (recording?.id !== before.recording?.id && labels.includes(history.undo)) queueMicrotask(catchUp);
  });
}
