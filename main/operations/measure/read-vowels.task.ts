import type { Annotation } from '../../../core/annotation/annotation.ts';
import { intervalsOf } from '../../../core/annotation/exchange.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { speakerChannelOf, speakerOf, tiersCalled } from '../../../core/annotation/speakers.ts';
import { UnsaidWords } from '../../../core/annotation/unsaid.ts';
import { foldLabel } from '../../../core/corpus/label-index.ts';
import { rowFor } from '../../../core/corpus/speaker-table.ts';
import { evenSample } from '../../../core/learning/cutting.ts';
import { broadClassOf } from '../../../core/phones/classes.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

/** About an hour of speech. More dots only slow the chart. */
const MOST_VOWELS = 10_000;

interface Input {
  recording: number;
  tierName: string;
  /** Blank for all. */
  speaker: string;
}

/** Every speaker's tier of that name with only its vowels labelled, and the ids of those to measure, if there are any. */
export default onProject((project, { recording, tierName, speaker }: Input) => {
  const [grid, table, { name }] = [
    readGrid(project, recording),
    readSettings(project),
    readRecording(project, recording),
  ];
  const own = ownTiers(grid);
  const ids = new Map<string, number>();
  let unsaid = 0;
  const tiers = tiersCalled(own, tierName)
    .filter(({ kind }) => kind === 'interval')
    .map((tier) => {
      const folded = intervalsOf(grid, tier).items.map((item) => ({ ...item, text: foldLabel(item.text) }));
      const isUnsaid = UnsaidWords.of(grid).testFor(tier.name);
      const all = folded.filter(({ text }) => broadClassOf(text) === 'vowel');
      const said = all.filter((item) => !isUnsaid(item));
      const vowels = new Set(evenSample(said, MOST_VOWELS));
      const owner = { speaker: speakerOf(own, tier) || undefined, channel: speakerChannelOf(own, tier) };
      if (speaker === '' || rowFor(table, name, owner.speaker ?? '').name === speaker) {
        ids.set(tier.name, tier.id);
        unsaid += all.length - said.length;
      }
      const items = folded.map((item) => (vowels.has(item) ? item : { ...item, text: '' }));
      return { name: tier.name, kind: 'interval' as const, items, ...owner };
    });
  const annotation: Annotation = { start: grid.start, end: grid.end, tiers };
  return ids.size > 0 ? { ids, annotation: pack(annotation), unsaid } : undefined;
});
