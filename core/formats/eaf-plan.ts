// What an ELAN document is to hold: its own tiers as they have been changed, and the new ones.
import type { AnnotationTier, Interval, IntervalTier } from '../annotation/annotation.ts';
import { speakerOf } from '../annotation/speakers.ts';
import { quoted } from './draft.ts';
import type { EafAnnotation, EafDocument, EafTier } from './eaf.ts';
import {
  attachNewTiers,
  fitToParent,
  inFamilies,
  isSymbolic,
  type PlannedAnnotation,
  type PlannedTier,
} from './eaf-hierarchy.ts';
import type { Fitting } from './losses.ts';
import { countInPlace, matchItems, matchTiers } from './source-match.ts';

/** A project may hold a document's times as ELAN shows them, without the offset. Those are not shifted a second time. */
function onTheDocumentsClock(tiers: IntervalTier[], { origin, tiers: old }: EafDocument): IntervalTier[] {
  if (origin === 0) return tiers;
  const shifted = tiers.map((tier) => ({
    ...tier,
    items: tier.items.map(({ start, end, text }) => ({ start: start + origin, end: end + origin, text })),
  }));
  const [asGiven, asShifted] = [tiers, shifted].map((some) =>
    countInPlace(
      some.flatMap(({ items }) => items),
      old.flatMap(({ items }) => items),
    ),
  );
  return asShifted > asGiven ? shifted : tiers;
}

export function planTiers(document: EafDocument, given: IntervalTier[], fitting: Fitting): PlannedTier[] {
  const { origin, perSecond } = document;
  const tiers = onTheDocumentsClock(given, document);
  const matches = matchTiers(document.tiers, tiers);
  const inUnits = (time: number): number => Math.round((time - origin) * perSecond);
  const asItWas = (old: EafAnnotation, text = old.text): PlannedAnnotation => ({
    old,
    text,
    start: inUnits(old.start),
    end: inUnits(old.end),
    isMoved: [false, false],
  });
  const placed = (item: Interval, old?: EafAnnotation): PlannedAnnotation[] => {
    const isMoved = (['start', 'end'] as const).map((edge) => !old || inUnits(item[edge]) !== inUnits(old[edge]));
    if (old && !isMoved.includes(true)) return [asItWas(old, item.text)];
    const span = { start: item.start - origin, end: item.end - origin, text: item.text };
    return fitting
      .inUnits([span], perSecond, perSecond === 1000 ? '1 ms' : 'a frame')
      .map((fitted) => ({ ...fitted, old, isMoved }));
  };
  const byTime = (a: Interval, b: Interval): number => a.start - b.start;

  /** An annotation of no length was never read, and so stays. So does a blank reference. */
  function changed(old: EafTier, now: AnnotationTier[]): PlannedAnnotation[] {
    const hasOwnTimes = !isSymbolic(old);
    const { kept, added } = matchItems(
      old.items.filter(({ start, end }) => end > start),
      now,
      { hasOwnTimes },
    );
    const staying = old.items.flatMap((item) => {
      const to = kept.get(item);
      return to ? placed(to, item) : item.end > item.start && (hasOwnTimes || item.text !== '') ? [] : [asItWas(item)];
    });
    return [...staying, ...added.flatMap((item) => placed(item))].sort(byTime);
  }

  const planned = new Map<string, PlannedTier>();
  const needed = new Set([...matches.keys()].map(({ name }) => name));
  // References have no times without their parents.
  for (const old of document.parentsFirst.toReversed())
    if (old.parent !== undefined && isSymbolic(old) && needed.has(old.name)) needed.add(old.parent);
  const beside: PlannedTier[] = [];
  for (const old of document.parentsFirst.filter(({ name }) => needed.has(name))) {
    const now = matches.get(old);
    const own = tiers.find((each) => each === now?.[0]);
    if (!now) fitting.remarks.push(`${quoted(old.name)} stays in the file, since other tiers depend on it.`);
    const tier: PlannedTier = {
      old,
      own,
      name: own?.name ?? old.name,
      speaker: own?.speaker ?? old.speaker,
      constraint: old.constraint,
      parent: old.parent === undefined ? undefined : planned.get(old.parent),
      annotations: now ? changed(old, now) : old.items.map((item) => asItWas(item)),
    };
    planned.set(old.name, tier);
    if (!isSymbolic(tier)) fitToParent(tier, fitting);
    else {
      const timed = tier.annotations.map(({ start, end, text }) => ({ start, end, text, isMoved: [true, true] }));
      if (inFamilies(tier, fitting)) continue;
      const name = `${tier.name} (timed)`;
      if (tiers.some((each) => each.name === name))
        fitting.lose('times of their own in a tier of references', `those of ${quoted(tier.name)} will be left out`);
      else {
        fitting.remarks.push(
          `In ELAN ${quoted(tier.name)} has no times of its own, so yours are in a further tier, ${quoted(name)}.`,
        );
        beside.push({ name, speaker: tier.speaker, annotations: timed });
      }
    }
  }

  /** A pause before ELAN's zero is no loss. */
  const fromOrigin = ({ start, end, text }: Interval): Interval[] => {
    const item = {
      start: text === '' && origin > 0 ? Math.max(0, start - origin) : start - origin,
      end: end - origin,
      text,
    };
    return item.end > item.start ? [item] : [];
  };
  const matched = new Set([...matches.values()].flat());
  const fresh = tiers
    .filter((tier) => !matched.has(tier))
    .map(
      (own): PlannedTier => ({
        own,
        name: own.name,
        speaker: speakerOf(tiers, own) || undefined,
        annotations: fitting
          .withoutPauses(fitting.inUnits(own.items.flatMap(fromOrigin), perSecond, '1 ms'))
          .map((item) => ({ ...item, isMoved: [true, true] })),
      }),
    );
  const all = [...planned.values(), ...fresh, ...beside];
  attachNewTiers(all, fitting);
  const renamed = all.filter(({ name, old }) => name !== old?.name);
  const names = fitting.distinctNames(
    renamed,
    'tier',
    all.filter((tier) => !renamed.includes(tier)).map(({ name }) => name),
  );
  for (const [i, tier] of renamed.entries()) tier.name = names[i];
  return all;
}
