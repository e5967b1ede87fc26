import { type ComponentProps, type ReactElement, use } from 'react';
import { Host } from './host.ts';

export interface ButtonProps extends Omit<ComponentProps<'button'>, 'onClick'> {
  onPress?(): unknown;
  look?: 'primary' | 'quiet';
  /** Whether each of several quick clicks presses it. Otherwise a double click presses it once. */
  repeats?: boolean;
}

/** A click leaves the keys where they were, so the editor keeps them. */
export function Button({ onPress, look, repeats, className = '', ...rest }: ButtonProps): ReactElement {
  const { attempt } = use(Host);
  return (
    <button
      type="button"
      className={`button ${look ?? ''} ${className}`}
      data-repeats={repeats || undefined}
      onMouseDown={(event) => event.preventDefault()}
      onClick={onPress && (() => attempt(onPress))}
      {...rest}
    />
  );
}
