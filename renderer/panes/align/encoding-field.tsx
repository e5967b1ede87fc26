import type { ReactElement } from 'react';
import { CODE_PAGES } from '../../../core/formats/code-pages.ts';
import { Field, Select } from '../../controls/fields.tsx';
import { useProject } from '../../state/project.ts';
import { readTextAs } from './actions.ts';

const OPTIONS = CODE_PAGES.flatMap(({ name, encodings }) =>
  encodings.map((encoding): [string, string] => [encoding, `${name} (${encoding})`]),
);

export function EncodingField(): ReactElement {
  const { encoding } = useProject((state) => state.settings);
  const isListed = encoding === '' || OPTIONS.some(([name]) => name === encoding);
  return (
    <Field
      label="Encoding"
      hint="This is the encoding of text files that are not Unicode. By default it is the usual one for the language. If you change it, transcripts that you have not edited are read again."
    >
      <Select
        value={encoding}
        options={[['', 'Automatic'], ...OPTIONS, ...(isListed ? [] : [[encoding, encoding] as const])]}
        onChange={(chosen) => readTextAs({ encoding: chosen })}
      />
    </Field>
  );
}
