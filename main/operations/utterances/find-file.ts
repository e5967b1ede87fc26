import { basename } from 'node:path';
import { applyChanges } from '../../../core/annotation/change.ts';
import type { TierPair } from '../../../core/annotation/speaker-tiers.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import { addSpeaker, applyUtterances } from '../../../core/annotation/utterance-edits.ts';
import { utteranceTierName } from '../../../core/annotation/utterances.ts';
import type { RunOptions } from '../../workers/pool.ts';
import { type Runners, separateGrid } from '../voices/separating.ts';
import { utterancesTasks } from './job.ts';
import type { FindInput } from './tasks.ts';

export const FILE_TIERS: TierPair = { wordTier: 'words', phoneTier: 'phones' };

/** The utterances of a recording that is in no project, as a tier for each speaker. */
export async function findFileUtterances(
  runners: Runners,
  input: FindInput,
  run: RunOptions = {},
): Promise<{ grid: Grid; warnings: string[] }> {
  const found = await runners.pool.run(utterancesTasks.findUtterances, input, { signal: run.signal });
  let grid: Grid = { start: 0, end: found.duration, tiers: [] };
  for (const { channel, utterances } of found.speakers) {
    grid = applyChanges(grid, addSpeaker(grid, FILE_TIERS, utteranceTierName(channel), channel).changes);
    grid = applyChanges(grid, applyUtterances(grid, FILE_TIERS, channel, utterances));
  }
  const isSilent = found.speakers.every(({ utterances }) => utterances.length === 0);
  const warnings = [
    ...found.warnings,
    ...(isSilent ? [`${basename(input.audioPath)}: no speech was found in it.`] : []),
  ];
  if (input.speakerCount === undefined) return { grid, warnings };
  const separated = await separateGrid(runners, input, { grid, names: FILE_TIERS, count: input.speakerCount }, run);
  return { grid: separated.grid, warnings: [...warnings, ...separated.warnings] };
}
