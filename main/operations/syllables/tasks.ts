import { applyAlignment } from '../../../core/annotation/aligned.ts';
import type { Annotation, IntervalTier } from '../../../core/annotation/annotation.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { alterTier, ensureTier } from '../../../core/annotation/tier-edits.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, pack, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { type SyllableInput, syllableTiers } from './tiers.ts';

export const readPhones = onProject((project, recording: number) => ({
  revision: readRecording(project, recording).revision,
  phoneTier: readSettings(project).phoneTier,
  annotation: pack(annotationOf(readGrid(project, recording))),
}));

export async function findSyllables({
  annotation,
  ...input
}: SyllableInput & { annotation: Packed<Annotation> }): Promise<Packed<IntervalTier[]>> {
  return pack(await syllableTiers(unpack(annotation), input));
}

interface StoreInput {
  assignment: Assignment;
  revision: number;
  tiers: Packed<IntervalTier[]>;
}

/** A syllable's edges are its phones', which Review asks about, so they count as sure. */
export const storeSyllables = onProject((project, { assignment, revision, tiers }: StoreInput) =>
  commitAutomatic(project, assignment, (grid, recording) => {
    if (recording.revision !== revision) return 'overtaken';
    const changes: Change[] = [];
    const lapsed = unpack(tiers).flatMap(({ name, items: intervals }) => {
      const { tier, changes: made } = ensureTier(applyChanges(grid, changes), name);
      const applied = applyAlignment(grid, tier, grid, { intervals, confidenceAt: () => 1, method: 'syllables' });
      changes.push(...made, ...(tier.role ? [] : alterTier(tier, { role: 'other' })), ...applied.changes);
      return applied.lapsed;
    });
    return { changes, lapsed };
  }),
);
