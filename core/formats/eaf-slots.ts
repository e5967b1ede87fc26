import { lastAtOrBefore } from '../annotation/find.ts';
import { type EafDocument, SLOT_REFERENCES } from './eaf.ts';
import { isSymbolic, type PlannedAnnotation, type PlannedTier } from './eaf-hierarchy.ts';
import { parseTime } from './lines.ts';
import type { XmlElement } from './xml.ts';
import { tag, type XmlEdits } from './xml-edits.ts';

/** Gives names such as `ts12` that count on from the highest in use. */
export function idsAfter(prefix: string, used: Iterable<string>): () => string {
  let last = 0;
  for (const id of used)
    if (id.startsWith(prefix) && /^\d{1,15}$/.test(id.slice(prefix.length)))
      last = Math.max(last, Number(id.slice(prefix.length)));
  return () => `${prefix}${++last}`;
}

const oldSlotsOf = (element: XmlElement | undefined): (string | undefined)[] =>
  SLOT_REFERENCES.map((name) => element?.attribute(name));

/** Sets the times of slots that moved, adds the new ones in time order, and removes those that have lost their last use. */
function writeTimeOrder(
  order: XmlElement,
  times: Map<string, number>,
  isSpent: (id: string) => boolean,
  edits: XmlEdits,
): void {
  const timed: { element: XmlElement; time: number }[] = [];
  const fresh = new Map(times);
  for (const element of order.all('TIME_SLOT')) {
    const id = element.attribute('TIME_SLOT_ID') ?? '';
    const time = times.get(id) ?? Math.round(parseTime(element.attribute('TIME_VALUE')));
    fresh.delete(id);
    if (isSpent(id)) edits.remove(element);
    else if (!Number.isNaN(time)) {
      edits.set(element, 'TIME_VALUE', String(time));
      timed.push({ element, time });
    }
  }
  for (const [id, time] of [...fresh].sort((a, b) => a[1] - b[1])) {
    const next = timed[lastAtOrBefore(timed.length, (i) => timed[i].time, time) + 1];
    edits.insert(order, next?.element, [tag('TIME_SLOT', { TIME_SLOT_ID: id, TIME_VALUE: String(time) })]);
  }
}

/** The two time slots of each annotation that has times. A slot keeps its name, and moves unless another annotation needs it where it is. */
export function writeSlots(
  document: EafDocument,
  order: XmlElement,
  tiers: readonly PlannedTier[],
  edits: XmlEdits,
): Map<PlannedAnnotation, string[]> {
  const timed = tiers.filter((tier) => !isSymbolic(tier));
  const staying = new Set(
    timed.flatMap(({ annotations }) =>
      annotations.flatMap(({ old, isMoved }) => oldSlotsOf(old?.element).filter((_, side) => !isMoved[side])),
    ),
  );
  const newId = idsAfter(
    'ts',
    order.all('TIME_SLOT').map((slot) => slot.attribute('TIME_SLOT_ID') ?? ''),
  );
  const times = new Map<string, number>();
  const slots = new Map<PlannedAnnotation, string[]>();
  for (const { annotations, constraint } of timed)
    for (const [i, annotation] of annotations.entries()) {
      const { start, end, parent, old, isMoved } = annotation;
      // A subdivision shares its slots with its parent, and hands them on from one annotation to the next.
      const isChained = constraint === 'Time_Subdivision' && parent !== undefined;
      const outer = isChained ? slots.get(parent) : undefined;
      const shared = [
        start === parent?.start ? outer?.[0] : outer && slots.get(annotations[i - 1])?.[1],
        end === parent?.end ? outer?.[1] : undefined,
      ];
      const own = oldSlotsOf(old?.element).map((slot, side) => {
        const time = [start, end][side];
        const given = shared[side] ?? (isMoved[side] ? undefined : slot);
        if (given !== undefined) return given;
        const id = slot !== undefined && !staying.has(slot) && (times.get(slot) ?? time) === time ? slot : newId();
        times.set(id, time);
        return id;
      });
      slots.set(annotation, own);
    }
  const usedBefore = new Set(
    document.tiers.flatMap(({ items }) => items.flatMap(({ element }) => oldSlotsOf(element))),
  );
  const used = new Set([...slots.values()].flat());
  writeTimeOrder(order, times, (id) => usedBefore.has(id) && !used.has(id), edits);
  return slots;
}
