import type { ReactElement } from 'react';
import { NUMBER_OPTIONS } from '../../../core/options.ts';
import { Field, Select } from '../../controls/fields.tsx';
import { useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';

const BY_CHANNEL = '';
const COUNTS = Array.from({ length: NUMBER_OPTIONS.speakerCount.max }, (_, index) => String(index + 1));
const OPTIONS: [string, string][] = [
  [BY_CHANNEL, 'One on each channel'],
  ['auto', 'Guess their number'],
  ...COUNTS.map((count): [string, string] => [count, count]),
];

export function SpeakerCountField(): ReactElement {
  const count = useProject((state) => state.settings.speakerCount);
  const choose = (value: string): unknown =>
    saveSettings({ speakerCount: value === BY_CHANNEL ? null : value === 'auto' ? value : Number(value) });
  return (
    <Field
      label="Speakers"
      hint="People who share a microphone are told apart by voice. Give their number if you know it."
    >
      <Select value={String(count ?? BY_CHANNEL)} options={OPTIONS} onChange={choose} />
    </Field>
  );
}
