import type { ReactElement } from 'react';
import type { Choice, OptionInfo, OptionValue } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Field, NumberField, Select } from '../../controls/fields.tsx';
import { Fault } from '../../controls/layout.tsx';
import { useMethods } from '../../state/methods.ts';

function OptionField({
  info,
  value,
  onChange,
}: {
  info: OptionInfo;
  value: OptionValue;
  onChange(value: OptionValue): void;
}): ReactElement {
  const common = { label: info.title, hint: info.description };
  if (typeof value === 'boolean') return <Checkbox {...common} checked={value} onChange={onChange} />;
  if (typeof value === 'number') {
    return (
      <NumberField
        {...common}
        value={value}
        min={info.minimum}
        max={info.maximum}
        step={info.type === 'integer' ? 1 : undefined}
        onChange={onChange}
      />
    );
  }
  return (
    <Field {...common}>
      <Select value={value} options={(info.enum ?? []).map((name) => [name, name])} onChange={onChange} />
    </Field>
  );
}

/** A method and its options. The form is made from the method's own schema. */
export function MethodForm({ choice, onChange }: { choice: Choice; onChange(choice: Choice): void }): ReactElement {
  const { value: methods, error } = useMethods();
  const method = methods?.find(({ name }) => name === choice.method);
  const options = Object.entries(method?.options ?? {});
  const fields = options.map(([name, info]) => (
    <OptionField
      key={`${choice.method} ${name}`}
      info={info}
      value={choice.options[name] ?? info.default}
      onChange={(value) => onChange({ ...choice, options: { ...choice.options, [name]: value } })}
    />
  ));
  return (
    <>
      <Field label="Method">
        <Select
          value={choice.method}
          options={methods?.map(({ name, title }) => [name, title]) ?? [[choice.method, choice.method]]}
          onChange={(name) => onChange({ method: name, options: {}, threshold: null })}
        />
      </Field>
      <p className="muted description">{method?.description}</p>
      <Fault error={error} />
      {options.length === 1 && (
        <div className="line">
          {fields}
          <span className="muted">{options[0][1].description}</span>
        </div>
      )}
      <details>
        <summary>Advanced</summary>
        <div className="line">
          <Button onPress={() => onChange({ ...choice, options: {}, threshold: null })}>Tuned values</Button>
          {Object.keys(method?.paper ?? {}).length > 0 && (
            <Button onPress={() => onChange({ ...choice, options: method?.paper ?? {}, threshold: null })}>
              Paper preset
            </Button>
          )}
        </div>
        <div className="options">
          <Field
            label="Least confidence"
            hint="Candidates with at least this confidence are proposed. If you leave it empty, the method decides."
          >
            <input
              type="number"
              min={0.01}
              max={0.99}
              step="any"
              placeholder="auto"
              value={choice.threshold ?? ''}
              onChange={({ target }) =>
                onChange({ ...choice, threshold: target.value === '' ? null : target.valueAsNumber })
              }
            />
          </Field>
          {options.length > 1 && fields}
        </div>
      </details>
    </>
  );
}
