import { hasRecording, hasSound, useEditor } from '../../editor/store.ts';
import { lengthOf } from '../../editor/view.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { useDisplay } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { notify } from '../../state/notices.ts';
import { pick } from '../../state/pick.ts';
import { hasProject, useProject } from '../../state/project.ts';
import { closeDialog, showDialog } from '../../state/shell.ts';

async function reportDoubts(): Promise<void> {
  const name = `${useProject.getState().name} doubts.csv`;
  const path = await pick({ kind: 'save', title: 'List the doubts', name, extensions: ['csv'] });
  if (path) await runJob('reportDoubts', { path, dialect: useDisplay.getState().dialect });
}

/** Asks where and how only the first time. After that it asks only before it replaces a file that is not Juncture's own. */
async function exportAgain(): Promise<void> {
  const [{ quickExport }, { recording }] = [useProject.getState().settings, useEditor.getState()];
  if (!quickExport || !recording) return showDialog({ name: 'export', all: false });
  const request = { ...quickExport, recordings: [recording.id] };
  const { result: plan } = await runJob('planExport', request);
  if (!plan) return;
  if (plan.files === 0) return notify('This recording has no tiers to export yet.');
  const write = async (approved: string[]): Promise<void> => {
    closeDialog();
    await runJob('export', { ...request, approved });
  };
  if (plan.obstacles.length > 0) return showDialog({ name: 'replace', plan, write });
  await write([]);
  if (plan.losses.length > 0)
    notify('This format does not hold everything.', { tone: 'warning', details: plan.losses, job: 'Exporting' });
}

export const exportCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'export',
      title: 'Export this recording',
      keys: ['Ctrl+S'],
      run: exportAgain,
      enabled: hasRecording,
      apart: true,
    },
    {
      id: 'export-as',
      title: 'Export this recording as…',
      keys: ['Ctrl+Shift+E'],
      run: () => showDialog({ name: 'export', all: false }),
      enabled: hasRecording,
    },
    {
      id: 'export-all',
      title: 'Export all recordings…',
      keys: ['Ctrl+Shift+S'],
      run: () => showDialog({ name: 'export', all: true }),
    },
    {
      id: 'save-selection',
      title: 'Save the selection as WAV and TextGrid…',
      keys: ['Alt+Shift+C'],
      run: () => showDialog({ name: 'clips', of: 'selection' }),
      enabled: () => hasSound() && lengthOf(useEditor.getState().selection) > 0,
    },
    {
      id: 'save-figure',
      title: 'Save the view as a figure…',
      keys: ['Alt+Shift+E'],
      run: () => showDialog({ name: 'figure' }),
      enabled: hasSound,
    },
    { id: 'report-doubts', title: 'Doubts to CSV…', keys: ['Alt+Shift+Q'], run: reportDoubts },
  ]),
);
