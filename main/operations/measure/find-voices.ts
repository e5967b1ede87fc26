import type { Voice } from '../../../core/measuring/voice.ts';
import { eachAtOnce } from '../../workers/each.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import type { MeasuredRecording, MeasureRequest } from './request.ts';
import type { SampledVoice } from './sample-voices.task.ts';
import { findVoiceTask, sampleVoicesTask } from './tasks.ts';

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
      sampleVoicesTask,
      { recording: await read(recordings[index]), request },
      { signal },
    );
    onProgress?.(++done / recordings.length);
  };
  await eachAtOnce([...recordings.keys()], pool.threads, (index) => sampleOne(index).catch(() => undefined), signal);
  const voices = new Map<string, Voice>();
  for (const [voice, own] of Map.groupBy(sampled.flat(), (each) => each.voice))
    voices.set(voice, await pool.run(findVoiceTask, { sampled: own, request }, { signal }));
  return sampled.map((own) => new Map(own.map(({ voice }) => [voice, voices.get(voice) as Voice])));
}
