import type { Bridge, MenuGroup } from '../api/types.ts';
import { useEditor } from '../editor/store.ts';
import { acceleratorOf } from '../state/commands/keys.ts';
import { allMenus, runCommand, watchCommands } from '../state/commands/registry.ts';
import { EDITOR_INPUT_ID } from '../state/shell.ts';
import { runsFromMenu } from './keyboard.ts';

/** The menu follows the page by this much, so that playing or dragging does not ask every command at each frame. */
const LAG_MS = 100;

function menuGroups(): MenuGroup[] {
  const runs = runsFromMenu();
  return allMenus().map(({ title, commands }) => ({
    title,
    entries: commands.map((command) => ({
      id: command.id,
      title: command.title,
      apart: command.apart,
      accelerator: acceleratorOf(command.keys[0]),
      isEnabled: runs(command),
      isOn: command.isOn?.(),
    })),
  }));
}

function followCommands(desktop: Bridge): void {
  let sent = '';
  let isDue = false;
  const send = (): void => {
    isDue = false;
    const groups = menuGroups();
    const text = JSON.stringify(groups);
    if (text !== sent) desktop.setMenu(groups);
    sent = text;
  };
  const sendSoon = (): void => {
    if (!isDue) setTimeout(send, LAG_MS);
    isDue = true;
  };
  watchCommands(sendSoon);
  for (const name of ['focusin', 'focusout', 'keyup', 'pointerup']) addEventListener(name, sendSoon, true);
  send();
}

/**
 * Alt, pressed and released by itself, moves the keyboard to the menu bar. Electron does not see the keys and clicks that
 * the page has taken in between, so after any of them it must not see the release either.
 */
function keepAltChords(): void {
  let isAlone = false;
  const accompany = (): void => {
    isAlone = false;
  };
  const onKeyDown = ({ key, repeat, shiftKey, ctrlKey, metaKey }: KeyboardEvent): void => {
    if (key !== 'Alt' || shiftKey || ctrlKey || metaKey) accompany();
    else if (!repeat) isAlone = true;
  };
  addEventListener('keydown', onKeyDown, true);
  for (const name of ['pointerdown', 'pointerup', 'wheel']) addEventListener(name, accompany, true);
  addEventListener('blur', accompany);
  addEventListener('keyup', (event) => event.key === 'Alt' && !isAlone && event.preventDefault(), true);
}

/** The system's Cut and Copy act on text. On a label that is selected but not being typed, they take the label. */
function copyLabelsAsText(): void {
  for (const name of ['cut', 'copy'] as const)
    addEventListener(name, ({ target }) => {
      if ((target as Element).id === EDITOR_INPUT_ID && !useEditor.getState().isTyping) runCommand(`${name}-labels`);
    });
}

/** Keeps Electron's menu greyed and ticked as the commands are, and out of the way of the page's keys. */
export function feedNativeMenu(desktop: Bridge): void {
  followCommands(desktop);
  keepAltChords();
  copyLabelsAsText();
}
