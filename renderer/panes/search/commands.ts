import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { useDisplay } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { showLeft } from '../../state/panes.ts';
import { pick } from '../../state/pick.ts';
import { hasProject, useProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
import { openTokens } from '../tokens/listing.ts';
import { asksAnything, currentQuery } from './form.ts';

const canUseHits = (): boolean => hasProject() && asksAnything(currentQuery());

export const searchCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'search',
      title: 'Search and replace',
      keys: ['Ctrl+Shift+F', 'Alt+Shift+2'],
      run: () => showLeft('search'),
    },
  ]),
);

export const hitTokensCommands: Command[] = anywhere(
  when(canUseHits, [
    {
      id: 'hits-tokens',
      title: 'The hits side by side',
      keys: ['Ctrl+Shift+F10'],
      run: () => openTokens({ of: 'hits', query: currentQuery() }, 'hits'),
    },
  ]),
);

async function listHits(): Promise<void> {
  const name = `${useProject.getState().name} hits.csv`;
  const path = await pick({ kind: 'save', title: 'List the hits', name, extensions: ['csv'] });
  if (path) await runJob('listHits', { path, query: currentQuery(), dialect: useDisplay.getState().dialect });
}

export const hitsCommands: Command[] = anywhere(
  when(canUseHits, [
    {
      id: 'save-hits',
      title: 'Save the hits as WAV and TextGrids…',
      keys: ['Ctrl+Shift+X'],
      run: () => showDialog({ name: 'clips', of: currentQuery() }),
    },
    { id: 'list-hits', title: 'Hits to CSV…', keys: ['Ctrl+Shift+Y'], run: listHits },
  ]),
);
