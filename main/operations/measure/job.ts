import { leftOutAsUnsaid } from '../../../core/annotation/unsaid.ts';
import { speaksIn } from '../../../core/corpus/people.ts';
import { querySchema } from '../../../core/corpus/search.ts';
import { count } from '../../../core/count.ts';
import type { Voice } from '../../../core/measuring/voice.ts';
import { TRAJECTORY_POINTS } from '../../../core/measuring/vowel-space.ts';
import { checkResultPath } from '../../files/results.ts';
import { readTierInfos } from '../../project/grids.ts';
import type { Recording } from '../../project/recordings.ts';
import { hasChosenLanguage, readSettings, readSpeakerSettings } from '../../project/settings.ts';
import { listWithSpeakers } from '../../project/speakers.ts';
import { eachAtOnce } from '../../workers/each.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { annotatedRecordings } from '../export/export-file.ts';
import { pronouncingOf } from '../pronounce/job.ts';
import type { MeasuredRecording, MeasureInput, MeasureRequest } from './recording.ts';
import type { SampledVoice, TablePart, VowelChart } from './tasks.ts';

export const measureTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/**
 * For each recording, its speakers' own settings, from all that they say in any of the recordings; none unless the request
 * is for that. One that cannot be read is passed over here, to be reported when its turn comes.
 */
export async function findVoices<Recording>(
  pool: Pool,
  recordings: readonly Recording[],
  read: (recording: Recording) => Promise<MeasuredRecording> | MeasuredRecording,
  request: MeasureRequest,
  { signal, onProgress }: RunOptions = {},
): Promise<Map<string, Voice>[]> {
  if (!request.auto) return [];
  const sampled: SampledVoice[][] = recordings.map(() => []);
  let done = 0;
  const sampleOne = async (index: number): Promise<void> => {
    sampled[index] = await pool.run(
      measureTasks.sampleVoices,
      { recording: await read(recordings[index]), request },
      { signal },
    );
    onProgress?.(++done / recordings.length);
  };
  await eachAtOnce([...recordings.keys()], pool.threads, (index) => sampleOne(index).catch(() => undefined), signal);
  const voices = new Map<string, Voice>();
  for (const [voice, own] of Map.groupBy(sampled.flat(), (each) => each.voice))
    voices.set(voice, await pool.run(measureTasks.findVoice, { sampled: own, request }, { signal }));
  return sampled.map((own) => new Map(own.map(({ voice }) => [voice, voices.get(voice) as Voice])));
}

/** Says what is not in a table, if anything. */
export function leftOutOf(parts: readonly TablePart[]): string {
  const [unsaid, flagged] = (['unsaid', 'flagged'] as const).map((key) =>
    parts.reduce((sum, part) => sum + part[key], 0),
  );
  return [leftOutAsUnsaid(unsaid), flagged > 0 && `Left out ${count(flagged, 'flagged interval')}.`]
    .filter(Boolean)
    .join(' ');
}

export interface Asked extends Omit<MeasureRequest, 'settings' | 'auto' | 'table'> {
  acoustics: MeasureRequest['settings'];
  auto: boolean;
}

/** A language that no one has chosen is only tried. */
export async function projectPronouncing(open: OpenProject): Promise<MeasureRequest['pronouncing']> {
  const language = hasChosenLanguage(open.project) ? readSettings(open.project).language : undefined;
  return { ...(await pronouncingOf(open)), language };
}

export function requestOf(open: OpenProject, asked: Asked): MeasureRequest {
  const { acoustics: settings, auto, tiers, query, points, trackStepMs, dialect, context, voice, leaveOut } = asked;
  const table = readSpeakerSettings(open.project);
  return {
    tiers,
    query,
    points,
    trackStepMs,
    dialect,
    context,
    voice,
    leaveOut,
    settings,
    auto: auto ? {} : undefined,
    table,
  };
}

/** What `work` makes of each recording that can be measured, in their order. */
export async function measureEach<Part>(
  open: OpenProject,
  job: Job,
  recordings: readonly Recording[],
  request: MeasureRequest,
  work: (input: MeasureInput, id: number, run: RunOptions) => Promise<Part>,
): Promise<Part[]> {
  const read = async (recording: Recording): Promise<MeasuredRecording> => ({
    ...open.audioOf(recording),
    id: recording.id,
    name: recording.name,
    annotation: await open.store.readInWorker(measureTasks.readWithEdges, recording.id),
  });
  const voices = await findVoices(job.pool, recordings, read, request, job.runOptions);
  const parts: Part[] = [];
  await job.each(
    recordings.map((recording, index) => ({ ...recording, index })),
    async (recording, run) => {
      const input = { recording: await read(recording), request, voices: voices.at(recording.index) };
      parts[recording.index] = await work(input, recording.id, run);
    },
  );
  return parts.filter(Boolean);
}

export async function measureToFile(
  open: OpenProject,
  job: Job,
  asked: Asked & { path: string; recordings?: number[] },
): Promise<Outcome> {
  const { path } = asked;
  checkResultPath(path);
  const request = { ...requestOf(open, asked), pronouncing: await projectPronouncing(open) };
  const recordings = annotatedRecordings(open.project, asked.recordings);
  const parts = await measureEach(open, job, recordings, request, (input, _, run) =>
    job.pool.run(measureTasks.measureRecording, input, run),
  );
  for (const { warnings } of parts) job.warn(warnings);
  const rows = await job.pool.run(measureTasks.writeTable, { path, parts, request });
  const written = request.trackStepMs === undefined ? count(rows, 'row') : `the tracks of ${count(rows, 'interval')}`;
  return { summary: `Wrote ${written} to ${path}. ${leftOutOf(parts)}`.trim() };
}

export async function measureVowels(
  open: OpenProject,
  job: Job,
  { tier, speaker, ...asked }: Asked & { tier: string; speaker: string },
): Promise<Outcome<VowelChart>> {
  const request = requestOf(open, {
    ...asked,
    points: TRAJECTORY_POINTS,
    tiers: [tier],
    query: querySchema.parse({ speaker }),
  });
  const own = listWithSpeakers(open.project, 0).filter((each) => speaksIn(request.table, each, speaker));
  const ids = new Set(own.map(({ id }) => id));
  const recordings = annotatedRecordings(open.project).filter(({ id }) => speaker === '' || ids.has(id));
  const parts = await measureEach(open, job, recordings, request, (input, id, run) => {
    const tiers = readTierInfos(open.project, id).filter(({ labeller }) => labeller === null);
    const tierIds = new Map(tiers.map((info) => [info.name, info.id]));
    return job.pool.run(measureTasks.measureVowels, { ...input, id, tierIds }, run);
  });
  return {
    summary: '',
    result: await job.pool.run(measureTasks.gatherVowels, { parts, recordings: recordings.length }),
  };
}
