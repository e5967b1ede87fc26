import { basename } from 'node:path';
import type { Change } from '../../../core/annotation/change.ts';
import { extentOf, importTiers, misfitOf, reimportTier } from '../../../core/annotation/exchange.ts';
import type { Grid, Span, Tier } from '../../../core/annotation/tier.ts';
import { makeTier, nextPosition, removeTier } from '../../../core/annotation/tier-edits.ts';
import { unpack } from '../../workers/packed.ts';
import type { AnnotationFile } from './import-annotation.task.ts';

export interface Incoming {
  /** The time that the files and the audio cover. */
  extent: Span;
  /** Of the files that reach well beyond the audio. */
  misfits: string[];
  /** The changes that bring the tiers in. Each takes the place of a tier of its name that the labeller had before. */
  into(grid: Grid, labeller: string | null): { changes: Change[]; warnings: string[] };
}

function replacing(old: Tier[], tier: Tier): Change[] {
  const index = old.findIndex(({ name }) => name === tier.name);
  const [replaced] = index < 0 ? [] : old.splice(index, 1);
  if (replaced?.kind === tier.kind) return reimportTier(replaced, tier.marks);
  return [
    ...(replaced ? removeTier(replaced) : []),
    ...makeTier({ ...tier, position: replaced?.position ?? tier.position }),
  ];
}

/** Annotation files that are on their way into a recording of the given duration. */
export function incoming(files: readonly AnnotationFile[], duration: number): Incoming {
  const annotations = files.map((file) => unpack(file.annotation));
  const named = (i: number, warning: string): string => `${basename(files[i].path)}: ${warning}`;
  return {
    extent: extentOf(annotations, duration),
    misfits: annotations.flatMap((annotation, i) => {
      const misfit = misfitOf(annotation, duration);
      return misfit ? named(i, misfit) : [];
    }),
    into(grid, labeller): ReturnType<Incoming['into']> {
      const old = grid.tiers.filter((tier) => tier.labeller === labeller);
      let position = nextPosition(grid);
      const warnings: string[] = [];
      const changes = annotations.flatMap((annotation, i) => {
        const imported = importTiers(annotation, grid, position);
        position += imported.tiers.length;
        warnings.push(...files[i].warnings, ...imported.warnings.map((warning) => named(i, warning)));
        return imported.tiers.flatMap((tier) => replacing(old, { ...tier, labeller }));
      });
      return { changes, warnings };
    },
  };
}
