import { useEditor } from '../editor/store.ts';
import { stopTyping } from '../editor/typing.ts';
import { type Command, isEnabled } from '../state/commands/command.ts';
import { editsText, keyOf } from '../state/commands/keys.ts';
import { allCommands, runCommand } from '../state/commands/registry.ts';
import { notify } from '../state/notices.ts';
import { EDITOR_INPUT_ID, useShell } from '../state/shell.ts';

const isTextField = (element: Element | null): boolean =>
  element?.matches(
    `textarea:not(#${EDITOR_INPUT_ID}), select, input:not([type=checkbox], [type=radio], [type=range])`,
  ) ?? false;

const isChord = (key: string): boolean => /^(Ctrl|Alt)\+|^F\d/.test(key);

/** Runs a command from Electron's menu. In a text field, undo and redo are the field's own. */
export function runFromMenu(id: string): void {
  if (['undo', 'redo'].includes(id) && isTextField(document.activeElement)) document.execCommand(id);
  // A dialog cannot cover that menu as it does the page's.
  else if (document.querySelector('.modal')) notify('Close the dialog first.');
  else runCommand(id);
}

/** Whether a key pressed on `target` is meant for this command. */
function reaches(command: Command, key: string, target: Element): boolean {
  if (target.closest('[role=dialog], [role=menu]')) return command.id === 'xsampa' && target.matches('[data-phones]');
  if (command.field !== undefined) return target.id === command.field;
  // Elsewhere, the keys of the clipboard are for whatever text is selected.
  if (/^Ctrl\+[CXV]$/.test(key) && target.id !== EDITOR_INPUT_ID) return false;
  if (target.id === EDITOR_INPUT_ID) return !(useEditor.getState().isTyping && editsText(key));
  const { centre } = useShell.getState();
  // A list of choices has no undo of its own.
  if (centre === command.alsoIn && target.matches('select')) return true;
  if (isTextField(target)) return (command.global ?? false) && !editsText(key);
  return command.global || (['editor', command.alsoIn].includes(centre) && (isChord(key) || target === document.body));
}

/** These go on under a label that is being typed; any other key ends it. */
const KEEP_TYPING = /^(play|xsampa|ipa|finish-label|zoom|get-|slice)/;

export function onKeyDown(event: KeyboardEvent): void {
  const target = event.target as Element;
  const isComposing = event.isComposing || event.key === 'Process';
  if (isComposing || event.defaultPrevented) return;
  const key = keyOf(event);
  const wanted = allCommands().filter((each) => each.keys.includes(key) && reaches(each, key, target));
  const command = wanted.find(isEnabled);
  if (wanted.some(({ isNative }) => isNative)) return;
  // A chord of ours must not fall through to the browser, where Alt+Left would leave the page and F5 reload it.
  if (command || (wanted.length > 0 && isChord(key))) event.preventDefault();
  if (!command) return;
  if (useEditor.getState().isTyping && !KEEP_TYPING.test(command.id)) stopTyping();
  runCommand(command.id);
}
