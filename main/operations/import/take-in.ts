import { basename } from 'node:path';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import type { Change } from '../../../core/annotation/change.ts';
import { extentOf, importTiers, misfitOf, reimportTier } from '../../../core/annotation/exchange.ts';
import type { Grid, Span, Tier } from '../../../core/annotation/tier.ts';
import { makeTier, nextPosition, removeTier } from '../../../core/annotation/tier-edits.ts';
import { writeChanges } from '../../project/changes.ts';
import { knownFile, rememberFile } from '../../project/files.ts';
import { readGrid } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import {
  type AudioFacts,
  addRecording,
  type Recording,
  readRecording,
  recordingWithAudio,
  updateRecording,
} from '../../project/recordings.ts';
import { keepSource } from '../../project/sources.ts';
import type { Packed } from '../../workers/packed.ts';
import { unpack } from '../../workers/packed.ts';

export interface AnnotationFile {
  path: string;
  hash: string;
  annotation: Packed<Annotation>;
  tiers: number;
  /** The file, deflated, if an export may write into it. */
  source?: Uint8Array;
  warnings: string[];
}

export interface Incoming {
  /** The time that the files and the audio cover. */
  extent: Span;
  /** Of the files that reach well beyond the audio. */
  misfits: string[];
  /** The changes that bring the tiers in. Each takes the place of a tier of its name that the labeller had before. */
  into(grid: Grid, labeller: string | null): { changes: Change[]; warnings: string[] };
}

function replacing(old: Tier[], tier: Tier): Change[] {
  const index = old.findIndex(({ name }) => name === tier.name);
  const [replaced] = index < 0 ? [] : old.splice(index, 1);
  if (replaced?.kind === tier.kind) return reimportTier(replaced, tier.marks);
  return [
    ...(replaced ? removeTier(replaced) : []),
    ...makeTier({ ...tier, position: replaced?.position ?? tier.position }),
  ];
}

/** Annotation files that are on their way into a recording of the given duration. */
export function incoming(files: readonly AnnotationFile[], duration: number): Incoming {
  const annotations = files.map((file) => unpack(file.annotation));
  const named = (i: number, warning: string): string => `${basename(files[i].path)}: ${warning}`;
  return {
    extent: extentOf(annotations, duration),
    misfits: annotations.flatMap((annotation, i) => {
      const misfit = misfitOf(annotation, duration);
      return misfit ? named(i, misfit) : [];
    }),
    into(grid, labeller): ReturnType<Incoming['into']> {
      const old = grid.tiers.filter((tier) => tier.labeller === labeller);
      let position = nextPosition(grid);
      const warnings: string[] = [];
      const changes = annotations.flatMap((annotation, i) => {
        const imported = importTiers(annotation, grid, position);
        position += imported.tiers.length;
        warnings.push(...files[i].warnings, ...imported.warnings.map((warning) => named(i, warning)));
        return imported.tiers.flatMap((tier) => replacing(old, { ...tier, labeller }));
      });
      return { changes, warnings };
    },
  };
}

export interface Scanned {
  audioPath: string;
  name: string;
  annotations: { path: string; hash: string }[];
  transcript?: string;
  transcriptPath?: string;
  /** Of a take, its files as recordings of their own. */
  tracks?: Scanned[];
  warnings: string[];
}

export interface Arrival {
  found: Scanned;
  files: AnnotationFile[];
  /** For a recording that the project does not have yet. */
  audio?: { facts: AudioFacts; warnings: string[] };
}

/** A transcript follows its file until the user changes it in Juncture. What was said of an earlier reading of it goes. */
function followTranscript(
  project: Project,
  recording: Recording,
  { transcript, transcriptPath, warnings }: Scanned,
): void {
  if (transcript === undefined || transcript === recording.fileTranscript) return;
  const isOwn = recording.transcript !== recording.fileTranscript;
  updateRecording(project, recording.id, {
    fileTranscript: transcript,
    transcript: isOwn ? undefined : transcript,
    warnings: recording.warnings.filter((old) => warnings.includes(old) || !old.startsWith(`${transcriptPath},`)),
  });
}

export function keepSources(project: Project, recording: number, files: readonly AnnotationFile[]): void {
  for (const { path, source } of files) if (source) keepSource(project, recording, path, source);
}

/** Gives a recording that was never annotated its first tiers. They are where its history begins. */
function importFirst(project: Project, { id, duration }: Recording, files: readonly AnnotationFile[]): string[] {
  if (files.length === 0) return [];
  const { extent, misfits, into } = incoming(files, duration);
  updateRecording(project, id, extent);
  const { changes, warnings } = into(readGrid(project, id), null);
  writeChanges(project, id, changes);
  for (const { path, hash } of files) rememberFile(project, path, { role: 'imported', hash });
  keepSources(project, id, files);
  return [...misfits, ...warnings];
}

/** Takes in what is beside a recording. Work in the project is never replaced: a changed file is only pointed out. */
function takeInFiles(project: Project, id: number, { found, files, audio }: Arrival): string[] {
  followTranscript(project, readRecording(project, id), found);
  const recording = readRecording(project, id);
  if (recording.annotated) {
    const changed = found.annotations.find(({ path, hash }) => knownFile(project, path)?.hash !== hash);
    updateRecording(project, id, { changedFile: changed ? project.stored(changed.path) : null });
    return [];
  }
  const all = [...(audio?.warnings ?? []), ...found.warnings, ...importFirst(project, recording, files)];
  const warnings = all.filter((warning) => !recording.warnings.includes(warning));
  updateRecording(project, id, { warnings: [...recording.warnings, ...warnings] });
  return warnings;
}

export function takeIn(project: Project, arrival: Arrival): { isNew: boolean; warnings: string[] } {
  return project.write(() => {
    const audio = project.stored(arrival.found.audioPath);
    // Another window may have been taking in the same folder.
    const known = recordingWithAudio(project, audio);
    if (known !== undefined) return { isNew: false, warnings: takeInFiles(project, known, arrival) };
    if (!arrival.audio) return { isNew: false, warnings: [] };
    const { facts } = arrival.audio;
    const id = addRecording(project, {
      ...facts,
      name: arrival.found.name,
      audio,
      start: 0,
      end: facts.frames / facts.sampleRate,
    });
    return { isNew: true, warnings: takeInFiles(project, id, arrival) };
  });
}
