// A merge needs what both sides began with. A handout holds that as it was given out, and the project that takes it
// back holds what it took last, for as long as that step has not been undone.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Grid } from '../../core/annotation/tier.ts';
import { readGrid } from './grids.ts';
import { isEntered } from './history.ts';
import type { Project } from './project.ts';
import { type Recording, readRecording } from './recordings.ts';
import { readSettings, type Settings } from './settings.ts';

const MOST_BYTES = 2 ** 29;

export interface RecordingBaseline
  extends Pick<Recording, 'fingerprint' | 'status' | 'notes' | 'transcript' | 'channel'> {
  grid: Grid;
}

export type SettingsBaseline = Pick<Settings, 'pronunciations' | 'speakers'>;

export function recordingNow(project: Project, id: number): RecordingBaseline {
  const { fingerprint, status, notes, transcript, channel } = readRecording(project, id);
  return { fingerprint, status, notes, transcript, channel, grid: readGrid(project, id) };
}

export function settingsNow(project: Project): SettingsBaseline {
  const { pronunciations, speakers } = readSettings(project);
  return { pronunciations, speakers };
}

/** `recording` is null for the settings. A baseline that was `taken` names the step that took it, and the handout's last. */
export function keepBaseline(
  project: Project,
  { handout, recording }: { handout: string; recording: number | null },
  baseline: RecordingBaseline | SettingsBaseline,
  taken?: { step: string; from: Project },
): void {
  const theirStep = taken?.from.sql('SELECT id FROM steps ORDER BY sequence DESC LIMIT 1').pluck().get();
  if (taken && theirStep === undefined) return;
  const deflated = deflateRawSync(JSON.stringify(baseline));
  const insert = project.sql(
    'INSERT INTO baselines (handout, recording, step, theirStep, deflated) VALUES (?, ?, ?, ?, ?)',
  );
  project.write(() => insert.run(handout, recording, taken?.step ?? null, theirStep ?? null, deflated));
}

/**
 * The latest that `theirs` has grown from. An older copy of a handout, or one that a second colleague has worked in, lacks
 * the work that was taken last, and must not seem to have removed it.
 */
export function readBaseline(
  project: Project,
  theirs: Project,
  handout: string,
  recording: number,
): RecordingBaseline | undefined;
export function readBaseline(
  project: Project,
  theirs: Project,
  handout: string,
  recording: null,
): SettingsBaseline | undefined;
export function readBaseline(project: Project, theirs: Project, handout: string, recording: number | null): unknown {
  const standing =
    project.sql(`SELECT id, theirStep FROM baselines b WHERE handout = ? AND recording IS ? AND (step IS NULL
    OR EXISTS (SELECT 1 FROM history WHERE step = b.step AND recording = b.recording AND undone = 0)
    OR recording IS NULL AND EXISTS (SELECT 1 FROM steps WHERE id = b.step AND settingsUndone = 0)) ORDER BY id DESC`);
  const rows = standing.all(handout, recording) as { id: number; theirStep: string | null }[];
  const row = rows.find(({ theirStep }) => theirStep === null || isEntered(theirs, theirStep));
  if (!row) return undefined;
  const deflated = project.sql('SELECT deflated FROM baselines WHERE id = ?').pluck().get(row.id) as Buffer;
  return JSON.parse(inflateRawSync(deflated, { maxOutputLength: MOST_BYTES }).toString());
}
