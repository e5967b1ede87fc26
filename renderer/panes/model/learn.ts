import { projectRoutes } from '../../api/client.ts';
import { runJob } from '../../state/jobs.ts';
import { notify } from '../../state/notices.ts';
import { pick } from '../../state/pick.ts';
import { inProject, useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';

export async function learn(): Promise<void> {
  await runJob('learn', {});
}

/** Goes back, or forward, to a model; null is the bundled one. */
export function switchModel(model: number | null): void {
  saveSettings({ model });
  notify('New proposals will come from this model.', {
    action: { title: 'Refresh the open ones', run: () => runJob('refresh', {}) },
  });
}

export async function exportModel(id: number): Promise<void> {
  const path = await pick({
    kind: 'save',
    title: 'Export the model',
    name: `${useProject.getState().name}.model`,
    extensions: ['model'],
  });
  if (!path) return;
  await projectRoutes.speech['export-model'].$post({ ...inProject(), json: { id, path } });
  notify(`Wrote ${path}. Give it to juncture segment or align as --model.`);
}

export async function importModel(): Promise<void> {
  const path = await pick({ kind: 'file', title: 'Use a model from a file' });
  if (path) await runJob('importModel', { path });
}
