import { useMemo } from 'react';
import { type Person, peopleOf } from '../../core/corpus/people.ts';
import { useProject } from './project.ts';

/** The people of the corpus by their names, as the table of speakers lists them. */
export function usePeople(): Map<string, Person> {
  const recordings = useProject((state) => state.recordings);
  const settings = useProject((state) => state.settings);
  return useMemo(() => peopleOf(settings, recordings.values()), [recordings, settings]);
}
