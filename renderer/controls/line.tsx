import type { ComponentProps, ReactElement } from 'react';

interface LineProps extends Omit<ComponentProps<'input'>, 'value'> {
  value: string;
  label: string;
  onDone(text: string): void;
}

/** A one-line field that takes effect when it is left, or on Enter. What it may not hold is pointed out instead. */
export function Line({ value, label, onDone, ...rest }: LineProps): ReactElement {
  return (
    <input
      key={value}
      className="ipa"
      aria-label={label}
      defaultValue={value}
      spellCheck={false}
      {...rest}
      onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.reportValidity() && event.currentTarget.blur()}
      onBlur={({ target }) => {
        if (!target.validity.valid) target.value = value;
        else if (target.value.trim() !== value) onDone(target.value.trim());
      }}
    />
  );
}
