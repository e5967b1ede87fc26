import type { Interval, IntervalTier } from '../annotation/annotation.ts';
import { spanIndexAt } from '../annotation/find.ts';
import { speakerOfTier, tierOfSpeaker } from '../annotation/speaker-tiers.ts';
import { holdsAlignment, mayHoldUtterances } from '../annotation/speakers.ts';
import { quoted } from './draft.ts';
import type { Fitting } from './losses.ts';

export interface Dependency {
  /** The index of the parent tier. */
  parent: number;
  /** For each item, the index of the parent's item that holds it. */
  holders: number[];
  /** Whether each item stands for its holder as a whole, as a translation does, and so needs no times. */
  isSymbolic: boolean;
}

const hasLabels = ({ items }: IntervalTier): boolean => items.some(({ text }) => text !== '');

/** The tier that this one depended on in ELAN; else for phones their words, and for words their utterances. */
function wantedParent(tiers: readonly IntervalTier[], tier: IntervalTier): IntervalTier | undefined {
  const named = (name: string): IntervalTier | undefined => tiers.find((each) => each.name === name && each !== tier);
  if (tier.parent !== undefined) return named(tier.parent);
  if (!holdsAlignment(tier)) return undefined;
  const stem = speakerOfTier(tier.name);
  const words = named(tierOfSpeaker(stem, 'words'));
  const spoken = tiers.filter((each) => mayHoldUtterances(each) && hasLabels(each));
  const utterances = stem === '' ? (spoken.length === 1 ? spoken[0] : undefined) : named(stem);
  return words && hasLabels(words) ? words : utterances;
}

/** What each tier depends on, given the items that are written. ELAN wants each item within one of its parent's. */
export function dependenciesOf(
  tiers: readonly IntervalTier[],
  items: readonly Interval[][],
  fitting: Fitting,
): (Dependency | undefined)[] {
  const parents = tiers.map((tier) => {
    const parent = wantedParent(tiers, tier);
    return parent ? tiers.indexOf(parent) : -1;
  });
  const isInCircle = (index: number): boolean => {
    let at = parents[index];
    for (let steps = 0; at >= 0 && at !== index && steps < tiers.length; steps++) at = parents[at];
    return at === index;
  };
  return tiers.map((tier, index) => {
    const [parent, own] = [parents[index], items[index]];
    if (parent < 0 || isInCircle(index)) return undefined;
    const above = items[parent];
    const holders = own.map(({ start }) => spanIndexAt(above, start));
    const stray = own.find(({ end }, i) => !(end <= above[holders[i]]?.end));
    if (stray) {
      fitting.remarks.push(
        `${quoted(tier.name)} will not depend on ${quoted(tiers[parent].name)}, for ${quoted(stray.text)} at ${stray.start / 1000} s reaches outside that tier's labels.`,
      );
      return undefined;
    }
    const coincides = own.every(
      ({ start, end }, i) => start === above[holders[i]].start && end === above[holders[i]].end,
    );
    return { parent, holders, isSymbolic: coincides && !holdsAlignment(tier) && !parents.includes(index) };
  });
}
