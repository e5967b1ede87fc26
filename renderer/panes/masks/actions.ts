import { isMostlyWithin } from '../../../core/annotation/doubts.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import type { Place } from '../../../core/corpus/masking/places.ts';
import { confirmPlace, keepPlace, maskStretch, placesIn, withMargin } from '../../../core/corpus/masking/places.ts';
import { secretsOf } from '../../../core/corpus/masking/secrets.ts';
import { InputError } from '../../../core/errors.ts';
import { openRecording } from '../../editor/document.ts';
import { edit } from '../../editor/edit.ts';
import { play } from '../../editor/sound/player.ts';
import { useEditor } from '../../editor/store.ts';
import { useProject } from '../../state/project.ts';

export type ListedPlace = Place & { recording: number; recordingName: string };

const AROUND_SECONDS = 1;
const GAP_MS = 300;

export function maskSelection(): void {
  const { grid, selection } = useEditor.getState();
  edit('Mask the selection', maskStretch(grid, withMargin(grid, selection)));
}

/** Says of a place what a person has heard. The place is found anew in the open recording, which may be ahead of the list. */
export async function decide(listed: ListedPlace, verdict: 'mask' | 'keep'): Promise<void> {
  if (useEditor.getState().recording?.id !== listed.recording && !(await openRecording(listed.recording))) return;
  const [{ grid }, { settings }] = [useEditor.getState(), useProject.getState()];
  const places = placesIn(grid, secretsOf(settings.secrets), settings);
  const place = places.find(
    ({ tier, text, word }) => tier === listed.tier && text === listed.text && isMostlyWithin(listed.word, word),
  );
  if (!place) throw new InputError('This word is no longer there. Choose it again in the list.');
  if (verdict === 'keep') edit('Do not mask', keepPlace(grid, place, places));
  else if (place.state !== 'masked') edit('Mask', confirmPlace(grid, place));
}

/** Plays what a listener would still hear on either side of a mask. */
export async function playAround({ start, end }: Span): Promise<void> {
  const before = { start: Math.max(0, start - AROUND_SECONDS), end: start };
  const { selection } = useEditor.getState();
  await play(before, 1);
  await new Promise((resume) => setTimeout(resume, 1000 * (before.end - before.start) + GAP_MS));
  if (useEditor.getState().selection === selection) await play({ start: end, end: end + AROUND_SECONDS }, 1);
}
