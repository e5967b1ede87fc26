import type { Place } from '../../../core/corpus/masking/places.ts';
import { placesIn } from '../../../core/corpus/masking/places.ts';
import { secretsOf } from '../../../core/corpus/masking/secrets.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecordings } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { MaskChoice } from './copies.ts';
import { planCopy } from './copies.ts';

export { writeCopy } from './copies.ts';

export interface ListedPlace extends Place {
  recording: number;
  recordingName: string;
}

/** Each open project has this thread to itself, so a recording is read again only when it or the list has changed. */
let known = new Map<number, { version: string; places: Place[] }>();

/** Every place to be masked, by recording and time. */
export const listPlaces = onProject((project, _: undefined): ListedPlace[] => {
  const { secrets, wordTier, phoneTier } = readSettings(project);
  const [listed, earlier] = [secretsOf(secrets), known];
  known = new Map();
  return readRecordings(project)
    .filter(({ annotated }) => annotated)
    .flatMap(({ id, name, revision }) => {
      const version = JSON.stringify([revision, secrets, wordTier, phoneTier]);
      const old = earlier.get(id);
      const places =
        old?.version === version ? old.places : placesIn(readGrid(project, id), listed, { wordTier, phoneTier });
      known.set(id, { version, places });
      return places.map((place) => ({ ...place, recording: id, recordingName: name }));
    });
});

export const readCopy = onProject((project, { id, name, ...choice }: MaskChoice & { id: number; name: string }) =>
  planCopy(project, id, name, choice),
);
