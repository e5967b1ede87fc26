import {
  type ComponentProps,
  type ReactElement,
  type ReactNode,
  use,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { Host } from './host.ts';

const SAVE_AFTER_MS = 700;

export function Field({ label, hint, children }: { label: string; hint?: string; children: ReactNode }): ReactElement {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child
    <label className="field" title={hint}>
      <span>{label}</span>
      {children}
    </label>
  );
}

interface SelectProps<Value extends string> extends Omit<ComponentProps<'select'>, 'value' | 'onChange'> {
  value: Value;
  /** Each value with its title. */
  options: readonly (readonly [Value, string])[];
  onChange(value: Value): void;
}

export function Select<Value extends string>({ options, onChange, ...rest }: SelectProps<Value>): ReactElement {
  return (
    <select {...rest} onChange={(event) => onChange(event.target.value as Value)}>
      {options.map(([value, title]) => (
        <option key={value} value={value}>
          {title}
        </option>
      ))}
    </select>
  );
}

interface RadiosProps {
  label: string;
  options: readonly (readonly [string, string])[];
  value?: string;
  onChange(value: string): void;
}

/** While none is chosen, its form is not submitted, and the keys go here instead. */
export function Radios({ label, options, value, onChange }: RadiosProps): ReactElement {
  return (
    <div className="field" role="radiogroup" aria-label={label}>
      <span>{label}</span>
      <div>
        {options.map(([each, title]) => (
          <label key={each} className="check">
            <input type="radio" name={label} required checked={each === value} onChange={() => onChange(each)} />
            {title}
          </label>
        ))}
      </div>
    </div>
  );
}

export function Checkbox({
  label,
  hint,
  checked,
  onChange,
}: {
  label: string;
  hint?: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): ReactElement {
  return (
    <label className="check" title={hint}>
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}

interface NumberProps {
  label: string;
  hint?: string;
  value: number;
  min?: number;
  max?: number;
  step?: number;
  onChange(value: number): void;
}

/** Passes on only numbers within its range, and shows the last good one again when it is left. */
export function NumberField({ label, hint, value, min, max, step, onChange }: NumberProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  return (
    <Field label={label} hint={[hint, min === undefined ? '' : `From ${min} to ${max}.`].join(' ').trim()}>
      <input
        type="number"
        value={typed ?? value}
        min={min}
        max={max}
        step={step ?? 'any'}
        onBlur={() => setTyped(undefined)}
        onChange={({ target }) => {
          setTyped(target.value);
          if (target.value !== '' && target.validity.valid) onChange(target.valueAsNumber);
        }}
      />
    </Field>
  );
}

interface SavedTextProps extends Omit<ComponentProps<'textarea'>, 'value'> {
  value: string;
  /** `was` is the text that the typing began from. */
  onSave(text: string, was: string): void;
}

/** A text that saves itself at each pause in the typing. */
export function SavedText({ value, onSave, ...rest }: SavedTextProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  const { holdDraft, releaseDraft } = use(Host);
  const draft = useRef<{ save(): void; was: string; timer: ReturnType<typeof setTimeout> }>(undefined);
  const flush = useMemo(() => {
    const send = (): void => {
      clearTimeout(draft.current?.timer);
      draft.current?.save();
      draft.current = undefined;
      setTyped(undefined);
      releaseDraft(send);
    };
    return send;
  }, [releaseDraft]);
  useEffect(() => flush, [flush]);
  return (
    <textarea
      spellCheck={false}
      dir="auto"
      {...rest}
      value={typed ?? value}
      onBlur={flush}
      onChange={({ target: { value: text } }) => {
        const was = draft.current?.was ?? value;
        clearTimeout(draft.current?.timer);
        draft.current = { was, save: () => onSave(text, was), timer: setTimeout(flush, SAVE_AFTER_MS) };
        setTyped(text);
        holdDraft(flush);
      }}
    />
  );
}
