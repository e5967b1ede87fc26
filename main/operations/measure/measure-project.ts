import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import { leftOutAsUnsaid } from '../../../core/annotation/unsaid.ts';
import type { Token } from '../../../core/corpus/label-index.ts';
import { speakersOfRecording } from '../../../core/corpus/speaker-table.ts';
import { count } from '../../../core/count.ts';
import { readSettings } from '../../project/settings.ts';
import { listWithSpeakers } from '../../project/speakers.ts';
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
  const table = readSettings(open.project);
  const parts: TablePart[] = [];
  await job.each(
    recordings.map((recording, index) => ({ ...recording, index })),
    async (recording, run) => {
      const { id, name, duration, index } = recording;
      const audio = open.audioOf(recording);
      const annotation = await open.store.readInWorker(readAnnotationTask, id);
      parts[index] = await job.pool.run(measureTask, { ...audio, name, duration, annotation, settings, table }, run);
      job.warn(parts[index].warnings);
    },
  );
  const rows = await job.pool.run(writeTableTask, { path, parts: parts.filter(Boolean), table });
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
  { tier: tierName, speaker, acoustics: settings }: { tier: string; speaker: string; acoustics: AcousticSettings },
): Promise<Outcome<VowelChart>> {
  const table = readSettings(open.project);
  const own = listWithSpeakers(open.project, 0).filter((each) =>
    speakersOfRecording(each, table.speakersFrom).includes(speaker),
  );
  const ids = new Set(own.map(({ id }) => id));
  const all = annotatedRecordings(open.project).filter(({ id }) => speaker === '' || ids.has(id));
  const recordings = all.filter((_, i) => i % Math.ceil(all.length / MOST_CHARTED_RECORDINGS) === 0);
  const vowels: Vowel[] = [];
  let unsaid = 0;
  await job.each(recordings, async (recording, run) => {
    const { id, name } = recording;
    const read = await open.store.readInWorker(readVowelsTask, { recording: id, tierName, speaker });
    if (!read) return;
    unsaid += read.unsaid;
    const input = {
      ...open.audioOf(recording),
      name,
      annotation: read.annotation,
      settings,
      table,
      tiers: [...read.ids.keys()],
    };
    for (const vowel of await job.pool.run(measureVowelsTask, input, run))
      vowels.push({ recording: id, recordingName: name, tier: read.ids.get(vowel.tierName) ?? 0, ...vowel });
  });
  return { summary: '', result: { vowels, measured: recordings.length, recordings: all.length, unsaid } };
}
