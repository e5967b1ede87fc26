import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { tiersCalled } from '../../../core/annotation/speakers.ts';
import { readGrid } from '../../project/grids.ts';
import { onProject } from '../../workspace/on-project.ts';
import { planOfStretches } from './plan-stretches.ts';

/** Each speaker's tier of this name, if it has labels. */
export default onProject((project, { recording, tier }: { recording: number; tier: string }) => {
  const grid = readGrid(project, recording);
  return tiersCalled(ownTiers(grid), tier)
    .filter(({ kind, marks }) => kind === 'interval' && marks.some(({ text }) => text !== ''))
    .map(({ name }) => planOfStretches(project, recording, grid, { wordTier: name, phoneTier: name }, []));
});
