import type { ReactElement } from 'react';
import { usePeople } from '../../state/speakers.ts';

/** The names that a field for a person suggests. */
export function PeopleList({ id }: { id: string }): ReactElement {
  const named = [...usePeople().values()].filter(({ row }) => !row.unnamed);
  return (
    <datalist id={id}>
      {named.map(({ row }) => (
        <option key={row.name} value={row.name} />
      ))}
    </datalist>
  );
}
