// A person's choice of analysis for a vowel is a point in a tier of its own, such as `æ: 5350 Hz` or `æ: left out`. It so
// outlasts realigning, is undone like any edit, and goes to the command line with the TextGrid.
import type { AnnotationTier, Interval } from './annotation.ts';
import { applyChanges, type Change, marksChange } from './change.ts';
import { indexAt } from './find.ts';
import { speakerOfTier, tierOfSpeaker } from './speaker-tiers.ts';
import { type Grid, LEAST_INTERVAL_SECONDS, type Mark, middleOf, newMark, newTierId, type Tier } from './tier.ts';
import { makeTier } from './tier-edits.ts';

/** A formant ceiling in Hz, or no formants at all. */
export type FormantChoice = number | 'left out';

type Points = readonly { time: number; text: string }[];

const CHOICE = /^(.*): (?:left out|([1-9]\d{3,4}) Hz)$/s;

function isChoiceTierOf(phoneTier: string): (tier: Pick<Tier, 'name' | 'kind'>) => boolean {
  const wanted = choiceTierName(phoneTier);
  return ({ name, kind }) => kind === 'point' && name === wanted;
}

function choiceTierName(phoneTier: string): string {
  return tierOfSpeaker(speakerOfTier(phoneTier), 'formants');
}

/** Whether a label of a tier is a choice, and so no label of the user's to search or replace. */
export function isChoice(tier: Pick<Tier, 'name' | 'kind'>, label: string): boolean {
  return tier.kind === 'point' && isChoiceTierOf(tier.name)(tier) && CHOICE.test(label);
}

function choicesWithin<Point extends Points[number]>(points: readonly Point[], { start, end }: Interval): Point[] {
  return points
    .slice(Math.max(0, indexAt(points, start)), indexAt(points, end) + 1)
    .filter(({ time, text }) => time >= start && time < end && CHOICE.test(text));
}

/** A choice holds while it lies within an interval of the label that it names. */
export function choiceAmong(points: Points, vowel: Interval): FormantChoice | undefined {
  const own = choicesWithin(points, vowel)
    .map(({ text }) => CHOICE.exec(text))
    .find((parts) => parts?.[1] === vowel.text.trim());
  return own ? Number(own[2]) || 'left out' : undefined;
}

export function choicePoints(tiers: readonly AnnotationTier[], phoneTier: string): Points {
  const tier = tiers.find(isChoiceTierOf(phoneTier));
  return tier?.kind === 'point' ? tier.items : [];
}

export function choiceTier({ tiers }: Grid, phoneTier: string): Tier | undefined {
  return tiers.filter(({ labeller }) => labeller === null).find(isChoiceTierOf(phoneTier));
}

/** With no choice, the vowel is measured like any other again. */
export function chooseFormants(grid: Grid, phoneTier: string, vowel: Interval, choice?: FormantChoice): Change[] {
  const text = `${vowel.text.trim()}: ${typeof choice === 'number' ? `${choice} Hz` : choice}`;
  const marks = choice === undefined ? [] : [newMark(middleOf(vowel), 'manual', { text, typed: true })];
  const tier = choiceTier(grid, phoneTier);
  if (tier) return marksChange(tier, choicesWithin(tier.marks, vowel), marks);
  if (marks.length === 0) return [];
  const position = Math.max(...grid.tiers.map((each) => each.position)) + 1;
  const name = choiceTierName(phoneTier);
  return makeTier({ id: newTierId(), name, kind: 'point', position, labeller: null, marks, rejected: [] });
}

/** The label that the interval at a time has after an edit, if it was `label` before. Only a person's label replaces it. */
function relabelling(before: Tier, after: Tier | undefined, time: number, label: string): string[] {
  const old = before.marks[indexAt(before.marks, time)];
  if (old?.text.trim() !== label) return [];
  const fresh = after?.marks[indexAt(after.marks, time)];
  return [fresh?.time === old.time && fresh.typed ? fresh.text.trim() : label];
}

/** A choice under each label that its interval now has. It has several where one of two like tiers was relabelled. */
function relabelledChoice(grid: Grid, edited: Grid, tier: Tier, point: Mark): Mark[] {
  const label = CHOICE.exec(point.text)?.[1];
  if (label === undefined) return [point];
  const labels = grid.tiers
    .filter(
      ({ kind, labeller, name }) => kind === 'interval' && labeller === null && choiceTierName(name) === tier.name,
    )
    .flatMap((before) =>
      relabelling(
        before,
        edited.tiers.find(({ id }) => id === before.id),
        point.time,
        label,
      ),
    );
  return [...new Set(labels.length > 0 ? labels : [label])].map((text, i) => ({
    ...point,
    time: point.time + i * LEAST_INTERVAL_SECONDS,
    text: text + point.text.slice(label.length),
  }));
}

/** An edit, with the choices of the intervals that it relabels. A choice is about the sound, which has not changed. */
export function withChoicesRelabelled(grid: Grid, changes: readonly Change[]): Change[] {
  const isUntouched = (tier: Tier): boolean => changes.every((change) => change.tier !== tier.id);
  const tiers = grid.tiers.filter((tier) => tier === choiceTier(grid, tier.name) && isUntouched(tier));
  if (tiers.length === 0) return [...changes];
  const edited = applyChanges(grid, changes);
  const relabelled = tiers.flatMap((tier) =>
    marksChange(
      tier,
      tier.marks,
      tier.marks.flatMap((point) => relabelledChoice(grid, edited, tier, point)),
    ),
  );
  return [...changes, ...relabelled];
}
