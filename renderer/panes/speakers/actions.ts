import { blankRow, type SpeakerRow, withRows } from '../../../core/corpus/speaker-table.ts';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { newStepId } from '../../editor/edit.ts';
import { useDisplay } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { notify } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { pick } from '../../state/pick.ts';
import { inProject, useProject } from '../../state/project.ts';
import { ask } from '../../state/shell.ts';
import { saveSettings } from '../../state/sync.ts';

/** One step of undo. It stores only these rows, so that two windows do not take back each other's changes to others. */
export function saveRows(rows: SpeakerRow[], removed: string[] = []): void {
  const request = { ...inProject(), json: { rows, removed, id: newStepId() } };
  const speakers = withRows(useProject.getState().settings.speakers, rows, removed);
  saveSettings({ speakers }, () => projectRoutes.speakers.rows.$post(request));
}

export async function addColumn(first: SpeakerRow = blankRow('')): Promise<void> {
  const name = (await ask({ title: 'New column', label: 'Name', initial: '', action: 'Add' }))?.trim();
  if (name) saveRows([{ ...first, columns: { [name]: '', ...first.columns } }]);
}

export async function readTable(): Promise<void> {
  const path = await pick({ kind: 'file', title: 'A table with a column “speaker”' });
  if (path) await runJob('importSpeakers', { path });
}

export async function writeTable(rows: SpeakerRow[]): Promise<void> {
  const path = await pick({ kind: 'save', title: 'Save the table of speakers', name: 'speakers.csv' });
  if (!path) return;
  await allSaved();
  await json(
    projectRoutes.speakers.export.$post({
      ...inProject(),
      json: { path, rows, dialect: useDisplay.getState().dialect },
    }),
  );
  notify(`Wrote ${count(rows.length, 'speaker')} to ${path}.`);
}
