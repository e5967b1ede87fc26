import { basename } from 'node:path';
import { alignDraft, type JudgedDraft, unalignedDraft } from '../../../core/aligners/drafts.ts';
import { applyDrafts, type Draft, prepareForDrafts } from '../../../core/annotation/apply-drafts.ts';
import { isDraft, mayBeDrafted } from '../../../core/annotation/drafts.ts';
import { ownTiers, stemOf, utteranceTiers } from '../../../core/annotation/speaker-edits.ts';
import { holdsAlignment } from '../../../core/annotation/speakers.ts';
import { alterTier } from '../../../core/annotation/tier-edits.ts';
import { type TierUtterance, utterancesOf, utterancesOfTier } from '../../../core/annotation/utterance-edits.ts';
import { InputError } from '../../../core/errors.ts';
import { familyOf } from '../../../core/phones/language-marks.ts';
import type { Recognised } from '../../../core/whisper/drafting.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import type { Progress } from '../../workers/task.ts';
import { onProject } from '../../workspace/on-project.ts';
import { type AlignInput, withRequest } from '../align/request.ts';
import { type DraftedWindow, type PlannedSpeaker, plannedSpeaker } from './plans.ts';

/** Aligns each draft by itself, and doubts its words. One that cannot be aligned keeps its text. */
export function alignDrafts(
  { recognised, ...input }: Omit<AlignInput, 'utterances'> & { recognised: Recognised[] },
  progress: Progress,
): Promise<{ drafts: JudgedDraft[]; warnings: string[] }> {
  return withRequest({ ...input, utterances: [], heard: recognised }, async (request) => {
    const [drafts, warnings]: [JudgedDraft[], string[]] = [[], []];
    for (const each of recognised) {
      try {
        drafts.push(await alignDraft(request, each));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        drafts.push(unalignedDraft(each));
        warnings.push(`${basename(input.audioPath)}: a draft could not be aligned. ${error.message}`);
      }
      progress(drafts.length / recognised.length);
    }
    return { drafts, warnings };
  });
}

export interface DraftChoice {
  /** One utterance, by its tier and a time within it. All that have no text, when absent. */
  utterance?: { tier: number; time: number };
  /** Whether earlier drafts are made again too. One utterance always is. */
  again?: boolean;
}

/** Whether a recording has nothing yet that says what was said in it, or where. */
export const isBare = onProject((project, recording: number): boolean => {
  const grid = readGrid(project, recording);
  const hasWords = ownTiers(grid).some((tier) => holdsAlignment(tier) && tier.marks.some(({ typed }) => typed));
  const hasTranscript = readRecording(project, recording).transcript.trim() !== '';
  return !hasWords && !hasTranscript && utterancesOf(grid, readSettings(project)).length === 0;
});

export const planDrafts = onProject(
  (
    project,
    { recording, utterance, again }: DraftChoice & { recording: number },
  ): (PlannedSpeaker & { stem: string })[] => {
    const [grid, settings] = [readGrid(project, recording), readSettings(project)];
    const isAsked = (each: TierUtterance): boolean =>
      utterance
        ? each.tier.id === utterance.tier && each.start <= utterance.time && utterance.time < each.end
        : again === true || !isDraft(each);
    return utteranceTiers(grid, settings).flatMap((tier) => {
      const own = utterancesOfTier(grid, tier).filter((each) => isAsked(each) && mayBeDrafted(grid, each, settings));
      return own.length > 0 ? [{ ...plannedSpeaker(tier.id, own), stem: stemOf(grid, tier, settings) }] : [];
    });
  },
);

export const storeTiers = onProject((project, { assignment, tiers }: { assignment: Assignment; tiers: number[] }) =>
  commitAutomatic(project, assignment, (grid) => {
    const own = grid.tiers.filter(({ id }) => tiers.includes(id));
    return prepareForDrafts(grid, own, readSettings(project));
  }),
);

/** Commits one window's drafts. A tier remembers its language where that is not the project's. */
export const storeDrafts = onProject(
  (project, { assignment, window }: { assignment: Assignment; window: DraftedWindow }) => {
    let written: Draft[] = [];
    const committed = commitAutomatic(project, assignment, (grid) => {
      const settings = readSettings(project);
      const tier = grid.tiers.find(({ id }) => id === window.tier);
      const drafts = applyDrafts(grid, window, settings);
      written = drafts.written;
      const isNews = written.length > 0 && familyOf(tier?.language ?? settings.language) !== familyOf(window.language);
      return [...(tier && isNews ? alterTier(tier, { language: window.language }) : []), ...drafts.changes];
    });
    const doubts = written.flatMap(({ aligned }) => aligned?.doubts.map(({ reason }) => reason) ?? []);
    return { ...committed, drafts: written.length, doubts };
  },
);
