import type { Interval, IntervalTier } from '../annotation/annotation.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { type EafExtras, extrasOf } from './eaf-extras.ts';
import { LIMITS } from './limits.ts';
import { timeAt } from './lines.ts';
import { parseXml, type XmlElement } from './xml.ts';

const FRAME_RATES: Record<string, number> = { 'PAL-frames': 25, 'NTSC-frames': 30000 / 1001 };

/** Slots in the order of the document, with their times in seconds; undefined where ELAN has not aligned them. */
type Slots = Map<string, number | undefined>;

const idOf = (element: XmlElement, name = 'ANNOTATION_ID'): string => element.attribute(name) ?? '';
const labelOf = (annotation: XmlElement): string => annotation.all('ANNOTATION_VALUE')[0]?.text ?? '';
const placeOf = (tier: XmlElement): string => `tier ${quoted(idOf(tier, 'TIER_ID'))}`;

/** Gives the unaligned slots in a run equal shares of the time between the aligned ones around them. */
function spreadEvenly(run: string[], slots: Slots): boolean {
  let spread = false;
  let known: [index: number, time: number] | undefined;
  run.forEach((slot, index) => {
    const time = slots.get(slot);
    if (time === undefined) return;
    for (let i = (known?.[0] ?? index) + 1; known && i < index; i++) {
      slots.set(run[i], known[1] + ((time - known[1]) * (i - known[0])) / (index - known[0]));
      spread = true;
    }
    known = [index, time];
  });
  return spread;
}

/** Subdivisions hand a slot on from one annotation to the next. */
function alignSubdivisions(tier: XmlElement, slots: Slots, reading: Reading): void {
  const annotations = tier.all('ANNOTATION', 'ALIGNABLE_ANNOTATION');
  const next = new Map(annotations.map((one) => [idOf(one, 'TIME_SLOT_REF1'), idOf(one, 'TIME_SLOT_REF2')]));
  for (const first of [...next.keys()].filter((slot) => slots.get(slot) !== undefined)) {
    const run = [first];
    for (let slot = next.get(first); slot !== undefined; slot = next.get(slot)) {
      next.delete(run[run.length - 1]);
      run.push(slot);
      if (slots.get(slot) !== undefined) break;
    }
    if (spreadEvenly(run, slots))
      reading.warn(placeOf(tier), 'boundaries that have no time were spread evenly.', 'spread');
  }
}

function alignedItems(tier: XmlElement, slots: Slots, reading: Reading): [string, Interval][] {
  return tier.all('ANNOTATION', 'ALIGNABLE_ANNOTATION').map((annotation) => {
    const [start, end] = ['TIME_SLOT_REF1', 'TIME_SLOT_REF2'].map((name) => {
      const time = slots.get(idOf(annotation, name));
      if (time !== undefined) return time;
      throw reading.refusal(
        `${placeOf(tier)}, annotation ${quoted(idOf(annotation))}`,
        `its time slot ${quoted(idOf(annotation, name))} is missing or has no time. Align it in ELAN.`,
      );
    });
    return [idOf(annotation), { start, end, text: labelOf(annotation) }];
  });
}

function inSequence(siblings: XmlElement[]): XmlElement[] {
  const after = new Map(siblings.map((one) => [idOf(one, 'PREVIOUS_ANNOTATION'), one]));
  const ordered = new Set<XmlElement>();
  for (let one = after.get(''); one && !ordered.has(one); one = after.get(idOf(one))) ordered.add(one);
  return ordered.size === siblings.length ? [...ordered] : siblings;
}

/** Annotations that refer to one parent share its time equally, as ELAN shows them. */
function referringItems(tier: XmlElement, known: Map<string, Interval>, reading: Reading): [string, Interval][] {
  const families = Map.groupBy(tier.all('ANNOTATION', 'REF_ANNOTATION'), (one) => idOf(one, 'ANNOTATION_REF'));
  return [...families].flatMap(([parentId, siblings]) => {
    const parent = known.get(parentId);
    if (!parent)
      throw reading.refusal(
        `${placeOf(tier)}, annotation ${quoted(idOf(siblings[0]))}`,
        `it refers to ${quoted(parentId)}, which is not in a tier above it. Repair the file in ELAN.`,
      );
    const edge = (n: number): number =>
      n === siblings.length ? parent.end : parent.start + ((parent.end - parent.start) * n) / siblings.length;
    return inSequence(siblings).map((one, i): [string, Interval] => [
      idOf(one),
      { start: edge(i), end: edge(i + 1), text: labelOf(one) },
    ]);
  });
}

function parentsFirst(tiers: XmlElement[], reading: Reading): XmlElement[] {
  const byId = new Map(tiers.map((tier) => [idOf(tier, 'TIER_ID'), tier]));
  function depthOf(tier: XmlElement): number {
    let depth = 0;
    for (let at = tier.attribute('PARENT_REF'); at; at = byId.get(at)?.attribute('PARENT_REF'))
      if (++depth > LIMITS.nesting)
        throw reading.refusal(
          placeOf(tier),
          `its parents form a circle, or a chain of over ${LIMITS.nesting}. Repair the file in ELAN.`,
        );
    return depth + Number(tier.all('ANNOTATION', 'REF_ANNOTATION').length > 0) / 2;
  }
  const depths = new Map(tiers.map((tier) => [tier, depthOf(tier)]));
  return tiers.toSorted((a, b) => (depths.get(a) ?? 0) - (depths.get(b) ?? 0));
}

function emptyTierOf(tier: XmlElement): IntervalTier {
  const [speaker, parent] = [idOf(tier, 'PARTICIPANT').trim(), idOf(tier, 'PARENT_REF')];
  return {
    name: idOf(tier, 'TIER_ID'),
    kind: 'interval',
    items: [],
    ...(speaker && { speaker }),
    ...(parent && { parent }),
  };
}

export function readEaf(text: string, reading: Reading): Draft & { extras: EafExtras } {
  const [root] = parseXml(text, reading).all('ANNOTATION_DOCUMENT');
  if (!root) throw reading.refusal('', 'this XML has no ANNOTATION_DOCUMENT. Give an ELAN file.');
  const perSecond = Number(FRAME_RATES[root.all('HEADER')[0]?.attribute('TIME_UNITS') ?? '']) || 1000;
  const origin = Number(root.all('HEADER', 'MEDIA_DESCRIPTOR')[0]?.attribute('TIME_ORIGIN'));
  if (origin) reading.warn('header', `ELAN starts its media ${origin} ms in; the times were kept as ELAN shows them.`);
  const slots: Slots = new Map();
  for (const slot of root.all('TIME_ORDER', 'TIME_SLOT')) {
    const [id, value] = [idOf(slot, 'TIME_SLOT_ID'), slot.attribute('TIME_VALUE')];
    slots.set(id, value ? timeAt(value, `time slot ${quoted(id)}`, reading) / perSecond : undefined);
  }

  const elements = root.all('TIER');
  const ordered = parentsFirst(elements, reading);
  for (const tier of ordered) alignSubdivisions(tier, slots, reading);
  if (spreadEvenly([...slots.keys()], slots)) reading.warn('', 'time slots that have no time were spread evenly.');
  const known = new Map<string, Interval>();
  const tiers: IntervalTier[] = elements.map(emptyTierOf);
  const tierOf = new Map(elements.map((element, i) => [element, tiers[i]]));
  for (const element of ordered)
    for (const [id, item] of [...alignedItems(element, slots, reading), ...referringItems(element, known, reading)]) {
      known.set(id, item);
      tierOf.get(element)?.items.push(item);
    }
  // The order of annotations in the file means nothing in ELAN, so sorting them is no repair.
  for (const tier of tiers) tier.items.sort((a, b) => a.start - b.start);
  return { tiers, isSparse: true, extras: extrasOf(root) };
}
