import type { Utterance } from '../../../core/aligners/utterances.ts';
import {
  type AlignmentChanges,
  speakerChanges,
  type Targets,
  wordsAndPhones,
} from '../../../core/annotation/alignment-changes.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { isFixed } from '../../../core/annotation/checked.ts';
import { annotationOf, intervalsOf } from '../../../core/annotation/exchange.ts';
import type { WordsAndPhones } from '../../../core/annotation/labelled-words.ts';
import { othersTalking } from '../../../core/annotation/said.ts';
import {
  adoptOwner,
  hasEditedUtterances,
  ownTiers,
  presentSpeaker,
  retireFoundTiers,
  stemOf,
  utteranceTiers,
} from '../../../core/annotation/speaker-edits.ts';
import { speakerOfTier, tierOfSpeaker } from '../../../core/annotation/speaker-tiers.ts';
import type { OwnedTier } from '../../../core/annotation/speakers.ts';
import {
  channelOf,
  holdsAlignment,
  leadOf,
  speakerChannelOf,
  speakerOf,
  speakersIn,
} from '../../../core/annotation/speakers.ts';
import type { Mark } from '../../../core/annotation/tier.ts';
import { type Grid, tierNamed } from '../../../core/annotation/tier.ts';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
import { hashOf } from '../../files/identity.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import type { Recording } from '../../project/recordings.ts';
import { readRecording } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import { readSettings } from '../../project/settings.ts';
import { fieldsChange } from '../../project/state-changes.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import type { AlignedSpeaker, SpeakerToAlign } from './align-speakers.ts';
import { type Speaker, speakerInTier, speakersInTiers, speakersInTranscript, withLanguage } from './speakers.ts';

/** The speaker with the channel and the language that the project has for them. */
export function withOwnSettings<Known extends Speaker>(
  project: Project,
  recording: Recording,
  settings: Settings,
  speaker: Known,
): Known {
  // Their tier of phones need not be there yet.
  const phones = { name: tierOfSpeaker(speaker.name ?? '', 'phones') };
  const stored = readTierInfos(project, recording.id).filter(({ labeller }) => labeller === null);
  const tiers = [...stored, phones];
  const tier = stored.find(({ name }) => name === phones.name) ?? phones;
  const isPlaced = speakerChannelOf(tiers, tier) !== undefined;
  const channel = channelOf(tiers, tier, recording);
  // With no others to compare with, no channel is sought for a speaker who was given the mix.
  const placed = isPlaced && { channel, ...(channel === undefined && { others: [] }) };
  const own = {
    ...placed,
    hasOthers: speakersIn(tiers).length > 1,
    tierLanguage: leadOf<OwnedTier>(tiers, tier).language,
  };
  return withLanguage({ ...speaker, person: speakerOf(tiers, tier), own }, settings, recording);
}

function speakersInGrid(grid: Grid, settings: Settings): Speaker[] {
  const spoken = utteranceTiers(grid, settings);
  const chosen = settings.textTier === '' ? spoken : [tierNamed(grid, settings.textTier) ?? []].flat();
  if (chosen.length === 0 && settings.textTier === '') {
    const isTarget = (name: string): boolean => name !== 'words' && name !== 'phones' && name === settings.phoneTier;
    const tiers = ownTiers(grid).filter(
      (tier) =>
        holdsAlignment(tier) && !isTarget(tier.name) && tier.marks.every(({ text, typed }) => typed || text === ''),
    );
    return speakersInTiers(annotationOf({ ...grid, tiers }).tiers, settings);
  }
  const all = spoken.map((tier) => intervalsOf(grid, tier));
  // One speaker among several keeps tiers of their own, so that aligning them erases no one else's.
  return chosen
    .map((tier) => ({
      ...speakerInTier(intervalsOf(grid, tier), all),
      name: stemOf(grid, tier, settings) || undefined,
    }))
    .filter(({ utterances }) => utterances.length > 0);
}

/** What was said in a recording: its tiers of utterances once they have been edited, else its transcript, else its tiers. */
export function speakersOf(
  project: Project,
  recording: Recording,
  settings: Settings,
  fromTranscript = false,
): Speaker[] {
  const grid = readGrid(project, recording.id);
  const readsTranscript = fromTranscript || (settings.textTier === '' && !hasEditedUtterances(grid));
  const transcribed = readsTranscript
    ? speakersInTranscript(recording.transcript, settings, (label) => presentSpeaker(grid, label))
    : [];
  const speakers = transcribed.length > 0 ? transcribed : speakersInGrid(grid, settings);
  return speakers.map((speaker) => withOwnSettings(project, recording, settings, speaker));
}

export interface SpeakerAlignment {
  aligned: AlignedSpeaker;
  targets: Targets;
  /** From `basisOf`, when the alignment began. */
  basis: string;
}

/** Stands for all of a person's work in the tiers, which an alignment is built around. */
export function basisOf({ words, phones, answers }: WordsAndPhones): string {
  const work = (marks: readonly Mark[]): unknown[] =>
    marks.flatMap(({ time, text, typed }, i) =>
      typed || isFixed(marks, i) ? [[time, marks[i - 1]?.text, text, typed]] : [],
    );
  return hashOf(JSON.stringify([work(words), work(phones), answers]));
}

/** Notes on a speaker's tier of utterances that it is one, and the channel that was found for them. */
function ownerChanges(grid: Grid, { aligned, targets }: SpeakerAlignment, isSelection: boolean): Change[] {
  const tier = targets.utteranceTier === undefined ? undefined : tierNamed(grid, targets.utteranceTier);
  // A few seconds are too little to settle whose microphone is whose.
  return tier ? adoptOwner(tier, { role: 'utterances', channel: isSelection ? undefined : aligned.foundChannel }) : [];
}

const isOfTheText = (reason: DoubtReason): boolean => reason === 'misfit' || reason === 'language';

/**
 * Commits a recording's alignments, unless a person has checked or typed there since they began.
 * A text of other sound flags the recording, unless it is only a selection's or a person has dismissed the doubt.
 */
export function storeAlignments(
  project: Project,
  assignment: Assignment,
  results: readonly SpeakerAlignment[],
  isSelection: boolean,
): Committed & { doubts: DoubtReason[] } {
  let speakers: AlignmentChanges[] = [];
  const committed = commitAutomatic(project, assignment, (grid, recording) => {
    speakers = [];
    const changes = (): Change[] => speakers.flatMap((each) => each.changes);
    if (results.some(({ targets, basis }) => basisOf(wordsAndPhones(grid, targets)) !== basis)) return 'overtaken';
    for (const result of results) speakers.push(speakerChanges(applyChanges(grid, changes()), result));
    const filled = applyChanges(grid, changes());
    const owners = [
      ...results.flatMap((result) => ownerChanges(filled, result, isSelection)),
      ...(results.some(({ aligned }) => aligned.turns) ? retireFoundTiers(filled) : []),
    ];
    const isMismatched = results.some(({ aligned }, i) => aligned.mismatch && speakers[i].doubts.some(isOfTheText));
    const flags = isMismatched && !isSelection && recording.status !== 'done';
    return {
      changes: [...changes(), ...owners, ...fieldsChange(recording, flags ? { status: 'flagged' } : {})],
      lapsed: speakers.flatMap(({ lapsed }) => lapsed),
    };
  });
  return { ...committed, doubts: speakers.flatMap(({ doubts }) => doubts) };
}

export interface SpeakerPlan extends SpeakerToAlign {
  targets: Targets;
  tiers: WordsAndPhones;
}

/** The plan for aligning a few stretches of one speaker's tiers anew, on their channel and in their language. */
export function planOfStretches(
  project: Project,
  recording: number,
  grid: Grid,
  targets: Targets,
  utterances: Utterance[],
): Packed<SpeakerPlan> {
  const settings = readSettings(project);
  const stem = speakerOfTier(targets.phoneTier);
  const speaker = { name: stem || undefined, utterances, others: othersTalking(grid, stem, settings) };
  return pack({
    ...withOwnSettings(project, readRecording(project, recording), settings, speaker),
    targets,
    tiers: wordsAndPhones(grid, targets),
  });
}
