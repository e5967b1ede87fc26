import { deflateSync } from 'node:zlib';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { tiersPassedOver, withRoles } from '../../../core/annotation/roles.ts';
import type { EncodingHint } from '../../../core/formats/code-pages.ts';
import { mayBeWrittenInto } from '../../../core/formats/format-list.ts';
import { readAnnotationFile, readTranscriptFile, readWhole } from '../../files/annotation.ts';
import { probeAudio } from '../../files/audio.ts';
import { annotationsToRead, type FoundRecording, findRecordings, withFilesBeside } from '../../files/corpus.ts';
import { describeFault } from '../../files/fault.ts';
import { fingerprintOf, hashOfFile, stampOf } from '../../files/identity.ts';
import type { AudioRef } from '../../files/sound.ts';
import { textsFrom } from '../../files/transcripts.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { AudioFacts } from '../../project/recordings.ts';
import { readRecording } from '../../project/recordings.ts';
import { fieldsChange, fileChange } from '../../project/state-changes.ts';
import { pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { withChannels } from '../speakers/channels.ts';
import type { AnnotationFile, Scanned } from './take-in.ts';
import { incoming, keepSources, takeIn } from './take-in.ts';

export interface Scan {
  recordings: Scanned[];
  unpaired: string[];
  hints: string[];
  warnings: string[];
}

/** A recording with its transcript and the hashes of its annotations. What cannot be read is added to `faults`. */
async function scanned(found: FoundRecording, encoding: EncodingHint | undefined, faults: string[]): Promise<Scanned> {
  const { audioPath, name, annotationPaths, transcriptPath } = found;
  const recording: Scanned = { audioPath, name, annotations: [], warnings: [] };
  if (found.tracks) recording.tracks = await Promise.all(found.tracks.map((track) => scanned(track, encoding, faults)));
  try {
    recording.annotations = annotationsToRead(annotationPaths).map((path) => ({ path, hash: hashOfFile(path) ?? '' }));
    if (!transcriptPath) return recording;
    const { text, warnings } = await readTranscriptFile(transcriptPath, encoding);
    return { ...recording, transcript: text, transcriptPath, warnings };
  } catch (error) {
    faults.push(describeFault(error));
    return recording;
  }
}

/** The recordings of a folder, or one recording. */
export async function scan({ input, encoding }: { input: string; encoding?: EncodingHint }): Promise<Scan> {
  const corpus = await findRecordings(input);
  const recordings: Scanned[] = [];
  for (const found of corpus.recordings) recordings.push(await scanned(found, encoding, corpus.warnings));
  return { ...corpus, recordings };
}

/** The same for audio files in any folders. Their faults are left for the next reading of the folder to tell. */
export async function scanBeside({
  paths,
  encoding,
}: {
  paths: string[];
  encoding?: EncodingHint;
}): Promise<Scanned[]> {
  const recordings: Scanned[] = [];
  for (const found of await withFilesBeside(paths)) recordings.push(await scanned(found, encoding, []));
  return recordings;
}

export async function identifyAudio(path: string): Promise<{ facts: AudioFacts; warnings: string[] }> {
  const { info, warnings } = await probeAudio(path);
  const { sampleRate, channels, frames, format } = info;
  const stamp = stampOf(path) ?? { size: 0, modified: 0 };
  return {
    facts: { ...stamp, fingerprint: fingerprintOf(path), sampleRate, channels, frames, format, firstTrackOnly: 0 },
    warnings,
  };
}

export async function readForImport(input: {
  path: string;
  frames: number;
  sampleRate: number;
  encoding?: EncodingHint;
  /** Given this, the speakers' channels are found. */
  audio?: AudioRef;
  /** The recording's share of the file, if that holds many and has been read. */
  share?: Annotation;
}): Promise<AnnotationFile> {
  const { path, frames, sampleRate, encoding } = input;
  // Hashed first: a change made during the reading then shows as a change.
  const hash = hashOfFile(path) ?? '';
  const { annotation, warnings, format } = input.share
    ? { annotation: input.share, warnings: [] as string[], format: undefined }
    : await readAnnotationFile(path, {
        duration: frames / sampleRate,
        sampleRate,
        encoding,
        recording: input.audio?.audioPath,
      });
  const source = format && mayBeWrittenInto(format) ? deflateSync(readWhole(path)) : undefined;
  const known = withRoles(annotation);
  warnings.push(...tiersPassedOver(annotation).map((said) => `${path}: ${said} Its role is in Details.`));
  // Tiers are worth having even while their sound cannot be read.
  const placed = input.audio ? await withChannels(input.audio, known).catch(() => known) : known;
  return { path, hash, annotation: pack(placed), tiers: annotation.tiers.length, source, warnings };
}

export function findTexts({
  source,
  names,
  encoding,
}: {
  source: string;
  names: string[];
  encoding?: EncodingHint;
}): ReturnType<typeof textsFrom> {
  return textsFrom(source, names, encoding);
}

export const storeArrival = onProject(takeIn);

interface StoreImportInput {
  assignment: Assignment;
  files: AnnotationFile[];
  /** Null for the user's own tiers. Only those can make the recording longer. */
  labeller: string | null;
}

export const storeImport = onProject(
  (project, { assignment, files, labeller }: StoreImportInput): Committed & { warnings: string[] } => {
    const { extent, misfits, into } = incoming(files, readRecording(project, assignment.recording).duration);
    let warnings = misfits;
    const committed = commitAutomatic(project, assignment, (grid, recording) => {
      const end = labeller === null ? Math.max(grid.end, extent.end) : grid.end;
      const tiers = into({ ...grid, end }, labeller);
      warnings = [...misfits, ...tiers.warnings];
      if (labeller !== null) return tiers.changes;
      const isTheChangedFile = files.some(({ path }) => project.stored(path) === recording.changedFile);
      return [
        ...fieldsChange(recording, { end, changedFile: isTheChangedFile ? null : undefined }),
        ...tiers.changes,
        ...files.flatMap(({ path, hash }) => fileChange(project, path, { role: 'imported', hash })),
      ];
    });
    if (labeller === null && committed.outcome !== 'done') keepSources(project, assignment.recording, files);
    return { ...committed, warnings };
  },
);

export const storeTranscript = onProject(
  (project, { assignment, transcript }: { assignment: Assignment; transcript: string }) =>
    commitAutomatic(project, assignment, (_, recording) => fieldsChange(recording, { transcript })),
);
