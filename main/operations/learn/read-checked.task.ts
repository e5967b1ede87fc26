import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { channelOf } from '../../../core/annotation/speakers.ts';
import { checkedPhones } from '../../../core/learning/material.ts';
import type { AudioRef } from '../../files/sound.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { Example } from './pieces.ts';

/** What has been checked in each speaker's phones in some recordings, which are given by their ids with their audio. */
export default onProject((project, recordings: Map<number, AudioRef>): Packed<Example[]> => {
  const { phoneTier } = readSettings(project);
  const examples = [...recordings].flatMap(([id, audio]) => {
    const grid = readGrid(project, id);
    const [recording, own] = [readRecording(project, id), ownTiers(grid)];
    return checkedPhones(grid, phoneTier, recording.status === 'done').map(({ tier, spans }) => ({
      ...audio,
      channel: channelOf(own, tier, recording),
      spans,
    }));
  });
  return pack(examples);
});
