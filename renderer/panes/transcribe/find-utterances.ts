import { reloadRecording } from '../../editor/document.ts';
import { useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { ensureVoiceModel } from './voices.ts';

/** Finds the utterances of the open recording, or of all that are not done. */
export async function findUtterances(all: boolean): Promise<void> {
  const id = useEditor.getState().recording?.id;
  if (!(await ensureVoiceModel())) return;
  await runJob('utterances', { recordings: all || id === undefined ? undefined : [id] });
  await reloadRecording();
}
