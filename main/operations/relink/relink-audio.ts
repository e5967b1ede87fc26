import { basename } from 'node:path';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { findRecordings, foldName } from '../../files/corpus.ts';
import { stampOf } from '../../files/identity.ts';
import type { Project } from '../../project/project.ts';
import {
  type AudioFacts,
  type Recording,
  readRecording,
  readRecordings,
  recordingWithAudio,
  updateRecording,
} from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { identifyAudioTask } from '../import/tasks.ts';

function link(project: Project, recording: Recording, path: string, facts: AudioFacts): void {
  const audio = project.stored(path);
  const owner = recordingWithAudio(project, audio);
  if (owner !== undefined && owner !== recording.id) {
    throw new InputError(`${audio} is already the audio of ${readRecording(project, owner).name}.`);
  }
  const duration = facts.frames / facts.sampleRate;
  // The tiers never shrink, so no boundary is lost to shorter audio.
  const end = duration > recording.duration ? Math.max(recording.end, duration) : recording.end;
  const channel = (recording.channel ?? 0) < facts.channels ? recording.channel : null;
  updateRecording(project, recording.id, { ...facts, audio, end, channel, problem: null });
}

/** Points one recording at a file that the user picked. */
export async function relinkFile(open: OpenProject, job: Job, id: number, path: string): Promise<Outcome> {
  const recording = readRecording(open.project, id);
  const { facts } = await job.pool.run(identifyAudioTask, path, job.runOptions);
  link(open.project, recording, path, facts);
  const duration = facts.frames / facts.sampleRate;
  if (Math.abs(duration - recording.duration) > 0.001) {
    job.warn([
      `${basename(path)} lasts ${duration.toFixed(3)} s, and the audio that was annotated ${recording.duration.toFixed(3)} s. Check that the boundaries still fit.`,
    ]);
  }
  return { summary: `${recording.name} now uses ${basename(path)}.` };
}

/** Finds the missing audio in a folder, by content: files of other names match, and other files of the same name do not. */
export async function relinkFolder(open: OpenProject, job: Job, folder: string): Promise<Outcome> {
  const missing = readRecordings(open.project).filter(({ problem }) => problem === 'missing');
  const total = missing.length;
  const sizes = new Set(missing.map(({ size }) => size));
  const found = (await findRecordings(folder)).recordings.filter(({ audioPath }) =>
    sizes.has(stampOf(audioPath)?.size ?? -1),
  );
  await job.each(found, async ({ audioPath }, options) => {
    const { facts } = await job.pool.run(identifyAudioTask, audioPath, options);
    const alike = missing.filter(({ fingerprint }) => fingerprint === facts.fingerprint);
    const recording =
      alike.find(({ audio }) => foldName(basename(audio)) === foldName(basename(audioPath))) ?? alike[0];
    if (!recording) return;
    link(open.project, recording, audioPath, facts);
    missing.splice(missing.indexOf(recording), 1);
  });
  return { summary: `Found ${total - missing.length} of ${count(total, 'missing recording')}.` };
}

/** Takes a recording's audio as it now is, after it changed on disk. */
export function acceptChangedAudio(open: OpenProject, job: Job, id: number): Promise<Outcome> {
  const { audio } = readRecording(open.project, id);
  const path = open.project.located(audio);
  if (!open.mayRead(path)) throw new InputError(`${audio}: the audio is missing. Relink it.`);
  return relinkFile(open, job, id, path);
}
