import type { ReactElement } from 'react';
import { Select } from '../controls/fields.tsx';
import { usePeople } from './speakers.ts';

/** A choice of one person or all, which a corpus without speakers does not show. */
export function SpeakerSelect({
  value,
  onChange,
}: {
  value: string;
  onChange(speaker: string): void;
}): ReactElement | null {
  const speaking = [...usePeople().values()].filter(({ recordings }) => recordings.size > 0);
  const names = [...new Set([...speaking.map(({ row }) => row.name), value])].filter(Boolean);
  if (names.length === 0) return null;
  return (
    <Select
      aria-label="Speaker"
      value={value}
      options={[['', 'All speakers'], ...names.map((name) => [name, name] as const)]}
      onChange={onChange}
    />
  );
}
