import { type AlignmentChanges, speakerChanges, type Targets } from '../../../core/annotation/alignment-changes.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { isFixed } from '../../../core/annotation/checked.ts';
import type { WordsAndPhones } from '../../../core/annotation/labelled-words.ts';
import { adoptOwner } from '../../../core/annotation/speaker-edits.ts';
import { type Grid, type Mark, tierNamed } from '../../../core/annotation/tier.ts';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
import { hashOf } from '../../files/identity.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { Project } from '../../project/project.ts';
import { fieldsChange } from '../../project/state-changes.ts';
import type { AlignedSpeaker } from './align-speakers.ts';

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

/** Notes on a speaker's tier of utterances that it is one, and the channel that was found for them. */
function ownerChanges(grid: Grid, { aligned, targets }: SpeakerAlignment): Change[] {
  const tier = targets.utteranceTier === undefined ? undefined : tierNamed(grid, targets.utteranceTier);
  return tier ? adoptOwner(tier, { role: 'utterances', channel: aligned.foundChannel }) : [];
}

const isOfTheText = (reason: DoubtReason): boolean => reason === 'misfit' || reason === 'language';

/**
 * Commits a recording's alignments, unless it `isOvertaken`: a person has checked or typed there since they began.
 * A text of other sound flags the recording, unless it is only a selection's or a person has dismissed the doubt.
 */
export function storeAlignments(
  project: Project,
  assignment: Assignment,
  results: readonly SpeakerAlignment[],
  isSelection: boolean,
): Committed & { isOvertaken: boolean; doubts: DoubtReason[] } {
  let isOvertaken = false;
  let speakers: AlignmentChanges[] = [];
  const committed = commitAutomatic(project, assignment, (grid, recording) => {
    speakers = [];
    const changes = (): Change[] => speakers.flatMap((each) => each.changes);
    isOvertaken = results.some(({ targets, basis }) => basisOf(wordsAndPhones(grid, targets)) !== basis);
    if (isOvertaken) return [];
    for (const result of results) speakers.push(speakerChanges(applyChanges(grid, changes()), result));
    const filled = applyChanges(grid, changes());
    const owners = results.flatMap((result) => ownerChanges(filled, result));
    const isMismatched = results.some(({ aligned }, i) => aligned.mismatch && speakers[i].doubts.some(isOfTheText));
    const flags = isMismatched && !isSelection && recording.status !== 'done';
    return {
      changes: [...changes(), ...owners, ...fieldsChange(recording, flags ? { status: 'flagged' } : {})],
      lapsed: speakers.flatMap(({ lapsed }) => lapsed),
    };
  });
  return { ...committed, isOvertaken, doubts: speakers.flatMap(({ doubts }) => doubts) };
}
