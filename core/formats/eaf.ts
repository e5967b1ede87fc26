import type { Interval, IntervalTier } from '../annotation/annotation.ts';
import { flexTierOf } from '../annotation/speakers.ts';
import { type Draft, type Extras, quoted, type Reading } from './draft.ts';
import { extrasOf } from './eaf-extras.ts';
import { languageOf, withLanguageMark } from './eaf-languages.ts';
import { originOf } from './eaf-media.ts';
import { LIMITS } from './limits.ts';
import { timeAt } from './lines.ts';
import { parseXml, type XmlElement } from './xml.ts';

const FRAME_RATES: Record<string, number> = { 'PAL-frames': 25, 'NTSC-frames': 30000 / 1001 };

/** Slots in the order of the document, with their times in seconds; undefined where ELAN has not aligned them. */
type Slots = Map<string, number | undefined>;

export const SLOT_REFERENCES = ['TIME_SLOT_REF1', 'TIME_SLOT_REF2'];

/** Its times are those of the recording. */
export interface EafAnnotation extends Interval {
  id: string;
  element: XmlElement;
  /** The `ANNOTATION` around the element. */
  wrapper: XmlElement;
}

export interface EafTier extends IntervalTier {
  element: XmlElement;
  /** ELAN's name for how it depends on its parent. */
  constraint?: string;
  items: EafAnnotation[];
}

export interface EafDocument {
  root: XmlElement;
  tiers: EafTier[];
  parentsFirst: EafTier[];
  /** The units of its time slots. */
  perSecond: number;
  /** The time of the recording at which ELAN's zero lies. */
  origin: number;
}

type Untimed = Omit<EafAnnotation, 'start' | 'end'>;

const idOf = (element: XmlElement, name = 'ANNOTATION_ID'): string => element.attribute(name) ?? '';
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

function annotationsIn(tier: XmlElement, kind: string): Untimed[] {
  return tier.all('ANNOTATION').flatMap((wrapper) =>
    wrapper.all(kind).map((element) => ({
      id: idOf(element),
      element,
      wrapper,
      text: element.all('ANNOTATION_VALUE')[0]?.text ?? '',
    })),
  );
}

function alignedItems(tier: XmlElement, slots: Slots, reading: Reading): EafAnnotation[] {
  return annotationsIn(tier, 'ALIGNABLE_ANNOTATION').map((annotation) => {
    const [start, end] = SLOT_REFERENCES.map((name) => {
      const time = slots.get(idOf(annotation.element, name));
      if (time !== undefined) return time;
      throw reading.refusal(
        `${placeOf(tier)}, annotation ${quoted(annotation.id)}`,
        `its time slot ${quoted(idOf(annotation.element, name))} is missing or has no time. Align it in ELAN.`,
      );
    });
    return { ...annotation, start, end };
  });
}

function inSequence(siblings: Untimed[]): Untimed[] {
  const after = new Map(siblings.map((one) => [idOf(one.element, 'PREVIOUS_ANNOTATION'), one]));
  const ordered = new Set<Untimed>();
  for (let one = after.get(''); one && !ordered.has(one); one = after.get(one.id)) ordered.add(one);
  return ordered.size === siblings.length ? [...ordered] : siblings;
}

/** Annotations that refer to one parent share its time equally, as ELAN shows them. */
function referringItems(tier: XmlElement, known: Map<string, Interval>, reading: Reading): EafAnnotation[] {
  const families = Map.groupBy(annotationsIn(tier, 'REF_ANNOTATION'), (one) => idOf(one.element, 'ANNOTATION_REF'));
  return [...families].flatMap(([parentId, siblings]) => {
    const parent = known.get(parentId);
    if (!parent)
      throw reading.refusal(
        `${placeOf(tier)}, annotation ${quoted(siblings[0].id)}`,
        `it refers to ${quoted(parentId)}, which is not in a tier above it. Repair the file in ELAN.`,
      );
    const edge = (n: number): number =>
      n === siblings.length ? parent.end : parent.start + ((parent.end - parent.start) * n) / siblings.length;
    return inSequence(siblings).map((one, i) => ({ ...one, start: edge(i), end: edge(i + 1) }));
  });
}

function parentsFirst(tiers: EafTier[], reading: Reading): EafTier[] {
  const byId = new Map(tiers.map(({ name, element }) => [name, element]));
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
  const depths = new Map(tiers.map((tier) => [tier, depthOf(tier.element)]));
  return tiers.toSorted((a, b) => (depths.get(a) ?? 0) - (depths.get(b) ?? 0));
}

/** A tier's type says how it depends on its parent. Where that does not fit its annotations, they say it. */
function constraintOf(tier: XmlElement, types: XmlElement[]): string | undefined {
  const type = types.find((each) => idOf(each, 'LINGUISTIC_TYPE_ID') === idOf(tier, 'LINGUISTIC_TYPE_REF'));
  const stated = type?.attribute('CONSTRAINTS');
  const [first] = tier.all('ANNOTATION');
  const refers = first ? first.all('REF_ANNOTATION').length > 0 : stated?.startsWith('Symbolic');
  if (refers) return stated === 'Symbolic_Association' ? stated : 'Symbolic_Subdivision';
  if (!idOf(tier, 'PARENT_REF')) return undefined;
  return stated === 'Time_Subdivision' ? stated : 'Included_In';
}

function emptyTierOf(element: XmlElement, root: XmlElement): EafTier {
  const [name, parent] = [idOf(element, 'TIER_ID'), idOf(element, 'PARENT_REF')];
  const speaker = idOf(element, 'PARTICIPANT').trim() || flexTierOf(name)?.speaker;
  const language = languageOf(element, root);
  return {
    name,
    kind: 'interval',
    items: [],
    ...(speaker && { speaker }),
    ...(parent && { parent }),
    ...(language && { language }),
    element,
    constraint: constraintOf(element, root.all('LINGUISTIC_TYPE')),
  };
}

export function parseEaf(text: string, reading: Reading): EafDocument {
  const [root] = parseXml(text, reading).all('ANNOTATION_DOCUMENT');
  if (!root) throw reading.refusal('', 'this XML has no ANNOTATION_DOCUMENT. Give an ELAN file.');
  const perSecond = Number(FRAME_RATES[root.all('HEADER')[0]?.attribute('TIME_UNITS') ?? '']) || 1000;
  const { media, milliseconds } = originOf(root, reading.hints.recording ?? reading.name);
  if (milliseconds !== 0)
    reading.warn('header', `ELAN starts ${quoted(media)} ${milliseconds} ms in, so that much was added to every time.`);
  const slots: Slots = new Map();
  for (const slot of root.all('TIME_ORDER', 'TIME_SLOT')) {
    const [id, value] = [idOf(slot, 'TIME_SLOT_ID'), slot.attribute('TIME_VALUE')];
    const units = value ? timeAt(value, `time slot ${quoted(id)}`, reading) : undefined;
    slots.set(id, units === undefined ? undefined : (units + (milliseconds * perSecond) / 1000) / perSecond);
  }

  const tiers = root.all('TIER').map((element) => emptyTierOf(element, root));
  const ordered = parentsFirst(tiers, reading);
  for (const { element } of ordered) alignSubdivisions(element, slots, reading);
  if (spreadEvenly([...slots.keys()], slots)) reading.warn('', 'time slots that have no time were spread evenly.');
  const known = new Map<string, Interval>();
  for (const tier of ordered) {
    tier.items = [...alignedItems(tier.element, slots, reading), ...referringItems(tier.element, known, reading)];
    for (const item of tier.items) {
      known.set(item.id, item);
      item.text = withLanguageMark(item, tier, root);
    }
    // The order of annotations in the file means nothing in ELAN, so sorting them is no repair.
    tier.items.sort((a, b) => a.start - b.start);
  }
  return { root, tiers, parentsFirst: ordered, perSecond, origin: milliseconds / 1000 };
}

export function readEaf(text: string, reading: Reading): Draft & { extras: Extras } {
  const { root, tiers } = parseEaf(text, reading);
  const plain = tiers.map(({ element: _, constraint: __, items, ...tier }) => ({
    ...tier,
    items: items.map(({ start, end, text }) => ({ start, end, text })),
  }));
  return { tiers: plain, isSparse: true, extras: extrasOf(root) };
}
