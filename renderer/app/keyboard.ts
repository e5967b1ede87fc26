import { useEditor } from '../editor/store.ts';
import { stopTyping } from '../editor/typing.ts';
import { type Command, isEnabled } from '../state/commands/command.ts';
import { editsText, keyOf } from '../state/commands/keys.ts';
import { allCommands, commandNamed, runCommand } from '../state/commands/registry.ts';
import { notify } from '../state/notices.ts';
import { EDITOR_INPUT_ID, useShell } from '../state/shell.ts';
import { lastOwnStep } from '../state/undo.ts';

const isTextField = (element: Element | null): boolean =>
  element?.matches(
    `textarea:not(#${EDITOR_INPUT_ID}), select, input:not([type=checkbox], [type=radio], [type=range])`,
  ) ?? false;

const isChord = (key: string): boolean => /^(Ctrl|Alt)\+|^F\d/.test(key);

/** The window's last step of undo at the time that a field was last entered or typed in. */
let stepAtTyping: string | undefined;

/** A field has its own undo, until something is done to the project from within it, as by a button beside it. One whose typing is a step of the project's has none. */
const hasOwnUndo = (target: Element): boolean =>
  isTextField(target) && !target.matches('select, [data-undoes-project]') && stepAtTyping === lastOwnStep();

/** A dialog cannot cover Electron's menu as it does the page's. */
const hasDialog = (): boolean => document.querySelector('.modal') !== null;

/** Gives a test of whether a command would do anything now, if it were chosen in Electron's menu. */
export function runsFromMenu(): (command: Command) => boolean {
  const [isInText, isCovered] = [isTextField(document.activeElement), hasDialog()];
  return (command) => (command.isUndo && isInText) || (!isCovered && isEnabled(command));
}

/** Runs a command from Electron's menu. In a text field, undo and redo are what their keys would be there. */
export function runFromMenu(id: string): void {
  const target = document.activeElement ?? document.body;
  const { isUndo, keys } = commandNamed(id);
  if (isUndo && isTextField(target)) {
    const command = commandsFor(keys[0], target).find(isEnabled);
    if (command) runCommand(command.id);
    else document.execCommand(id);
  } else if (hasDialog()) notify('Close the dialog first.');
  else runCommand(id);
}

/** Whether a key pressed on `target` is meant for this command. */
function reaches(command: Command, key: string, target: Element): boolean {
  if (target.closest('[role=dialog], [role=menu]')) return command.id === 'xsampa' && target.matches('[data-phones]');
  if (command.field !== undefined) return target.id === command.field;
  // Elsewhere, the keys of the clipboard are for whatever text is selected.
  if (/^Ctrl\+[CXV]$/.test(key) && target.id !== EDITOR_INPUT_ID) return false;
  if (target.id === EDITOR_INPUT_ID) return !(useEditor.getState().isTyping && editsText(key));
  if (command.isUndo) return !hasOwnUndo(target);
  if (isTextField(target)) return (command.global ?? false) && !editsText(key);
  return command.global || (useShell.getState().centre === 'editor' && (isChord(key) || target === document.body));
}

function commandsFor(key: string, target: Element): Command[] {
  return allCommands().filter((command) => command.keys.includes(key) && reaches(command, key, target));
}

/** These go on under a label that is being typed; any other key ends it. */
const KEEP_TYPING = /^(play|xsampa|ipa|finish-label|zoom|get-|slice)/;

function onKeyDown(event: KeyboardEvent): void {
  const target = event.target as Element;
  const isComposing = event.isComposing || event.key === 'Process';
  if (isComposing || event.defaultPrevented) return;
  const key = keyOf(event);
  const wanted = commandsFor(key, target);
  const command = wanted.find(isEnabled);
  if (wanted.some(({ isNative }) => isNative)) return;
  // A chord of ours must not fall through to the browser, where Alt+Left would leave the page and F5 reload it.
  if (command || (wanted.length > 0 && isChord(key))) event.preventDefault();
  if (!command || (event.repeat && !command.repeats)) return;
  if (useEditor.getState().isTyping && !KEEP_TYPING.test(command.id)) stopTyping();
  runCommand(command.id);
}

export function followKeys(): void {
  addEventListener('keydown', onKeyDown);
  for (const name of ['focusin', 'input'])
    addEventListener(name, () => {
      stepAtTyping = lastOwnStep();
    });
}
