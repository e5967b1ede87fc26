import { bridge } from '../api/client.ts';
import { anywhere, type Command, repeating } from '../state/commands/command.ts';
import { showDialog } from '../state/shell.ts';

const desktopOnly = (commands: Command[]): Command[] =>
  commands.map((command) => ({ ...command, isDesktopOnly: true }));

export const interfaceCommands: Command[] = desktopOnly(
  anywhere(
    repeating([
      {
        id: 'larger',
        title: 'Larger interface',
        keys: ['Ctrl+=', 'Ctrl+PageUp'],
        run: () => bridge()?.zoom('larger'),
        apart: true,
      },
      {
        id: 'smaller',
        title: 'Smaller interface',
        keys: ['Ctrl+-', 'Ctrl+PageDown'],
        run: () => bridge()?.zoom('smaller'),
      },
      { id: 'usual-size', title: 'Interface at its usual size', keys: ['Alt+0'], run: () => bridge()?.zoom('usual') },
    ]),
  ),
);

function showManual(page: string): void {
  open(`/manual-${page}.html`, '_blank', 'noopener');
}

export const helpCommands: Command[] = anywhere([
  { id: 'palette', title: 'Command palette…', keys: ['Ctrl+K'], run: () => showDialog({ name: 'palette' }) },
  { id: 'shortcuts', title: 'Keyboard shortcuts', keys: ['Ctrl+/'], run: () => showDialog({ name: 'shortcuts' }) },
  { id: 'manual', title: 'Manual', keys: ['Shift+F1'], run: () => showManual('guide'), apart: true },
  { id: 'about', title: 'About Juncture', keys: ['Ctrl+Shift+F1'], run: () => showManual('about') },
  ...desktopOnly([
    { id: 'show-log', title: 'Show log', keys: ['Ctrl+Shift+J'], run: () => bridge()?.showLog(), apart: true },
  ]),
]);
