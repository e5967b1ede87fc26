import { expect, it, vi } from 'vitest';
import { pathOfAddress } from '../../renderer/app/desktop.ts';
import { registerCommands } from '../../renderer/app/menus.ts';
import { POINTER_ACTIONS } from '../../renderer/editor/pointer-actions.ts';
import { CONTEXT_MENUS } from '../../renderer/state/commands/context-menus.ts';
import { keyOf } from '../../renderer/state/commands/keys.ts';
import { allCommands, allMenus, commandsNamed } from '../../renderer/state/commands/registry.ts';

registerCommands();

const pressed = (key: string, code: string, modifiers = {}) =>
  keyOf({ key, code, ctrlKey: false, metaKey: false, altKey: false, shiftKey: false, ...modifiers });

it('reads keys on any layout', () => {
  expect(pressed('z', 'KeyY', { ctrlKey: true })).toBe('Ctrl+Z');
  expect(pressed('я', 'KeyZ', { ctrlKey: true })).toBe('Ctrl+Z');
  expect(pressed('Dead', 'KeyN', { altKey: true })).toBe('Alt+N');
  expect(pressed('!', 'Digit1', { altKey: true, shiftKey: true })).toBe('Alt+Shift+1');
  expect(pressed('ArrowLeft', 'ArrowLeft', { metaKey: true })).toBe('Ctrl+Left');
});

it('leaves a Mac its Option characters', () => {
  vi.stubGlobal('navigator', { userAgent: 'Macintosh' });
  expect([
    pressed('ç', 'KeyC', { altKey: true }),
    pressed('ç', 'KeyC', { altKey: true, ctrlKey: true }),
    pressed('ArrowLeft', 'ArrowLeft', { altKey: true }),
  ]).toEqual(['ç', 'Alt+C', 'Alt+Left']);
  vi.unstubAllGlobals();
});

it('gives every command a key, and shares one only where the selection or the review decides', () => {
  const commands = allCommands();
  expect(new Set(commands.map(({ id }) => id)).size).toBe(commands.length);
  expect(commands.filter(({ keys }) => keys.length === 0)).toEqual([]);
  const keys = commands
    .filter(({ title }) => !/^In (review|Transcribe)/.test(title))
    .flatMap((command) => command.keys);
  expect(new Set(keys.filter((key, i) => keys.indexOf(key) !== i))).toEqual(new Set(['Enter', 'Delete']));
});

it('has a command for each entry of the right-click menus', () => {
  for (const groups of Object.values(CONTEXT_MENUS)) expect(commandsNamed(groups)).toHaveLength(groups.flat().length);
});

it('finds the path in a dropped address', () => {
  expect(pathOfAddress('# comment\r\nfile:///data/my%20corpus')).toBe('/data/my corpus');
  expect(pathOfAddress('file:///C:/data/a.wav')).toBe('C:/data/a.wav');
  expect(pathOfAddress('https://site.example/a.wav')).toBeUndefined();
});

it('has the same keys as the manual (`vitest -u` rewrites the page)', async () => {
  const table = (head: string, rows: string[][]) =>
    [`| Action | ${head} |`, '|---|---|', ...rows.map((row) => `| ${row.join(' | ')} |`)].join('\n');
  const sections = allMenus().map(({ title, commands }) => {
    const rows = commands.map((command) => [
      command.title.replace('…', ''),
      command.keys.map((key) => `\`${key}\``).join(' or '),
    ]);
    return `## ${title}\n\n${table('Keys', rows)}`;
  });
  const page = [
    '# Keys',
    [
      'Praat’s keys for playing, zooming, editing and querying work as in Praat 6.3, but `F6`, `F7`, `Ctrl+E` and `Ctrl+Shift+L` are Juncture’s own.',
      'On a Mac, Ctrl is ⌘, and Alt is ⌥, or ⌃⌥ with a character, since ⌥ alone types one.',
      'A browser keeps `Ctrl+N` for itself, so use `Alt+N` there.',
      'Letters always go into the selected label, so no command is a bare letter. `Space` plays until you have begun to type.',
      '`Tab` plays, so `F6` is the way out of the editor.',
      'Where two actions share a key, the selection decides: `Enter` accepts a selected boundary or interval, and otherwise adds a boundary.',
    ].join('\n'),
    `## Mouse and typing\n\n${table('How', POINTER_ACTIONS)}`,
    ...sections,
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/keys.md');
});
