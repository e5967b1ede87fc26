// A person's choice of analysis for a vowel is a point in a tier of its own, such as `æ: 5350 Hz` or `æ: left out`. It so
// outlasts realigning, is undone like any edit, and goes to the command line with the TextGrid.
import type { AnnotationTier, Interval } from './annotation.ts';
import { type Change, marksChange } from './change.ts';
import { indexAt } from './find.ts';
import { speakerOfTier, tierOfSpeaker } from './speaker-tiers.ts';
import { type Grid, middleOf, newMark, newTierId, type Tier } from './tier.ts';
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
