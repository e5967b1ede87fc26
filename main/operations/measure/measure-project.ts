import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import { leftOutAsUnsaid } from '../../../core/annotation/unsaid.ts';
import type { Token } from '../../../core/corpus/label-index.ts';
import { count } from '../../../core/count.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { annotatedRecordings } from '../export/targets.ts';
import type { TablePart } from './rows.ts';
import { measureTask, measureVowelsTask, readAnnotationTask, readVowelsTask, writeTableTask } from './tasks.ts';

/** More dots than this only slow the chart, so a large corpus is sampled evenly. */
const MOST_CHARTED_RECORDINGS = 400;

export async function measureToFile(
  open: OpenProject,
  job: Job,
  path: string,
  settings: AcousticSettings,
  ids?: number[],
): Promise<Outcome> {
  const recordings = annotatedRecordings(open.project, ids);
  const parts: TablePart[] = [];
  await job.each(
    recordings.map((recording, index) => ({ ...recording, index })),
    async (recording, run) => {
      const { id, name, duration, index } = recording;
      const audio = open.audioOf(recording);
      const annotation = await open.store.readInWorker(readAnnotationTask, id);
      parts[index] = await job.pool.run(measureTask, { ...audio, name, duration, annotation, settings }, run);
      job.warn(parts[index].warnings);
    },
  );
  const rows = await job.pool.run(writeTableTask, { path, parts: parts.filter(Boolean) });
  const leftOut = leftOutAsUnsaid(parts.reduce((sum, part) => sum + part.unsaid, 0));
  return { summary: `Wrote ${count(rows, 'row')} to ${path}. ${leftOut}`.trim() };
}

export interface Vowel extends Token {
  f1: number;
  f2: number;
}

export interface VowelChart {
  vowels: Vowel[];
  measured: number;
  recordings: number;
  /** How many vowels were left out as not said. */
  unsaid: number;
}

export async function measureVowels(
  open: OpenProject,
  job: Job,
  tierName: string,
  settings: AcousticSettings,
): Promise<Outcome<VowelChart>> {
  const all = annotatedRecordings(open.project);
  const recordings = all.filter((_, i) => i % Math.ceil(all.length / MOST_CHARTED_RECORDINGS) === 0);
  const vowels: Vowel[] = [];
  let unsaid = 0;
  await job.each(recordings, async (recording, run) => {
    const { id, name } = recording;
    const read = await open.store.readInWorker(readVowelsTask, { recording: id, tierName });
    if (!read) return;
    unsaid += read.unsaid;
    const input = { ...open.audioOf(recording), name, annotation: read.annotation, settings };
    for (const vowel of await job.pool.run(measureVowelsTask, input, run))
      vowels.push({ recording: id, recordingName: name, tier: read.tier, tierName, ...vowel });
  });
  return { summary: '', result: { vowels, measured: recordings.length, recordings: all.length, unsaid } };
}
