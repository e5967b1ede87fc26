// A person's corrections of the pitch and of voice onset times are points in the tiers `pitch` and `vot`, or a speaker's. Like
// a choice of formants, each so outlasts realigning, is undone like any edit, and goes to the command line with the TextGrid.
import type { Track } from '../dsp/track.ts';
import type { AnnotationTier } from './annotation.ts';
import { type Change, marksChange } from './change.ts';
import { indexAt } from './find.ts';
import { isChoice } from './formant-choices.ts';
import { speakerOfTier, tierOfSpeaker } from './speaker-tiers.ts';
import { type Grid, type Mark, middleOf, newMark, newTierId, type Span, type Tier } from './tier.ts';
import { makeTier, nextPosition } from './tier-edits.ts';

export type Points = readonly { time: number; text: string }[];

/** A point of the tier `pitch` says what holds from there on. */
const PITCH_FACTORS = { 'as tracked': 1, halved: 0.5, doubled: 2, unvoiced: Number.NaN };
export type PitchEdit = keyof typeof PITCH_FACTORS;
export const PITCH_EDITS = Object.keys(PITCH_FACTORS) as PitchEdit[];

const [BURST, VOICING] = ['burst', 'voice onset'];
const LABELS = { pitch: PITCH_EDITS as string[], vot: [BURST, VOICING] };
type Kind = keyof typeof LABELS;

/** A burst belongs to a stop that it lies this near to, and its onset of voicing lies within the other reach of it. */
const REACH_SECONDS = { burst: 0.03, voicing: 0.3 };

/** Whether a label of a tier is such a correction or a choice of formants, and so no label of the user's to search or replace. */
export function isMeasuring({ name, kind }: Pick<Tier, 'name' | 'kind'>, label: string): boolean {
  const isOf = ([plain, labels]: [string, string[]]): boolean =>
    name === tierOfSpeaker(speakerOfTier(name), plain) && labels.includes(label);
  return kind === 'point' && (isChoice({ name, kind }, label) || Object.entries(LABELS).some(isOf));
}

const isTierOf =
  (kind: Kind, stem: string) =>
  (tier: Pick<Tier, 'name' | 'kind'>): boolean =>
    tier.kind === 'point' && tier.name === tierOfSpeaker(stem, kind);

/** Those of the speaker whose tiers have this stem, in a file. */
export function ownPoints(tiers: readonly AnnotationTier[], kind: Kind, stem: string): Points {
  const tier = tiers.find(isTierOf(kind, stem));
  return tier?.kind === 'point' ? tier.items.filter(({ text }) => LABELS[kind].includes(text)) : [];
}

const tierIn = ({ tiers }: Grid, kind: Kind, stem: string): Tier | undefined =>
  tiers.find((tier) => tier.labeller === null && isTierOf(kind, stem)(tier));

/** The same in a project. */
export function ownMarks(grid: Grid, kind: Kind, stem: string): Mark[] {
  return tierIn(grid, kind, stem)?.marks.filter(({ text }) => LABELS[kind].includes(text)) ?? [];
}

function replacing(grid: Grid, kind: Kind, stem: string, old: readonly Mark[], points: Points): Change[] {
  const marks = points.map(({ time, text }) => newMark(time, 'manual', { text, typed: true }));
  const tier = tierIn(grid, kind, stem);
  if (tier) return marksChange(tier, old, marks);
  const made = { id: newTierId(), name: tierOfSpeaker(stem, kind), position: nextPosition(grid), labeller: null };
  return marks.length === 0 ? [] : makeTier({ ...made, kind: 'point', marks, rejected: [] });
}

const editAt = (points: Points, time: number): PitchEdit =>
  (points[indexAt(points, time)]?.text ?? 'as tracked') as PitchEdit;

/** The corrections that hold anywhere within a span. */
export function pitchEditsWithin(points: Points, { start, end }: Span): PitchEdit[] {
  const inner = points.slice(indexAt(points, start) + 1, indexAt(points, end) + 1).filter(({ time }) => time < end);
  return [...new Set([editAt(points, start), ...inner.map(({ text }) => text as PitchEdit)])].filter(
    (edit) => edit !== 'as tracked',
  );
}

export function withPitchEdits(track: Track, points: Points): Track {
  if (points.length === 0) return track;
  return {
    ...track,
    values: track.values.map((hz, i) => hz * PITCH_FACTORS[editAt(points, track.start + i * track.step)]),
  };
}

/** Halving and doubling go by what is shown, so each takes the other back. */
export function editPitch(grid: Grid, stem: string, { start, end }: Span, edit: PitchEdit): Change[] {
  const old = ownMarks(grid, 'pitch', stem);
  const times = [...new Set([start, end, ...old.map(({ time }) => time)])].sort((a, b) => a - b);
  const states = times.map((time) => {
    const before = editAt(old, time);
    if (time < start || time >= end) return { time, text: before };
    return { time, text: PITCH_FACTORS[before] * PITCH_FACTORS[edit] === 1 ? 'as tracked' : edit };
  });
  return replacing(
    grid,
    'pitch',
    stem,
    old,
    states.filter(({ text }, i) => text !== (states[i - 1]?.text ?? 'as tracked')),
  );
}

function pointsOfStop<Point extends Points[number]>(points: readonly Point[], stop: Span): Point[] {
  const nearest = (text: string, from: number, to: number, time: number): Point | undefined =>
    points
      .slice(Math.max(0, indexAt(points, from)), indexAt(points, to) + 1)
      .filter((point) => point.text === text && point.time >= from)
      .sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time))[0];
  const burst = nearest(BURST, stop.start - REACH_SECONDS.burst, stop.end + REACH_SECONDS.burst, middleOf(stop));
  const voicing =
    burst && nearest(VOICING, burst.time - REACH_SECONDS.voicing, burst.time + REACH_SECONDS.voicing, burst.time);
  return burst && voicing ? [burst, voicing] : [];
}

/** The burst and the onset of voicing that a person has given a stop. */
export function ownVoiceOnset(points: Points, stop: Span): { burst: number; voicing: number } | undefined {
  const [burst, voicing] = pointsOfStop(points, stop);
  return burst && { burst: burst.time, voicing: voicing.time };
}

/** Where a person may put them, for them still to be the stop's. */
export function withinReach(
  stop: Span,
  { burst: wanted, voicing }: { burst: number; voicing: number },
): { burst: number; voicing: number } {
  const clamped = (time: number, { start, end }: Span, reach: number): number =>
    Math.round(1000 * Math.min(end + reach - 0.001, Math.max(start - reach + 0.001, time))) / 1000;
  const burst = clamped(wanted, stop, REACH_SECONDS.burst);
  return { burst, voicing: clamped(voicing, { start: burst, end: burst }, REACH_SECONDS.voicing) };
}

/** With no times, the stop is measured like any other again. */
export function placeVoiceOnset(
  grid: Grid,
  stem: string,
  stop: Span,
  times?: { burst: number; voicing: number },
): Change[] {
  const points = times && [
    { time: times.burst, text: BURST },
    // A tier has one point at a time.
    { time: times.voicing === times.burst ? times.burst + 1e-4 : times.voicing, text: VOICING },
  ];
  return replacing(
    grid,
    'vot',
    stem,
    pointsOfStop(ownMarks(grid, 'vot', stem), stop),
    points?.sort((a, b) => a.time - b.time) ?? [],
  );
}
