import { checkedSpans } from '../../../core/annotation/checked.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { UnsaidWords } from '../../../core/annotation/unsaid.ts';
import type { AudioRef } from '../../files/sound.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { Example } from './pieces.ts';

/** What has been checked in the phone tier of some recordings, which are given by their ids with their audio. */
export default onProject((project, recordings: Map<number, AudioRef>): Packed<Example[]> => {
  const { phoneTier } = readSettings(project);
  const examples = [...recordings].flatMap(([id, audio]) => {
    const grid = readGrid(project, id);
    const tier = tierNamed(grid, phoneTier);
    const isUnsaid = UnsaidWords.of(grid).testFor(phoneTier);
    const spans = tier ? checkedSpans(grid, tier, readRecording(project, id).status === 'done', isUnsaid) : [];
    return spans.length > 0 ? [{ ...audio, spans }] : [];
  });
  return pack(examples);
});
