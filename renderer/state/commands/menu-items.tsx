import { Check } from 'lucide-react';
import { type ComponentType, type ReactElement, type ReactNode, useSyncExternalStore } from 'react';
import { focusEditor } from '../shell.ts';
import { type Command, isEnabled } from './command.ts';
import { keyTitle } from './keys.ts';
import { runCommand, watchCommands } from './registry.ts';

/** The item of whichever kind of menu it is. */
type Item = ComponentType<{ className: string; disabled: boolean; onSelect(): void; children: ReactNode }>;

export function Tick({ isOn }: { isOn?: boolean }): ReactElement {
  return <span className="tick">{isOn && <Check size={13} aria-label="on" />}</span>;
}

/** Drawn when its menu opens, so that it shows what is enabled just then. */
export function MenuItems({ commands, as: Entry }: { commands: readonly Command[]; as: Item }): ReactElement[] {
  // What it is about may still be on its way, as a recording is that was right-clicked.
  useSyncExternalStore(watchCommands, () => commands.map(isEnabled).join());
  return commands.map((command) => (
    <Entry
      key={command.id}
      className={`menu-item ${command.apart ? 'apart' : ''}`}
      disabled={!isEnabled(command)}
      onSelect={() => setTimeout(runCommand, 0, command.id)}
    >
      <Tick isOn={command.isOn?.()} />
      {command.title}
      <kbd>{keyTitle(command.keys[0])}</kbd>
    </Entry>
  ));
}

/** A menu that closes hands the keys to the editor, unless its command has taken them. */
export function onMenuClosed(event: Event): void {
  event.preventDefault();
  if (document.activeElement === document.body) focusEditor();
}
