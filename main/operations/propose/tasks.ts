import { z } from 'zod';
import { settledPhrases } from '../../../core/aligners/phrases.ts';
import { retimeStretches } from '../../../core/aligners/retime.ts';
import { type Annotation, type AnnotationTier, tierFromBoundaries } from '../../../core/annotation/annotation.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { isChecked } from '../../../core/annotation/checked.ts';
import { segmentsOf } from '../../../core/annotation/labelled-words.ts';
import { applyCandidates } from '../../../core/annotation/proposals.ts';
import type { Retimed } from '../../../core/annotation/retiming.ts';
import { applyRetiming, tiersTiedTo } from '../../../core/annotation/retiming.ts';
import { proposed } from '../../../core/annotation/segmentation.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import type { TierPair } from '../../../core/annotation/speaker-tiers.ts';
import { tiersCalled } from '../../../core/annotation/speakers.ts';
import { type Grid, tierNamed } from '../../../core/annotation/tier.ts';
import { ensureTier } from '../../../core/annotation/tier-edits.ts';
import { toBytes, toScaledBytes } from '../../../core/dsp/byte-track.ts';
import { Fitting } from '../../../core/formats/losses.ts';
import { writeTextGrid } from '../../../core/formats/textgrid-writer.ts';
import type { OptionValue } from '../../../core/scoring/experiment.ts';
import { METHODS } from '../../../core/segmenters/registry.ts';
import type { Analysis } from '../../project/analyses.ts';
import { readAnalysis } from '../../project/analyses.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { RecordingChange } from '../../project/changes.ts';
import { readGrid } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import { readSettings } from '../../project/settings.ts';
import { analysisChange, changesTiers } from '../../project/state-changes.ts';
import { type Packed, pack, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { AlignInput } from '../align/request.ts';
import { withRequest } from '../align/request.ts';
import type { Choice } from './segment.ts';
import { type SegmentInput, segment, utteranceMarksOf, withOwnCandidates } from './segment.ts';

export type { OptionValue };

/** One option, as JSON Schema describes it. */
export interface OptionInfo {
  type: 'number' | 'integer' | 'boolean' | 'string';
  title: string;
  description: string;
  default: OptionValue;
  minimum?: number;
  maximum?: number;
  enum?: string[];
}

export interface MethodInfo {
  name: string;
  title: string;
  description: string;
  options: Record<string, OptionInfo>;
  paper: Record<string, OptionValue>;
}

export function describeMethods(): MethodInfo[] {
  return METHODS.map(({ name, title, description, options, paper }) => {
    const { properties = {} } = JSON.parse(JSON.stringify(z.toJSONSchema(options, { io: 'input' })));
    return { name, title, description, options: properties, paper: paper as MethodInfo['paper'] };
  });
}

export interface SegmentedFileInput extends SegmentInput {
  threshold?: number;
  /** Adds a point tier with each boundary's confidence. */
  confidence?: boolean;
}

export async function segmentToAnnotation(
  input: SegmentedFileInput,
  progress: Progress,
): Promise<{ annotation: Annotation; warnings: string[] }> {
  const found = await segment(input, progress);
  const end = found.duration;
  const boundaries = proposed(found, input.threshold).filter(({ time }) => time > 0 && time < end);
  const times = boundaries.map(({ time }) => time);
  const tiers: AnnotationTier[] = [tierFromBoundaries('phones', times, 0, end)];
  if (input.confidence) {
    const items = boundaries.map(({ time, strength }) => ({ time, text: strength.toFixed(3) }));
    tiers.push({ name: 'confidence', kind: 'point', items });
  }
  return { annotation: { start: 0, end, tiers }, warnings: found.warnings };
}

export async function segmentToTextGrid(
  input: SegmentedFileInput,
  progress: Progress,
): Promise<{ text: string; warnings: string[] }> {
  const { annotation, warnings } = await segmentToAnnotation(input, progress);
  return { text: writeTextGrid(annotation, new Fitting('A TextGrid'), 'long'), warnings };
}

/** What a text-free method finds, as a project keeps it. A `threshold` of null stands for the method's own. */
export async function analyseRecording(
  input: SegmentInput & Pick<Analysis, 'options'> & { threshold: number | null },
  progress: Progress,
): Promise<Packed<Analysis>> {
  const found = await segment(input, progress);
  return pack({
    method: input.method,
    options: input.options,
    threshold: input.threshold ?? found.threshold,
    candidates: found.candidates,
    curve: toScaledBytes(found.curve),
    classes: found.classes ? toBytes(found.classes) : null,
  });
}

export interface ProposedTier {
  tierName: string;
  analysis: Packed<Analysis>;
}

/** Puts each analysis's proposals into the named tier as it is now, and tells how many are new. */
export const storeProposals = onProject(
  (project, input: { assignment: Assignment; tiers: ProposedTier[] }): Committed & { added: number } => {
    let added = 0;
    const committed = commitAutomatic(project, input.assignment, (grid) => {
      const all: RecordingChange[] = [];
      added = 0;
      for (const { tierName, analysis: packed } of input.tiers) {
        const analysis = withOwnCandidates(unpack(packed), utteranceMarksOf(grid, tierName));
        const { tier, changes } = ensureTier(applyChanges(grid, all.filter(changesTiers)), tierName);
        const proposals = applyCandidates(grid, tier, analysis.candidates, analysis.threshold, analysis.method);
        added += proposals.reduce((sum, change) => sum + (change.kind === 'marks' ? change.add.length : 0), 0);
        all.push(...changes, ...proposals, ...analysisChange(project, tier.id, analysis));
      }
      return all;
    });
    return { ...committed, added: committed.outcome === 'changed' ? added : 0 };
  },
);

interface Refreshable {
  tierName: string;
  /** How the model made the unlabelled proposals, if any are open. */
  choice?: Choice;
  /** The speaker's tiers, if the aligner has open proposals in them. */
  aligned?: Packed<{ grid: Grid; names: TierPair }>;
}

/** Each speaker's tier of phones in which the model has open proposals; nothing if there is none. */
export const readRefreshable = onProject((project, recording: number): Refreshable[] | undefined => {
  const { wordTier, phoneTier } = readSettings(project);
  const grid = readGrid(project, recording);
  const refreshable = tiersCalled(ownTiers(grid), phoneTier).flatMap((tier) => {
    const madeBy = (method: string): boolean => tier.marks.some((mark) => !isChecked(mark) && mark.method === method);
    const last = madeBy('neural') ? readAnalysis(project, tier.id) : undefined;
    const choice =
      last?.method === 'neural' ? { method: last.method, options: last.options, threshold: last.threshold } : undefined;
    const aligned = madeBy('aligner')
      ? pack({ grid: { ...grid, tiers: tiersTiedTo(grid, tier) }, names: { wordTier, phoneTier } })
      : undefined;
    return choice || aligned ? [{ tierName: tier.name, choice, aligned }] : [];
  });
  return refreshable.length > 0 ? refreshable : undefined;
});

export function retime(
  { tierName, aligned, ...input }: Omit<AlignInput, 'utterances'> & Required<Pick<Refreshable, 'tierName' | 'aligned'>>,
  progress: Progress,
): Promise<Packed<Retimed[]>> {
  const { grid, names } = unpack(aligned);
  let done = 0;
  // The first round is most of the work.
  const report: Progress = (fraction) => {
    done = Math.max(done, fraction);
    progress(done);
  };
  const heard = segmentsOf(tierNamed(grid, tierName)?.marks ?? [], grid.end).filter(({ text }) => text !== '');
  return withRequest({ ...input, utterances: [], heard }, async (request) =>
    pack(await settledPhrases(grid, tierName, names, (stretches) => retimeStretches(request, stretches, report))),
  );
}

export interface RefreshedTier {
  tierName: string;
  retimed?: Packed<Retimed[]>;
  analysis?: Packed<Analysis>;
}

function refreshChanges(project: Project, grid: Grid, refreshed: RefreshedTier): RecordingChange[] {
  const now = tierNamed(grid, refreshed.tierName);
  if (!now) return [];
  const moves = refreshed.retimed ? applyRetiming(grid, now, unpack(refreshed.retimed)) : [];
  if (!refreshed.analysis) return moves;
  const analysis = withOwnCandidates(unpack(refreshed.analysis), utteranceMarksOf(grid, now.name));
  const moved = tierNamed(applyChanges(grid, moves), refreshed.tierName) ?? now;
  const proposals = applyCandidates(grid, moved, analysis.candidates, analysis.threshold, analysis.method);
  return [...moves, ...proposals, ...analysisChange(project, now.id, analysis)];
}

export const storeRefreshed = onProject(
  (project, { assignment, tiers }: { assignment: Assignment; tiers: RefreshedTier[] }) =>
    commitAutomatic(project, assignment, (grid) => {
      const changes: RecordingChange[] = [];
      for (const tier of tiers)
        changes.push(...refreshChanges(project, applyChanges(grid, changes.filter(changesTiers)), tier));
      return changes;
    }),
);
