import { useMemo } from 'react';
import { isCode, type Person, peopleOf } from '../../core/corpus/people.ts';
import type { Settings } from '../api/types.ts';
import { useProject } from './project.ts';

/** The people of the corpus by their names, as the table of speakers lists them. */
export function usePeople(): Map<string, Person> {
  const recordings = useProject((state) => state.recordings);
  const settings = useProject((state) => state.settings);
  return useMemo(() => peopleOf(settings, recordings.values()), [recordings, settings]);
}

/** Changes whenever a speaker becomes another person, which no recording's revision shows. */
export function whoIsWho({ speakers, speakersFrom, sameSpeakers }: Settings): string {
  const named = speakers.flatMap(({ name, aliases = [], unnamed }) =>
    !unnamed && (aliases.length > 0 || isCode(name)) ? { name, aliases } : [],
  );
  return JSON.stringify([speakersFrom, sameSpeakers, named]);
}

export function useWhoIsWho(): string {
  const settings = useProject((state) => state.settings);
  return useMemo(() => whoIsWho(settings), [settings]);
}
