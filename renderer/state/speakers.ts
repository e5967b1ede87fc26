import { useMemo } from 'react';
import { speakersOfRecording } from '../../core/corpus/speaker-table.ts';
import { useProject } from './project.ts';

/** The speakers of the corpus in the order of their names, each with their number of recordings. */
export function useSpeakers(): Map<string, number> {
  const recordings = useProject((state) => state.recordings);
  const from = useProject((state) => state.settings.speakersFrom);
  return useMemo(() => {
    const all = [...recordings.values()].flatMap((recording) => speakersOfRecording(recording, from));
    const counts = Array.from(Map.groupBy(all, String), ([name, own]) => [name, own.length] as const);
    return new Map(counts.sort(([a], [b]) => a.localeCompare(b, undefined, { numeric: true })));
  }, [recordings, from]);
}
