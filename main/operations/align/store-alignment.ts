import { applyAlignment } from '../../../core/annotation/aligned.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { isFixed } from '../../../core/annotation/checked.ts';
import type { WordsAndPhones } from '../../../core/annotation/labelled-words.ts';
import { declaredAmong, renewDoubts } from '../../../core/annotation/renewed-doubts.ts';
import type { TierPair } from '../../../core/annotation/speaker-tiers.ts';
import { type Grid, type Mark, type Span, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
import { ensureTier } from '../../../core/annotation/tier-edits.ts';
import { UnsaidWords } from '../../../core/annotation/unsaid.ts';
import { hashOf } from '../../files/identity.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { Project } from '../../project/project.ts';
import { fieldsChange } from '../../project/state-changes.ts';
import type { AlignedSpeaker } from './align-speakers.ts';
import { throughout } from './aligned-tiers.ts';

/** The tiers that one speaker is aligned into. */
export type Targets = TierPair & { utteranceTier?: string };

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

interface AlignmentChanges {
  changes: Change[];
  lapsed: Mark[];
  /** Of the doubts that are open in what was aligned. */
  doubts: DoubtReason[];
}

/** One speaker's changes. Doubts and the marks of unsaid words go to the words, or else to the phones. */
export function speakerChanges(
  grid: Grid,
  { aligned, targets: { wordTier, phoneTier, utteranceTier } }: Omit<SpeakerAlignment, 'basis'>,
): AlignmentChanges {
  const confidences = new Map(aligned.confidence.map((confidence, i) => [aligned.phones[i].end, confidence]));
  const confidenceAt = (time: number): number | null => confidences.get(time) ?? null;
  // A text of turns covers the whole recording, so what it gave a speaker elsewhere the last time must go.
  const [from, to] = aligned.turns ? [0, aligned.duration] : [aligned.phones[0].start, aligned.phones.at(-1)?.end];
  const span = { start: from, end: Math.min(grid.end, to ?? 0) };
  const fills = [
    ...new Map([
      ...(utteranceTier && aligned.turns ? [[utteranceTier, aligned.turns] as const] : []),
      [wordTier, aligned.words],
      [phoneTier, aligned.phones],
    ]),
  ].filter(
    ([name, intervals]) =>
      intervals.length > 0 && (name === phoneTier || !hasImportedLabels(tierNamed(grid, name), span)),
  );
  const doubted = fills.some(([name]) => name === wordTier) ? wordTier : phoneTier;
  const result: AlignmentChanges = { changes: [], lapsed: [], doubts: [] };
  for (const [name, items] of fills) {
    const intervals = aligned.turns ? throughout(name, items, aligned.duration).items : items;
    const { tier, changes: made } = ensureTier(applyChanges(grid, result.changes), name);
    const [found, judged] = name === doubted ? [aligned.doubts, aligned.unsaid] : [[], []];
    const declared = declaredAmong(tier, span, intervals);
    const isJudged = new UnsaidWords(judged.map((word) => ({ ...word, tier: name }))).testFor(name);
    const unsaid = new Set(
      [...intervals.filter((each) => each.text !== '' && isJudged(each)), ...declared].map(({ start }) => start),
    );
    const applied = applyAlignment(grid, tier, span, { intervals, method: 'aligner', confidenceAt, unsaid });
    const [filled] = applyChanges({ ...grid, tiers: [tier] }, applied.changes).tiers;
    const renewed = renewDoubts(grid, filled, span, { found, declared });
    result.changes.push(...made, ...applied.changes, ...renewed.changes);
    result.lapsed = result.lapsed.concat(applied.lapsed);
    result.doubts = result.doubts.concat(renewed.open.map(({ reason }) => reason));
  }
  return result;
}

/** Commits a recording's alignments, unless it `isOvertaken`: a person has checked or typed there since they began. */
export function storeAlignments(
  project: Project,
  assignment: Assignment,
  results: readonly SpeakerAlignment[],
): Committed & { isOvertaken: boolean; doubts: DoubtReason[] } {
  let isOvertaken = false;
  let speakers: AlignmentChanges[] = [];
  const committed = commitAutomatic(project, assignment, (grid, recording) => {
    speakers = [];
    const changes = (): Change[] => speakers.flatMap((each) => each.changes);
    isOvertaken = results.some(({ targets, basis }) => basisOf(wordsAndPhones(grid, targets)) !== basis);
    if (isOvertaken) return [];
    for (const result of results) speakers.push(speakerChanges(applyChanges(grid, changes()), result));
    const flags = results.some(({ aligned }) => aligned.mismatch) && recording.status !== 'done';
    return {
      changes: [...changes(), ...fieldsChange(recording, flags ? { status: 'flagged' } : {})],
      lapsed: speakers.flatMap(({ lapsed }) => lapsed),
    };
  });
  return { ...committed, isOvertaken, doubts: speakers.flatMap(({ doubts }) => doubts) };
}
