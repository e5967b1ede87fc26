import type { LucideIcon } from 'lucide-react';
import { type ComponentProps, type ReactElement, type ReactNode, useSyncExternalStore } from 'react';
import { isEnabled } from '../commands/command.ts';
import { commandNamed, hintOf, runCommand } from '../commands/dispatch.ts';
import { keyTitle } from '../commands/keys.ts';
import { useEditor } from '../editor/store.ts';
import { useComparing } from '../labellers/differences.ts';
import { useProject } from '../project/store.ts';
import { useReview } from '../review/queue.ts';
import { useDisplay } from '../shell/display.ts';
import { attempt } from '../shell/notices.ts';

interface ButtonProps extends Omit<ComponentProps<'button'>, 'onClick'> {
  onPress?(): unknown;
  look?: 'primary' | 'quiet';
}

/** A click leaves the keys where they were, so the editor keeps them. */
export function Button({ onPress, look, className = '', ...rest }: ButtonProps): ReactElement {
  return (
    <button
      type="button"
      className={`button ${look ?? ''} ${className}`}
      onMouseDown={(event) => event.preventDefault()}
      onClick={onPress && (() => attempt(onPress))}
      {...rest}
    />
  );
}

function subscribe(listener: () => void): () => void {
  const stops = [useEditor, useProject, useDisplay, useReview, useComparing].map((store) => store.subscribe(listener));
  return () => {
    for (const stop of stops) stop();
  };
}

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
  const enabled = useSyncExternalStore(subscribe, () => isEnabled(command));
  const isOn = useSyncExternalStore(subscribe, () => command.isOn?.());
  return (
    <Button
      look={look}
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
