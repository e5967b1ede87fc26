import { Conflict, InputError } from '../../core/errors.ts';
import { filesOfAudio, firstTrackPath } from '../files/audio-path.ts';
import { notFound, type Project } from './project.ts';

export const STATUSES = ['todo', 'progress', 'done', 'flagged'] as const;
export type Status = (typeof STATUSES)[number];

/** What identifies an audio file, and what was read from its header. */
export interface AudioFacts {
  size: number;
  modified: number;
  fingerprint: string;
  sampleRate: number;
  channels: number;
  frames: number;
  format: string;
  /** 1 for a video or an M4A that was taken in before format 3. It is decoded as it was then, so its boundaries stay in place. */
  firstTrackOnly: 0 | 1;
}

/** A row of the corpus list. */
export interface RecordingSummary {
  id: number;
  name: string;
  duration: number;
  status: Status;
  problem: 'missing' | 'changed' | null;
  /** The stored path of an annotation that has changed on disk since it was imported or exported. */
  changedFile: string | null;
  /** Rises with every change to the recording. */
  revision: number;
  boundaries: number;
  proposals: number;
  bulk: number;
  /** Boundaries that are as a file had them. Whether anyone checked those is not known. */
  imported: number;
  /** The mean confidence of its proposals. */
  confidence: number | null;
  /** Those of its tiers, in the list that windows get. */
  speakers?: string[];
  /** How many doubts no one has dealt with yet. */
  doubts: number;
}

export interface Recording extends AudioFacts, RecordingSummary {
  /** An audio path, as the project stores paths. */
  audio: string;
  start: number;
  end: number;
  /** The channel to show and analyse, from 0; null to let Juncture choose. */
  channel: number | null;
  transcript: string;
  /** The transcript as last read from its file, to tell the user's changes from the file's. */
  fileTranscript: string;
  notes: string;
  /** 1 once it has had tiers, even if they are gone again. */
  annotated: 0 | 1;
  warnings: string[];
  /** Why it is out of the list: a person asked for that, or another recording took its file and it held no work. */
  removed: 'asked' | 'duplicate' | null;
  /** Of the file that was at its path when a person removed it. Reading the folder passes that file over. */
  removedFingerprint: string | null;
}

const DERIVED = `frames / sampleRate AS duration, round(confidenceSum / nullif(proposals, 0), 3) AS confidence,
  (SELECT count(*) FROM tiers t CROSS JOIN doubts d ON d.tier = t.id
   WHERE t.recording = recordings.id AND d.verdict = 'open') AS doubts`;

export function projectRevision(project: Project): number {
  return project.sql('SELECT coalesce(max(revision), 0) FROM recordings').pluck().get() as number;
}

/** The recordings that changed after revision `since`. */
export function listRecordings(project: Project, since = 0): RecordingSummary[] {
  const columns = 'id, name, status, problem, changedFile, revision, boundaries, proposals, bulk, imported';
  return project
    .sql(`SELECT ${columns}, ${DERIVED} FROM recordings WHERE revision > ? AND removed IS NULL`)
    .all(since) as RecordingSummary[];
}

/** Whoever holds more recordings than this, after taking in `listRecordings`, has some that are gone. */
export function countRecordings(project: Project): number {
  return project
    .sql('SELECT (SELECT count(*) FROM recordings) - (SELECT count(*) FROM recordings WHERE removed IS NOT NULL)')
    .pluck()
    .get() as number;
}

function parsed(row: unknown): Recording {
  const recording = row as Omit<Recording, 'warnings'> & { warnings: string };
  return { ...recording, warnings: JSON.parse(recording.warnings) };
}

export function readEvenIfRemoved(project: Project, id: number): Recording {
  return parsed(project.sql(`SELECT *, ${DERIVED} FROM recordings WHERE id = ?`).get(id) ?? notFound('recording'));
}

export function readRecording(project: Project, id: number): Recording {
  const recording = readEvenIfRemoved(project, id);
  if (recording.removed) throw new InputError(`${recording.name} has been removed from the project.`);
  return recording;
}

/** The given recordings, or all of them by name. */
export function readRecordings(project: Project, ids?: readonly number[]): Recording[] {
  if (ids) return ids.map((id) => readRecording(project, id));
  return project.sql(`SELECT *, ${DERIVED} FROM recordings WHERE removed IS NULL ORDER BY name`).all().map(parsed);
}

export function recordingWithAudio(project: Project, audio: string): number | undefined {
  return project.sql('SELECT id FROM recordings WHERE audio = ? AND removed IS NULL').pluck().get(audio) as
    | number
    | undefined;
}

/** The audio path from which a recording's sound is read. */
export function soundPathOf(project: Project, { audio, firstTrackOnly }: Recording): string {
  return firstTrackOnly ? firstTrackPath(project.located(audio)) : project.located(audio);
}

/** For the stored path of each file that a listed recording uses, that recording's `audio`. */
export function audioByFile(project: Project): Map<string, string> {
  const all = project.sql('SELECT audio FROM recordings WHERE removed IS NULL').pluck().all() as string[];
  return new Map(all.flatMap((audio) => filesOfAudio(audio).map((file) => [file, audio])));
}

/** The facts of a recording whose file has only moved. It goes on being decoded as it was. */
export function factsAfterMove(recording: AudioFacts, facts: AudioFacts): Partial<AudioFacts> {
  return recording.firstTrackOnly && recording.fingerprint === facts.fingerprint ? { modified: facts.modified } : facts;
}

/** Whether another recording's file has the same size and time, as takes of one length have after they were unzipped. */
export function sharesStamp(project: Project, { id, size, modified }: Recording): boolean {
  const other = project.sql('SELECT 1 FROM recordings WHERE size = ? AND modified = ? AND id != ?');
  return other.get(size, modified, id) !== undefined;
}

export type NewRecording = Omit<AudioFacts, 'firstTrackOnly'> &
  Pick<Recording, 'name' | 'audio' | 'start' | 'end'> & { id?: number };

/** `wanted`, with a number after it if a recording other than `own` has that name. */
export function freeName(project: Project, wanted: string, own = 0): string {
  const isTaken = project.sql('SELECT 1 FROM recordings WHERE name = ? AND id != ? AND removed IS NULL');
  let name = wanted;
  for (let n = 2; isTaken.get(name, own); n++) name = `${wanted} ${n}`;
  return name;
}

export function addRecording(project: Project, recording: NewRecording): number {
  return project.write(() => {
    const name = freeName(project, recording.name);
    const insert = project.sql(`
      INSERT INTO recordings (id, name, audio, size, modified, fingerprint, sampleRate, channels, frames, format, start, end, revision)
      VALUES (:id, :name, :audio, :size, :modified, :fingerprint, :sampleRate, :channels, :frames, :format, :start, :end, :revision)`);
    return Number(insert.run({ id: null, ...recording, name, revision: projectRevision(project) + 1 }).lastInsertRowid);
  });
}

const WRITABLE = [
  ...([
    'audio',
    'size',
    'modified',
    'fingerprint',
    'sampleRate',
    'channels',
    'frames',
    'format',
    'firstTrackOnly',
    'start',
    'end',
  ] as const),
  ...([
    'name',
    'channel',
    'transcript',
    'fileTranscript',
    'status',
    'notes',
    'problem',
    'changedFile',
    'warnings',
    'removed',
    'removedFingerprint',
  ] as const),
];

export type RecordingPatch = Partial<Pick<Recording, (typeof WRITABLE)[number]>>;

/** Writes the fields that differ. With `expected`, a text that another window has changed is not overwritten. */
export function updateRecording(
  project: Project,
  id: number,
  patch: RecordingPatch,
  expected: RecordingPatch = {},
): void {
  project.write(() => {
    const current = readEvenIfRemoved(project, id);
    const differs = (field: keyof RecordingPatch, values: RecordingPatch): boolean =>
      values[field] !== undefined && JSON.stringify(values[field]) !== JSON.stringify(current[field]);
    const fields = WRITABLE.filter((field) => differs(field, patch));
    if (fields.length === 0) return;
    const overtaken = fields.find((field) => differs(field, expected));
    if (overtaken) throw new Conflict(`Another window has changed the ${overtaken} of ${current.name}.`);
    if (patch.status === 'done')
      project.sql('UPDATE recordings SET doneAfter = (SELECT coalesce(max(id), 0) FROM history) WHERE id = ?').run(id);
    const values = fields.map((field) => (field === 'warnings' ? JSON.stringify(patch.warnings) : patch[field]));
    project
      .sql(`UPDATE recordings SET ${fields.map((field) => `${field} = ?`).join(', ')}, revision = ? WHERE id = ?`)
      .run(...values, projectRevision(project) + 1, id);
  });
}

/** Makes every window reload every recording, after the whole project was replaced. */
export function raiseRevisions(project: Project, above: number): void {
  project.write(() => {
    const revision = Math.max(above, projectRevision(project)) + 1;
    project.sql('UPDATE recordings SET revision = ?').run(revision);
  });
}
