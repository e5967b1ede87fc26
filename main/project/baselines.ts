// A merge needs what both sides began with. A handout holds that as it was given out, and the project that takes it
// back holds what it took last, for as long as that step has not been undone.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Grid } from '../../core/annotation/tier.ts';
import { readGrid } from './grids.ts';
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

/** `recording` is null for the settings, and `step` for what was given out. */
export function keepBaseline(
  project: Project,
  key: { handout: string; recording: number | null; step: string | null },
  baseline: RecordingBaseline | SettingsBaseline,
): void {
  const insert = project.sql(
    'INSERT INTO baselines (handout, recording, step, deflated) VALUES (:handout, :recording, :step, :deflated)',
  );
  project.write(() => insert.run({ ...key, deflated: deflateRawSync(JSON.stringify(baseline)) }));
}

export function readBaseline(project: Project, handout: string, recording: number): RecordingBaseline | undefined;
export function readBaseline(project: Project, handout: string, recording: null): SettingsBaseline | undefined;
export function readBaseline(project: Project, handout: string, recording: number | null): unknown {
  const deflated = project
    .sql(`SELECT deflated FROM baselines b WHERE handout = ? AND recording IS ? AND (step IS NULL
      OR EXISTS (SELECT 1 FROM history WHERE step = b.step AND recording = b.recording AND undone = 0)
      OR recording IS NULL AND EXISTS (SELECT 1 FROM steps WHERE id = b.step AND settingsUndone = 0))
      ORDER BY id DESC LIMIT 1`)
    .pluck()
    .get(handout, recording) as Buffer | undefined;
  return deflated && JSON.parse(inflateRawSync(deflated, { maxOutputLength: MOST_BYTES }).toString());
}
