// Giving recordings to a colleague, and taking their work back.
import { AGREED_SECONDS } from '../../../core/annotation/conflicts.ts';
import { api } from '../../api/client.ts';
import { runJob } from '../../state/jobs.ts';
import { showLeft } from '../../state/panes.ts';
import { pick } from '../../state/pick.ts';
import { useProject } from '../../state/project.ts';
import { ask, showDialog } from '../../state/shell.ts';
import { sync } from '../../state/sync.ts';
import { compare, stepDifference } from './differences.ts';

export async function askName(): Promise<void> {
  const name = await ask({
    title: 'Your name',
    label: 'Name',
    initial: useProject.getState().checker,
    action: 'Save',
    hint: 'Each boundary that you check from now on carries this name, in every project.',
  });
  if (!name) return;
  await api.name.$post({ json: { name } });
  await sync();
}

/** Goes straight on to the first conflict, or for a sample to the agreement. */
export async function takeBack(): Promise<void> {
  const path = await pick({ kind: 'folder', title: 'The folder of the handout' });
  const { result } = path ? await runJob('merge', { path }) : {};
  if (!result) return;
  const { labeller, isSample, conflicted } = result;
  if (isSample) return showDialog({ name: 'reliability', labeller });
  if (conflicted.length === 0) return;
  showLeft('labellers');
  await compare({ labeller, tier: conflicted[0], toleranceSeconds: AGREED_SECONDS });
  await stepDifference(1);
}
