import { applyAlignment } from '../../../core/annotation/aligned.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { isFixed } from '../../../core/annotation/checked.ts';
import type { WordsAndPhones } from '../../../core/annotation/labelled-words.ts';
import { type Grid, type Mark, type Span, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import { ensureTier } from '../../../core/annotation/tier-edits.ts';
import { hashOf } from '../../files/identity.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { Project } from '../../project/project.ts';
import type { Settings } from '../../project/settings.ts';
import { fieldsChange } from '../../project/state-changes.ts';
import type { AlignedSpeaker } from './align-speakers.ts';
import { throughout } from './aligned-tiers.ts';

/** The tiers that one speaker is aligned into. */
export type Targets = Pick<Settings, 'wordTier' | 'phoneTier'> & { utteranceTier?: string };

export interface SpeakerAlignment {
  aligned: AlignedSpeaker;
  targets: Targets;
  /** From `basisOf`, when the alignment began. */
  basis: string;
}

export function wordsAndPhones(grid: Grid, { wordTier, phoneTier }: Targets): WordsAndPhones {
  const [words, phones] = [wordTier, phoneTier].map((name) => tierNamed(grid, name)?.marks ?? []);
  return { words: wordTier === phoneTier ? [] : words, phones, end: grid.end };
}

/** Stands for all of a person's work in the tiers, which an alignment is built around. */
export function basisOf({ words, phones }: WordsAndPhones): string {
  const work = (marks: readonly Mark[]): unknown[] =>
    marks.flatMap(({ time, text, typed }, i) =>
      typed || isFixed(marks, i) ? [[time, marks[i - 1]?.text, text, typed]] : [],
    );
  return hashOf(JSON.stringify([work(words), work(phones)]));
}

export function hasImportedLabels(tier: Tier | undefined, { start, end }: Span): boolean {
  return (
    tier?.marks.some(({ time, state, typed }) => typed && state === 'imported' && time >= start && time < end) ?? false
  );
}

function alignmentChanges(original: Grid, results: readonly SpeakerAlignment[]): { changes: Change[]; lapsed: Mark[] } {
  let [changes, lapsed]: [Change[], Mark[]] = [[], []];
  for (const { aligned, targets } of results) {
    const { wordTier, phoneTier, utteranceTier } = targets;
    const confidences = new Map(aligned.confidence.map((confidence, i) => [aligned.phones[i].end, confidence]));
    const confidenceAt = (time: number): number | null => confidences.get(time) ?? null;
    const fills = new Map([
      ...(utteranceTier && aligned.turns ? [[utteranceTier, aligned.turns] as const] : []),
      [wordTier, aligned.words],
      [phoneTier, aligned.phones],
    ]);
    // A text of turns covers the whole recording, so what it gave a speaker elsewhere the last time must go.
    const [start, end] = aligned.turns ? [0, aligned.duration] : [aligned.phones[0].start, aligned.phones.at(-1)?.end];
    const span = { start, end: Math.min(original.end, end ?? 0) };
    for (const [name, found] of fills) {
      const intervals = aligned.turns ? throughout(name, found, aligned.duration).items : found;
      const grid = applyChanges(original, changes);
      if (intervals.length === 0 || (name !== phoneTier && hasImportedLabels(tierNamed(grid, name), span))) continue;
      const { tier, changes: made } = ensureTier(grid, name);
      const applied = applyAlignment(grid, tier, span, { intervals, method: 'aligner', confidenceAt });
      [changes, lapsed] = [[...changes, ...made, ...applied.changes], lapsed.concat(applied.lapsed)];
    }
  }
  return { changes, lapsed };
}

/** Commits a recording's alignments, unless it `isOvertaken`: a person has checked or typed there since they began. */
export function storeAlignments(
  project: Project,
  assignment: Assignment,
  results: readonly SpeakerAlignment[],
): Committed & { isOvertaken: boolean } {
  let isOvertaken = false;
  const committed = commitAutomatic(project, assignment, (grid, recording) => {
    isOvertaken = results.some(({ targets, basis }) => basisOf(wordsAndPhones(grid, targets)) !== basis);
    if (isOvertaken) return [];
    const { changes, lapsed } = alignmentChanges(grid, results);
    const flags = results.some(({ aligned }) => aligned.mismatch) && recording.status !== 'done';
    return { changes: [...changes, ...fieldsChange(recording, flags ? { status: 'flagged' } : {})], lapsed };
  });
  return { ...committed, isOvertaken };
}
