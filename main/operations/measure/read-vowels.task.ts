import type { Annotation } from '../../../core/annotation/annotation.ts';
import { intervalsOf } from '../../../core/annotation/exchange.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { UnsaidWords } from '../../../core/annotation/unsaid.ts';
import { foldLabel } from '../../../core/corpus/label-index.ts';
import { evenSample } from '../../../core/learning/cutting.ts';
import { broadClassOf } from '../../../core/phones/classes.ts';
import { readGrid } from '../../project/grids.ts';
import { pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

/** About an hour of speech. More dots only slow the chart. */
const MOST_VOWELS = 10_000;

/** A recording's tier with only its vowels labelled, if it has that tier. */
export default onProject((project, { recording, tierName }: { recording: number; tierName: string }) => {
  const grid = readGrid(project, recording);
  const tier = tierNamed(grid, tierName);
  if (!tier) return undefined;
  const folded = intervalsOf(grid, tier).items.map((item) => ({ ...item, text: foldLabel(item.text) }));
  const isUnsaid = UnsaidWords.of(grid).testFor(tierName);
  const all = folded.filter(({ text }) => broadClassOf(text) === 'vowel');
  const said = all.filter((item) => !isUnsaid(item));
  const vowels = new Set(evenSample(said, MOST_VOWELS));
  const items = folded.map((item) => (vowels.has(item) ? item : { ...item, text: '' }));
  const annotation: Annotation = {
    start: grid.start,
    end: grid.end,
    tiers: [{ name: tierName, kind: 'interval', items }],
  };
  return { tier: tier.id, annotation: pack(annotation), unsaid: all.length - said.length };
});
