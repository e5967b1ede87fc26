import type { ReactElement } from 'react';
import { Field, Select } from '../controls/fields.tsx';
import { setDisplay, useDisplay } from './display.ts';

export function DialectField(): ReactElement {
  return (
    <Field label="Tables for" hint="Which program reads the CSV files of measurements, hits, doubts and speakers">
      <Select
        value={useDisplay((display) => display.dialect)}
        options={[
          ['excel', 'Excel'],
          ['plain', 'R or Python'],
        ]}
        onChange={(dialect) => setDisplay({ dialect })}
      />
    </Field>
  );
}
