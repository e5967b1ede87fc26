import type { LucideIcon } from 'lucide-react';
import { type ReactElement, type ReactNode, useSyncExternalStore } from 'react';
import { Button, type ButtonProps } from '../../controls/buttons.tsx';
import { isEnabled } from './command.ts';
import { keyTitle } from './keys.ts';
import { commandNamed, hintOf, runCommand, watchCommands } from './registry.ts';

interface CommandButtonProps {
  id: string;
  icon?: LucideIcon;
  look?: ButtonProps['look'];
  /** Whether to print the key on the button. */
  showKey?: boolean;
  children?: ReactNode;
}

export function CommandButton({ id, icon: Icon, look, showKey, children }: CommandButtonProps): ReactElement {
  const command = commandNamed(id);
  const enabled = useSyncExternalStore(watchCommands, () => isEnabled(command));
  const isOn = useSyncExternalStore(watchCommands, () => command.isOn?.());
  return (
    <Button
      look={look}
      repeats={command.repeats}
      title={hintOf(id)}
      aria-label={children ? undefined : command.title}
      aria-pressed={isOn}
      disabled={!enabled}
      onPress={() => runCommand(id)}
    >
      {Icon && <Icon size={15} aria-hidden />}
      {children}
      {showKey && <Key id={id} />}
    </Button>
  );
}

export function Key({ id }: { id: string }): ReactElement {
  return <kbd>{keyTitle(commandNamed(id).keys[0])}</kbd>;
}
