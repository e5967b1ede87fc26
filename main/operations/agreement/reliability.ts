// What one recording adds to the reliability of two labellers.
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { indexAt, spanIndexAt } from '../../../core/annotation/find.ts';
import { isMeasuring } from '../../../core/annotation/own-measures.ts';
import { type Counterparts, counterpartsOf } from '../../../core/annotation/reconcile.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { speakerOfTier, tierOfSpeaker } from '../../../core/annotation/speaker-tiers.ts';
import { tiersCalled } from '../../../core/annotation/speakers.ts';
import { type Grid, middleOf, type Span, spanOf } from '../../../core/annotation/tier.ts';
import { labelMatcher } from '../../../core/corpus/pattern.ts';
import { mean } from '../../../core/dsp/statistics.ts';
import { measuredColumns } from '../../../core/measuring/columns.ts';
import type { MeasuredToken } from '../../../core/measuring/tokens.ts';
import { type ComparisonRequest, checkedAgreement, type StretchAgreement } from '../../../core/scoring/labellers.ts';
import {
  boundaryAgreement,
  intraclassCorrelation,
  labelReliability,
  type Reliability,
} from '../../../core/scoring/reliability.ts';
import { type Packed, pack, unpack } from '../../workers/packed.ts';
import type { MeasuredRecording, MeasureRequest } from '../measure/recording.ts';
import { measureRows } from '../measure/rows.ts';

export interface ReliabilityRequest extends ComparisonRequest, Pick<MeasureRequest, 'points' | 'voice'> {
  /** Only the user's vowels, or only their labels that match this pattern, are measured. */
  vowels?: boolean;
  label?: string;
}

interface MeasuredStretch extends Omit<StretchAgreement, 'tokens'> {
  /** For each token, one's own values and the colleague's, in the order of `measuredColumns`. */
  values: [number[], number[]][];
}

export interface ReliabilityPart {
  stretches: MeasuredStretch[];
  unchecked: number;
}

/** `phones` stands for every speaker's. */
function allCounterparts(grid: Grid, { tier, labeller, theirTier = tier }: ComparisonRequest): Counterparts[] {
  return tiersCalled(ownTiers(grid), tier).flatMap(({ name }) => {
    const theirName = name === tier ? theirTier : tierOfSpeaker(speakerOfTier(name), theirTier);
    return counterpartsOf(grid, name, labeller, theirName) ?? [];
  });
}

/** The colleague's tier in the place of one's own, with one's own labels where they gave none, and none of one's corrections. */
function asTheyHaveIt(grid: Grid, { mine, theirs }: Counterparts): Grid {
  const marks = theirs.marks.map((mark, i) => ({
    ...mark,
    text: mark.text || mine.marks[indexAt(mine.marks, middleOf(spanOf(grid, theirs, i)))].text,
  }));
  const tiers = grid.tiers.filter((tier) => !tier.marks.some(({ text }) => isMeasuring(tier, text)));
  return { ...grid, tiers: tiers.map((tier) => (tier === mine ? { ...mine, marks } : tier)) };
}

interface PartInput {
  grid: Packed<Grid>;
  recording: Omit<MeasuredRecording, 'annotation'>;
  request: ReliabilityRequest;
  measuring: Pick<MeasureRequest, 'settings' | 'table'>;
}

type Values = Span & { values: number[] };

/** Gives, for each of the intervals, the values of the wanted token that holds its middle. */
async function measuredAt(
  { recording, request, measuring }: PartInput,
  grid: Grid,
  tier: string,
  intervals: readonly Span[],
  isWanted: (token: MeasuredToken) => boolean,
): Promise<(interval: Span) => Values | undefined> {
  const { points, voice } = request;
  const columns = measuredColumns(request);
  const middles = intervals.map((interval) => ({ time: middleOf(interval) }));
  const { rows } = await measureRows(
    {
      recording: { ...recording, annotation: pack({ annotation: annotationOf(grid), edges: new Map() }) },
      request: { ...measuring, points, voice, tiers: [tier] },
    },
    (row): Values => ({ start: row.start, end: row.end, values: columns.map(([, cell]) => Number(cell(row))) }),
    (token) => token.tier === tier && middles[indexAt(middles, token.end)]?.time >= token.start && isWanted(token),
  );
  return (interval) => {
    const row = rows[spanIndexAt(rows, middleOf(interval))];
    return row?.end > middleOf(interval) ? row : undefined;
  };
}

/** Undefined if the recording lacks one of the two tiers. */
export async function reliabilityPart(input: PartInput): Promise<Packed<ReliabilityPart> | undefined> {
  const [grid, { request }] = [unpack(input.grid), input];
  const matcher = request.label ? labelMatcher(request.label, 'pattern') : undefined;
  const isAsked = ({ kind, label }: MeasuredToken): boolean =>
    (!request.vowels || kind === 'vowel') && (matcher?.test(label) ?? true);
  const pairs = allCounterparts(grid, request);
  const part: ReliabilityPart = { stretches: [], unchecked: 0 };
  for (const pair of pairs) {
    const { stretches, unchecked } = checkedAgreement(grid, pair, request.toleranceSeconds);
    const all = stretches.flatMap(({ tokens }) => tokens);
    const { name } = pair.mine;
    const mineAt = await measuredAt(
      input,
      grid,
      name,
      all.map(([mine]) => mine),
      isAsked,
    );
    const wanted = all.filter(([mine]) => mineAt(mine)).map(([, theirs]) => theirs);
    const theirsAt = await measuredAt(input, asTheyHaveIt(grid, pair), name, wanted, () => true);
    part.unchecked += unchecked;
    for (const { tokens, ...stretch } of stretches) {
      // A split stop is two intervals, and one token.
      const rows = new Map(tokens.map(([mine, theirs]) => [mineAt(mine), theirsAt(theirs)]));
      const values = [...rows].flatMap(([mine, theirs]): MeasuredStretch['values'] =>
        mine && theirs ? [[mine.values, theirs.values]] : [],
      );
      part.stretches.push({ ...stretch, values });
    }
  }
  return pairs.length > 0 ? pack(part) : undefined;
}

export function scoreReliability(input: {
  parts: Packed<ReliabilityPart>[];
  request: ReliabilityRequest;
}): Reliability {
  const { labeller, tier, toleranceSeconds } = input.request;
  const parts = input.parts.map(unpack);
  const stretches = parts.flatMap((part) => part.stretches);
  const [counts, labels] = [stretches.map((each) => each.counts), stretches.map((each) => each.labels)];
  const measurements = measuredColumns(input.request).flatMap(([name], column) => {
    const values = stretches.map((stretch) =>
      stretch.values
        .map(([mine, theirs]): [number, number] => [mine[column], theirs[column]])
        .filter((two) => two.every(Number.isFinite)),
    );
    const icc = intraclassCorrelation(values);
    const differences = values.flat().map(([mine, theirs]) => theirs - mine);
    return icc ? { name, tokens: differences.length, difference: mean(differences), icc } : [];
  });
  return {
    labeller,
    tier,
    toleranceMs: Number((1000 * toleranceSeconds).toFixed(3)),
    recordings: parts.filter((part) => part.stretches.length > 0).length,
    stretches: stretches.length,
    unchecked: parts.reduce((sum, { unchecked }) => sum + unchecked, 0),
    boundaries: {
      mine: counts.reduce((sum, { reference }) => sum + reference, 0),
      theirs: counts.reduce((sum, { proposed }) => sum + proposed, 0),
      agreement: boundaryAgreement(counts),
    },
    labels: { pairs: labels.flat().length, ...labelReliability(labels) },
    measurements,
  };
}
