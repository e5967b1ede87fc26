// Takes a handout's work into the project that it was made from.
import { basename } from 'node:path';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { AGREED_SECONDS } from '../../../core/annotation/conflicts.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import { isDisputed, isSame, mergedItems, mergedValue, versionsOf } from '../../../core/corpus/merging/keyed.ts';
import { layBeside, type MergedTiers, mergeTiers } from '../../../core/corpus/merging/tiers.ts';
import type { Versions } from '../../../core/corpus/merging/units.ts';
import { InputError } from '../../../core/errors.ts';
import { USUAL_SEED } from '../../../core/options.ts';
import { foldWord } from '../../../core/phones/spelling.ts';
import { openDifferences } from '../../../core/scoring/labellers.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import {
  keepBaseline,
  type RecordingBaseline,
  readBaseline,
  recordingNow,
  settingsNow,
} from '../../project/baselines.ts';
import { commitSettings, lastChecker, type UndoStep } from '../../project/history.ts';
import type { Project } from '../../project/project.ts';
import type { RecordingPatch, Status } from '../../project/recordings.ts';
import { type Handout, readHandout } from '../../project/settings.ts';
import { fieldsChange } from '../../project/state-changes.ts';

/**
 * What a project says of itself as a handout, with the colleague's name, or else that of whoever checked last in it.
 * The name has any other seed of a sample than the usual one, so that a colleague's second sample does not take the place of their first.
 */
export function handoutOf(theirs: Project): Handout {
  const handout = readHandout(theirs);
  if (!handout) throw new InputError(`${theirs.path} is no handout. Only what was handed out can be taken back.`);
  const name = handout.labeller || (lastChecker(theirs) ?? basename(theirs.folder));
  return {
    ...handout,
    labeller: handout.sample && handout.sample.seed !== USUAL_SEED ? `${name}, seed ${handout.sample.seed}` : name,
  };
}

/** A recording is done only if no conflict is left in it. */
function mergedFields(all: Versions<RecordingBaseline>, colleague: string, hasConflicts: boolean): RecordingPatch {
  const field = <Key extends keyof RecordingBaseline>(key: Key): Versions<RecordingBaseline[Key]> =>
    versionsOf(all, (each) => each[key]);
  const { base, mine, theirs } = all;
  const isMerelyBegun = mine.status === 'progress' && base.status === 'todo' && theirs.status !== 'todo';
  const status: Status = isMerelyBegun ? theirs.status : mergedValue(field('status'));
  const added = theirs.notes.startsWith(base.notes) ? theirs.notes.slice(base.notes.length).trim() : theirs.notes;
  const notes = [
    mergedValue(field('notes')),
    isDisputed(field('notes')) && `${colleague}: ${added}`,
    isDisputed(field('transcript')) && `${colleague}’s transcript: ${theirs.transcript}`,
  ];
  return {
    status: hasConflicts && status === 'done' ? 'progress' : status,
    notes: notes.filter(Boolean).join('\n'),
    transcript: mergedValue(field('transcript')),
    channel: mergedValue(field('channel')),
    end: Math.max(mine.grid.end, theirs.grid.end),
  };
}

/** The tiers of a sample are never merged: they are there to be compared. */
function laidBeside(mine: Grid, theirs: Grid, colleague: string): Change[] {
  const changes: Change[] = [];
  for (const tier of ownTiers(theirs)) changes.push(...layBeside(applyChanges(mine, changes), colleague, tier));
  return changes;
}

export type Taken = Committed & Omit<MergedTiers, 'changes'>;

export function takeRecording(project: Project, from: Project, handout: Handout, assignment: Assignment): Taken {
  const { recording: id, step } = assignment;
  const { labeller: colleague, sample } = handout;
  const [given, theirs] = [readBaseline(from, from, handout.id, id), recordingNow(from, id)];
  if (!given) throw new InputError('it was added to the handout later. Copy its audio here, and import its TextGrid.');
  if (theirs.fingerprint !== given.fingerprint)
    throw new InputError('its audio was changed in the handout, so the times of the two may differ.');
  let told: Omit<MergedTiers, 'changes'> = { conflicted: [], notes: [] };
  const base = readBaseline(project, from, handout.id, id) ?? given;
  const committed = commitAutomatic(project, assignment, (grid, recording) => {
    if (recording.fingerprint !== given.fingerprint || grid.start !== theirs.grid.start)
      throw new InputError('its audio here is not what was handed out, so the times of the two may differ.');
    if (isSame(base, theirs)) return [];
    if (sample) return laidBeside(grid, theirs.grid, colleague);
    const all = { base, mine: { ...recording, grid }, theirs };
    const { changes, ...rest } = mergeTiers(
      { base: base.grid, mine: { ...grid, end: Math.max(grid.end, theirs.grid.end) }, theirs: theirs.grid },
      colleague,
      (both) => openDifferences(grid, both, AGREED_SECONDS),
    );
    told = rest;
    if (isDisputed(versionsOf(all, ({ transcript }) => transcript)))
      told.notes.push(`you have both changed its transcript. ${colleague}’s is in its notes.`);
    return [...fieldsChange(recording, mergedFields(all, colleague, told.conflicted.length > 0)), ...changes];
  });
  if (committed.outcome === 'changed')
    keepBaseline(project, { handout: handout.id, recording: id }, theirs, { step: step.id, from });
  return { ...committed, ...told };
}

/** Takes their corrected pronunciations and what they have entered about speakers. It gives whether anything changed. */
export function takeSettings(
  project: Project,
  from: Project,
  { id: handout, labeller }: Handout,
  step: UndoStep,
): { isChanged: boolean; notes: string[] } {
  return project.write(() => {
    const theirs = settingsNow(from);
    const base = readBaseline(project, from, handout, null) ?? readBaseline(from, from, handout, null) ?? theirs;
    const all = { base, mine: settingsNow(project), theirs };
    const words = mergedItems(
      versionsOf(all, ({ pronunciations }) => pronunciations.split('\n').filter(Boolean)),
      (line) => foldWord(line.split('\t')[0]),
    );
    const people = mergedItems(
      versionsOf(all, ({ speakers }) => speakers),
      ({ name }) => name,
    );
    const isChanged = commitSettings(project, step, {
      ...(base.pronunciations !== theirs.pronunciations && { pronunciations: words.items.join('\n') }),
      speakers: people.items,
    });
    if (isChanged) keepBaseline(project, { handout, recording: null }, theirs, { step: step.id, from });
    const disputed = [
      ...words.disputed.map((word) => `the pronunciation of “${word}”`),
      ...people.disputed.map((name) => `the speaker ${name}`),
    ];
    return { isChanged, notes: disputed.map((what) => `You and ${labeller} have both changed ${what}. Yours stays.`) };
  });
}
