import { type CountedChanges, marksChange } from '../annotation/change.ts';
import { indexAt } from '../annotation/find.ts';
import { withChoicesRelabelled } from '../annotation/formant-choices.ts';
import { withLabel } from '../annotation/label-edits.ts';
import type { Grid } from '../annotation/tier.ts';
import { foldLabel, foldText, type LabelIndex } from './label-index.ts';
import { labelMatcher } from './pattern.ts';
import { eachMatch, type Query } from './search.ts';

export interface Replacement {
  recording: number;
  tier: number;
  time: number;
  from: string;
  to: string;
}

/** What each label becomes. With no label in the query, the whole label is replaced. */
export function replacer(query: Query, replacement: string): (label: string) => string {
  const matcher = labelMatcher(query.label, query.label === '' ? 'is' : query.mode);
  const fold = matcher.seeksSpace ? foldText : foldLabel;
  // The rest of a label stays as it was written, where that comes to the same.
  const replace = (label: string): string => {
    const [written, folded] = [label, fold(label)].map((text) => matcher.replace(text, replacement));
    return fold(written) === fold(folded) ? written : folded;
  };
  const known = new Map<string, string>();
  return (label: string): string => {
    const result = known.get(label) ?? replace(label);
    known.set(label, result);
    return result;
  };
}

export function replacements(index: LabelIndex, query: Query, replacement: string): Replacement[] {
  const replace = replacer(query, replacement);
  const found: Replacement[] = [];
  eachMatch(index, query, ({ recording, tier, index: i }) => {
    const from = index.vocabulary.labels[tier.labels[i]];
    const to = replace(from);
    if (to !== from) found.push({ recording: recording.id, tier: tier.id, time: tier.times[i], from, to });
  });
  return found;
}

/** One recording's replacements, and how many are made. A label that was edited since it was found is left alone. */
export function applyReplacements(grid: Grid, found: readonly Replacement[]): CountedChanges {
  let count = 0;
  const changes = grid.tiers.flatMap((tier) => {
    const pairs = found.flatMap(({ tier: id, time, from, to }) => {
      const mark = id === tier.id ? tier.marks[indexAt(tier.marks, time)] : undefined;
      return mark?.time === time && mark.text === from ? [{ old: mark, fresh: withLabel(mark, to) }] : [];
    });
    count += pairs.length;
    return marksChange(
      tier,
      pairs.map(({ old }) => old),
      pairs.map(({ fresh }) => fresh),
    );
  });
  return { changes: withChoicesRelabelled(grid, changes), count };
}
