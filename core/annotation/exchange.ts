import type { Annotation, AnnotationTier, Interval, IntervalTier, PointTier } from './annotation.ts';
import { type Change, marksChange } from './change.ts';
import { draftTiers, readDrafts, withDrafts } from './draft-tiers.ts';
import { withLabel } from './label-edits.ts';
import {
  type Grid,
  type Mark,
  newMark,
  newTierId,
  ownerOf,
  type Span,
  spanOf,
  type Tier,
  withDrafted,
} from './tier.ts';
import { readUnsaid, UnsaidWords, withUnsaid } from './unsaid.ts';

/** An annotation that ends this close to the end of its audio keeps its own end. */
const END_SLACK_SECONDS = 0.02;
const MOST_POINT_LAYERS = 10;
/** The method of a tier's first mark, which is no boundary, where the tier came with rough times. */
const ROUGH_TIMES = 'rough times';

/** The stretch of time that a recording's tiers cover: its annotation's, widened to take in all the audio. */
export function extentOf(annotations: readonly Annotation[], duration: number): Span {
  const spans = annotations.flatMap((annotation) => [
    annotation,
    ...annotation.tiers.flatMap((tier) =>
      tier.kind === 'interval' ? [...tier.items.slice(0, 1), ...tier.items.slice(-1)] : [],
    ),
  ]);
  const end = Math.max(0, ...spans.map((span) => span.end));
  return {
    start: Math.min(0, ...spans.map((span) => span.start)),
    end: end > 0 && end >= duration - END_SLACK_SECONDS ? end : duration,
  };
}

function importedMark(time: number, text: string): Mark {
  return newMark(time, 'imported', { text, typed: text !== '' });
}

function intervalMarks(tier: IntervalTier, extent: Span, unsaid: ReadonlySet<Interval>, warnings: string[]): Mark[] {
  const items = tier.items.filter((item) => item.end > extent.start && item.start < extent.end);
  const outside = tier.items.filter((item) => item.text !== '').length - items.filter((i) => i.text !== '').length;
  if (outside > 0)
    warnings.push(`tier "${tier.name}" has ${outside} labelled intervals outside the recording, left out.`);
  const marks = items.map((item) =>
    withUnsaid(importedMark(Math.max(extent.start, item.start), item.text), unsaid.has(item)),
  );
  if (marks[0]?.text === '') marks[0] = importedMark(extent.start, '');
  else if (marks[0]?.time !== extent.start) marks.unshift(importedMark(extent.start, ''));
  const last = items.at(-1);
  if (last && last.text !== '' && last.end < extent.end) marks.push(importedMark(last.end, ''));
  if (tier.rough) marks[0].method = ROUGH_TIMES;
  return marks;
}

/** A tier holds one point per time, so further points at one time go to further tiers, and the last takes all the rest. */
function pointLayers(tier: PointTier, warnings: string[]): Mark[][] {
  const layers: Mark[][] = [[]];
  let isJoined = false;
  const inOrder = tier.items.toSorted((a, b) => a.time - b.time);
  for (const [time, points] of Map.groupBy(inOrder, (point) => point.time)) {
    const labels = points.map(({ text }) => text);
    isJoined ||= labels.length > MOST_POINT_LAYERS;
    const rest = labels.splice(MOST_POINT_LAYERS - 1);
    if (rest.length > 0) labels.push(rest.join(' '));
    for (const [i, text] of labels.entries()) {
      layers[i] ??= [];
      layers[i].push(importedMark(time, text));
    }
  }
  const joined = isJoined ? ` From the ${MOST_POINT_LAYERS}th on, their labels are joined in one point.` : '';
  if (layers.length > 1)
    warnings.push(`tier "${tier.name}" has points at the same time. The later ones are in a tier below it.${joined}`);
  return layers;
}

/** The annotation's tiers as imported ones, over `extent`, numbered from `position`. */
export function importTiers(
  annotation: Annotation,
  extent: Span,
  position: number,
): { tiers: Tier[]; warnings: string[] } {
  const warnings: string[] = [];
  const { tiers: unmarked, drafts } = readDrafts(annotation);
  const { tiers: given, marked } = readUnsaid({ ...annotation, tiers: unmarked });
  const tiers = given
    .flatMap((tier) => {
      const layers =
        tier.kind === 'interval' ? [intervalMarks(tier, extent, marked, warnings)] : pointLayers(tier, warnings);
      return layers.map((marks, i) => ({
        name: i === 0 ? tier.name : `${tier.name} ${i + 1}`,
        kind: tier.kind,
        ...ownerOf(tier),
        marks,
      }));
    })
    .map((tier, i) => ({ ...tier, id: newTierId(), position: position + i, labeller: null, rejected: [] }));
  return { tiers: withDrafts({ ...extent, tiers }, drafts), warnings };
}

/** Brings a tier to what a file now holds. A boundary that the file has where it was keeps its state: no one need have checked it. */
export function reimportTier(tier: Tier, marks: readonly Mark[]): Change[] {
  const known = new Map(tier.marks.map((mark) => [mark.time, mark]));
  const isDraft = (old: Mark, mark: Mark): boolean => Boolean(old.text === mark.text ? old.drafted : mark.drafted);
  const merged = marks.map((mark) => {
    const old = known.get(mark.time);
    return old ? withDrafted(withUnsaid(withLabel(old, mark.text), mark.unsaid === true), isDraft(old, mark)) : mark;
  });
  return marksChange(tier, tier.marks, merged);
}

/** Says so if an annotation reaches well beyond its audio. */
export function misfitOf({ start, end }: Span, duration: number): string | undefined {
  if (end <= duration + 5 * END_SLACK_SECONDS) return undefined;
  const advice =
    start > 0
      ? 'If it was cut out with its times preserved, shift them to zero in Praat.'
      : 'Check that the two belong together.';
  return `it runs from ${start} to ${end} s, but the audio lasts ${duration.toFixed(3)} s. ${advice}`;
}

/** Whether a tier's times are only a guide, as those of subtitles are. */
export const isRough = (tier: Tier): boolean => tier.marks[0]?.method === ROUGH_TIMES;

export function intervalsOf(grid: Span, tier: Tier): IntervalTier {
  const items = tier.marks.map(({ text }, i) => ({ ...spanOf(grid, tier, i), text }));
  return {
    name: tier.name,
    kind: 'interval',
    items,
    ...ownerOf(tier),
    ...(isRough(tier) && { rough: true }),
  };
}

export function plainTier(grid: Span, tier: Tier): AnnotationTier {
  if (tier.kind === 'interval') return intervalsOf(grid, tier);
  return { name: tier.name, kind: 'point', items: tier.marks.map(({ time, text }) => ({ time, text })) };
}

/** What is exported: the user's own tiers, with no trace of state or confidence, and then those that mark unsaid words and drafts. */
export function annotationOf(grid: Grid): Annotation {
  const tiers = grid.tiers.filter((tier) => tier.labeller === null).map((tier) => plainTier(grid, tier));
  return {
    start: grid.start,
    end: grid.end,
    tiers: [...tiers, ...UnsaidWords.of(grid).tiers(grid), ...draftTiers(grid)],
  };
}
