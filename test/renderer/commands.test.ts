import { expect, it, vi } from 'vitest';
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

/** `key code keyCode` of each key that matters, then what it types with Shift; as Windows numbers them. */
const LAYOUTS = {
  US: ', Comma 188 <|. Period 190 >|/ Slash 191 ?|- Minus 189 _|= Equal 187 +|[ BracketLeft 219 {|] BracketRight 221 }',
  German:
    ', Comma 188 ;|. Period 190 :|- Slash 189 _|+ BracketRight 187 *|ß Minus 219 ?|ü BracketLeft 186 Ü|7 Digit7 55 /|0 Digit0 48 =',
  French:
    ', KeyM 188 ?|; Comma 190 .|: Period 191 /|= Equal 187 +|- Digit6 54 6|) Minus 219 °|& Digit1 49 1|$ BracketRight 186 £',
  Dvorak:
    ', KeyW 188 <|. KeyE 190 >|/ BracketLeft 191 ?|- Quote 189 _|= BracketRight 187 +|[ Minus 219 {|] Equal 221 }|w Comma 87 W',
  Russian:
    'б Comma 188 Б|ю Period 190 Ю|. Slash 191 ,|\\ Backslash 220 /|- Minus 189 _|= Equal 187 +|х BracketLeft 219 Х|ъ BracketRight 221 Ъ',
};

/** What each chord on a layout's keys is read as, by the chord with the key's own character. */
function chordsOf(layout: keyof typeof LAYOUTS) {
  const chords = LAYOUTS[layout].split('|').flatMap((entry) => {
    const [plain, code, keyCode, shifted] = entry.split(' ');
    return ['Ctrl+', 'Alt+', 'Ctrl+Shift+', 'Alt+Shift+'].map((held) => {
      const [ctrlKey, altKey, shiftKey] = ['Ctrl', 'Alt', 'Shift'].map((name) => held.includes(name));
      return [
        held + plain,
        pressed(shiftKey ? shifted : plain, code, { keyCode: Number(keyCode), ctrlKey, altKey, shiftKey }),
      ];
    });
  });
  return Object.fromEntries(chords);
}

it('reads signs as the layout has them', () => {
  for (const layout of ['US', 'Dvorak'] as const) {
    const signs = Object.entries(chordsOf(layout)).filter(([chord]) =>
      /^(Ctrl|Alt)\+[^w]$|^Alt\+Shift\+[-=,.]$/.test(chord),
    );
    expect(signs.map(([, read]) => read)).toEqual(signs.map(([chord]) => chord));
  }
  expect(chordsOf('German')).toMatchObject({
    'Alt+-': 'Alt+-',
    'Alt++': 'Alt+=',
    'Alt+ß': 'Alt+ß',
    'Alt+ü': 'Alt+ü',
    'Ctrl+-': 'Ctrl+-',
    'Ctrl+Shift+7': 'Ctrl+/',
    'Alt+Shift+7': 'Alt+Shift+7',
    'Alt+Shift+,': 'Alt+Shift+,',
  });
  expect(chordsOf('French')).toMatchObject({
    'Ctrl+,': 'Ctrl+,',
    'Ctrl+Shift+;': 'Ctrl+.',
    'Alt+-': 'Alt+-',
    'Alt+)': 'Alt+)',
    'Ctrl+&': 'Ctrl+1',
    'Ctrl+Shift+&': 'Ctrl+1',
    'Alt+Shift+-': 'Alt+Shift+6',
  });
});

it.each(Object.keys(LAYOUTS))('has a key for every command on the %s layout', (layout) => {
  const typable = new Set(Object.values(chordsOf(layout)));
  const isDead = (key: string) => /\+[^A-Z\d]$/i.test(key) && !typable.has(key);
  expect(allCommands().filter(({ keys }) => keys.every(isDead))).toEqual([]);
});

it('leaves AltGr its characters', () => {
  const altGraph = { getModifierState: (name: string) => name === 'AltGraph' };
  const keys = allCommands().flatMap((command) => command.keys);
  for (const held of [{}, { ctrlKey: true, altKey: true }])
    expect(keys).not.toContain(pressed('[', 'Digit8', { ...altGraph, ...held }));
  expect(pressed('[', 'Digit8', { ...altGraph, ctrlKey: true })).toBe('Ctrl+[');
});

it("reads a Mac's Option as Alt, even where Firefox calls it AltGraph, and on any layout", () => {
  vi.stubGlobal('navigator', { userAgent: 'Macintosh' });
  const option = { altKey: true, getModifierState: (name: string) => name === 'AltGraph' };
  expect([
    pressed('ArrowLeft', 'ArrowLeft', option),
    pressed('≤', 'KeyW', { ...option, ctrlKey: true, keyCode: 188 }),
    pressed('@', 'KeyL', { ...option, ctrlKey: true, keyCode: 76 }),
    pressed('¥', 'KeyZ', { ...option, ctrlKey: true, keyCode: 89 }),
    pressed('f', 'KeyF', { ctrlKey: true, metaKey: true }),
  ]).toEqual(['Alt+Left', 'Alt+,', 'Alt+L', 'Alt+Y', 'Ctrl+Meta+F']);
  vi.unstubAllGlobals();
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
    .filter(({ title }) => !/^In (review|Transcribe|Tokens)/.test(title))
    .flatMap((command) => command.keys);
  expect(new Set(keys.filter((key, i) => keys.indexOf(key) !== i))).toEqual(new Set(['Enter', 'Delete']));
});

it('has a command for each entry of the right-click menus', () => {
  for (const groups of Object.values(CONTEXT_MENUS)) expect(commandsNamed(groups)).toHaveLength(groups.flat().length);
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
      'Letters and signs count as your layout types them, with Shift if they need it, and `+` does for `=`. The top row counts as its digits with Ctrl and with Alt+Shift.',
      'Where a layout has no way to press a key, as German and French have none for `Alt+[`, use the other that is listed.',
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
