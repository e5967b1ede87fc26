import { isDeepStrictEqual as same } from 'node:util';
import type { Change } from '../../core/annotation/change.ts';
import type { ByteTrack } from '../../core/dsp/byte-track.ts';
import { type Analysis, readAnalysis, removeAnalysis, writeAnalysis, writeThreshold } from './analyses.ts';
import { forgetFile, type KnownFile, knownFile, rememberFile } from './files.ts';
import type { Project } from './project.ts';
import { type RecordingPatch, readEvenIfRemoved, updateRecording } from './recordings.ts';

/** Some fields of a record, before and after. */
export interface Patch<Fields> {
  before: Partial<Fields>;
  after: Partial<Fields>;
}

type PackedTrack = Omit<ByteTrack, 'values'> & { values: string };
type PackedAnalysis = Omit<Analysis, 'curve' | 'classes'> & { curve: PackedTrack; classes: PackedTrack | null };

/** What a step of undo changes in a recording besides its tiers. */
export type StateChange =
  | ({ kind: 'recording' } & Patch<RecordingPatch>)
  | { kind: 'file'; path: string; before: KnownFile | null; after: KnownFile | null }
  | { kind: 'threshold'; tier: number; before: number | null; after: number | null }
  // An analysis is large, so only the one that is not in the project at the time is held here.
  | { kind: 'analysis'; tier: number; before: PackedAnalysis | null; after: PackedAnalysis | null };

export function changesTiers(change: Change | StateChange): change is Change {
  return ['tier', 'marks', 'rejections', 'doubts'].includes(change.kind);
}

/** The patch from `current` to `wanted`. A field that is no longer as `expected` has been set by someone since, and stays. */
export function patchOf<Fields extends object>(
  current: Fields,
  wanted: Partial<Fields>,
  expected: Partial<Fields> = current,
): Patch<Fields> {
  const keys = (Object.keys(wanted) as (keyof Fields)[]).filter(
    (key) => wanted[key] !== undefined && !same(wanted[key], current[key]) && same(expected[key], current[key]),
  );
  const pick = (from: Partial<Fields>): Partial<Fields> =>
    Object.fromEntries(keys.map((key) => [key, from[key]])) as Partial<Fields>;
  return { before: pick(current), after: pick(wanted) };
}

/** Sets a recording's own fields; no change if it has those values. */
export function fieldsChange(current: RecordingPatch, wanted: RecordingPatch): StateChange[] {
  const patch = patchOf(current, wanted);
  return Object.keys(patch.after).length > 0 ? [{ kind: 'recording', ...patch }] : [];
}

/** Notes what an annotation file held when it was read. */
export function fileChange(project: Project, path: string, after: KnownFile): StateChange[] {
  const before = knownFile(project, path) ?? null;
  return same(before, after) ? [] : [{ kind: 'file', path: project.stored(path), before, after }];
}

function packed(analysis: Analysis): PackedAnalysis {
  const pack = (track: ByteTrack): PackedTrack => ({ ...track, values: Buffer.from(track.values).toString('base64') });
  return { ...analysis, curve: pack(analysis.curve), classes: analysis.classes && pack(analysis.classes) };
}

function unpacked(analysis: PackedAnalysis): Analysis {
  const unpack = (track: PackedTrack): ByteTrack => ({ ...track, values: Buffer.from(track.values, 'base64') });
  return { ...analysis, curve: unpack(analysis.curve), classes: analysis.classes && unpack(analysis.classes) };
}

/** Keeps what a text-free method found for a tier; no change if the tier has the same already. */
export function analysisChange(project: Project, tier: number, analysis: Analysis): StateChange[] {
  const [stored, after] = [readAnalysis(project, tier), packed(analysis)];
  return stored && same(packed(stored), after) ? [] : [{ kind: 'analysis', tier, before: null, after }];
}

/** Makes the change, and gives it as it was really made. */
export function writeStateChange(project: Project, recording: number, change: StateChange): StateChange {
  if (change.kind === 'recording') {
    const patch = patchOf<RecordingPatch>(readEvenIfRemoved(project, recording), change.after, change.before);
    updateRecording(project, recording, patch.after);
    return { ...change, ...patch };
  }
  if (change.kind === 'file') {
    const path = project.located(change.path);
    if (!same(knownFile(project, path) ?? null, change.before)) return { ...change, before: null, after: null };
    if (change.after) rememberFile(project, path, change.after);
    else forgetFile(project, path);
    return change;
  }
  const stored = readAnalysis(project, change.tier);
  if (change.kind === 'threshold') {
    if (change.after !== null) writeThreshold(project, change.tier, change.after);
    return { ...change, before: stored?.threshold ?? null };
  }
  if (change.after) writeAnalysis(project, change.tier, unpacked(change.after));
  else removeAnalysis(project, change.tier);
  return { ...change, before: stored ? packed(stored) : null, after: null };
}
