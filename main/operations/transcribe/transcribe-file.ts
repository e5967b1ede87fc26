import { basename } from 'node:path';
import type { JudgedDraft } from '../../../core/aligners/drafts.ts';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { applyDrafts, prepareForDrafts } from '../../../core/annotation/apply-drafts.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { stemOf, utteranceTiers } from '../../../core/annotation/speaker-edits.ts';
import { speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { holdsAlignment } from '../../../core/annotation/speakers.ts';
import { isOfVoices } from '../../../core/annotation/tier-doubt.ts';
import { utterancesOfTier } from '../../../core/annotation/utterance-edits.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import type { DoubtRow } from '../../../core/formats/doubts-table.ts';
import { haveOwnMicrophones } from '../../../core/voices/choices.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import type { AlignSettings } from '../align/request.ts';
import type { Recognising } from '../recognise/job.ts';
import { findFileUtterances, FILE_TIERS as NAMES } from '../utterances/find-file.ts';
import type { FindInput } from '../utterances/tasks.ts';
import { separateGrid } from '../voices/separating.ts';
import { draftSpeakers } from './drafting.ts';
import { plannedSpeaker } from './plans.ts';

export interface TranscribeSettings extends FindInput, AlignSettings {
  /** Whether each speaker's language is found. `language` then only chooses among its varieties. */
  findsLanguage: boolean;
}

export interface TranscribedFile {
  annotation: Annotation;
  doubts: Omit<DoubtRow, 'file' | 'person'>[];
  /** For each tier of utterances, what was made of each, in time order. */
  drafts: JudgedDraft[][];
  /** Those that were drafted in. */
  languages: string[];
  guessed: string[];
  warnings: string[];
}

/** From a recording alone to tiers of words, phones and utterances, in the order in which `align` writes them. */
export async function transcribeFile(
  recognising: Recognising,
  pool: Pool,
  { findsLanguage, ...settings }: TranscribeSettings,
  run: RunOptions = {},
): Promise<TranscribedFile> {
  const [runners, { signal }] = [{ pool, large: recognising.large }, run];
  const found = await findFileUtterances(runners, settings, { signal });
  let grid = applyChanges(found.grid, prepareForDrafts(found.grid, found.grid.tiers, NAMES));
  const spoken = utteranceTiers(grid, NAMES);
  const speakers = spoken.map((tier) => ({
    ...plannedSpeaker(tier.id, utterancesOfTier(grid, tier)),
    findsLanguage,
    input: {
      ...settings,
      channel: typeof tier.channel === 'number' ? tier.channel : settings.channel,
      hasOthers: haveOwnMicrophones(spoken),
      speaker: stemOf(grid, tier, NAMES) || undefined,
    },
  }));
  const [languages, guessed, warnings] = [new Set<string>(), new Set<string>(), new Set(found.warnings)];
  const drafts = new Map(spoken.map(({ id }): [number, JudgedDraft[]] => [id, []]));
  for await (const window of draftSpeakers(recognising, pool, speakers, run)) {
    drafts.get(window.tier)?.push(...window.drafts.map(({ aligned: _, ...draft }) => draft));
    grid = applyChanges(grid, applyDrafts(grid, window, NAMES).changes);
    if (window.drafts.some(({ text }) => hasText(text))) languages.add(window.language);
    for (const word of window.drafts.flatMap((draft) => draft.guessed)) guessed.add(word);
    for (const warning of window.warnings) warnings.add(warning);
  }
  // Now that the words are known, a change of speaker is sought again between each two of them.
  if (settings.speakerCount !== undefined)
    ({ grid } = await separateGrid(runners, settings, { grid, names: NAMES }, { signal }));
  if (languages.size === 0) warnings.add(`${basename(settings.audioPath)}: no speech was found in it.`);
  const tiers = grid.tiers.toSorted((a, b) => Number(holdsAlignment(b)) - Number(holdsAlignment(a)));
  return {
    annotation: annotationOf({ ...grid, tiers }),
    doubts: tiers.flatMap(({ name, doubts = [] }) =>
      doubts.map((doubt) => ({ ...doubt, speaker: isOfVoices(doubt.reason) ? name : speakerOfTier(name) })),
    ),
    drafts: [...drafts.values()].map((own) => own.sort((a, b) => a.start - b.start)),
    languages: [...languages],
    guessed: [...guessed],
    warnings: [...warnings],
  };
}
