import { type ComponentProps, type ReactElement, use } from 'react';
import { Host } from './host.ts';

export interface ButtonProps extends Omit<ComponentProps<'button'>, 'onClick'> {
  onPress?(): unknown;
  look?: 'primary' | 'quiet';
}

/** A click leaves the keys where they were, so the editor keeps them. */
export function Button({ onPress, look, className = '', ...rest }: ButtonProps): ReactElement {
  const { attempt } = use(Host);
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
