import { hasRecording } from '../../editor/store.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { acousticSettings } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { pick } from '../../state/pick.ts';
import { hasProject, useProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';

async function measureToFile(): Promise<void> {
  const path = await pick({
    kind: 'save',
    title: 'Measure every labelled interval',
    name: `${useProject.getState().name}.csv`,
    extensions: ['csv'],
  });
  if (path) await runJob('measure', { path, acoustics: acousticSettings() });
}

async function reportDoubts(): Promise<void> {
  const name = `${useProject.getState().name} doubts.csv`;
  const path = await pick({ kind: 'save', title: 'List the doubts', name, extensions: ['csv'] });
  if (path) await runJob('reportDoubts', { path });
}

export const exportCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'export',
      title: 'Export this recording…',
      keys: ['Ctrl+S'],
      run: () => showDialog({ name: 'export', all: false }),
      enabled: hasRecording,
    },
    {
      id: 'export-all',
      title: 'Export all recordings…',
      keys: ['Ctrl+Shift+S'],
      run: () => showDialog({ name: 'export', all: true }),
    },
    { id: 'measure', title: 'Measure to CSV…', keys: ['Alt+Shift+M'], run: measureToFile },
    { id: 'report-doubts', title: 'Doubts to CSV…', keys: ['Alt+Shift+Q'], run: reportDoubts },
  ]),
);
