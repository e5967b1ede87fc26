import { type Measurement, measurementsCsv } from '../../../core/acoustics/measurements-csv.ts';
import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import { annotationOf, intervalsOf } from '../../../core/annotation/exchange.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { foldLabel, type Token } from '../../../core/corpus/label-index.ts';
import { count } from '../../../core/count.ts';
import { broadClassOf } from '../../../core/phones/classes.ts';
import { writeAtomic } from '../../files/write.ts';
import { readGrid } from '../../project/grids.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { annotatedRecordings } from '../export/export-project.ts';
import { measureTask } from './tasks.ts';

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
  const rows = new Map<number, Measurement[]>();
  await job.each(recordings, async (recording, run) => {
    const annotation = annotationOf(readGrid(open.project, recording.id));
    rows.set(
      recording.id,
      await job.pool.run(measureTask, { ...open.audioOf(recording), name: recording.name, annotation, settings }, run),
    );
  });
  const table = recordings.flatMap(({ id }) => rows.get(id) ?? []);
  writeAtomic(path, measurementsCsv(table));
  return { summary: `Wrote ${count(table.length, 'row')} to ${path}.` };
}

export interface Vowel extends Token {
  f1: number;
  f2: number;
}

export interface VowelChart {
  vowels: Vowel[];
  measured: number;
  recordings: number;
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
  await job.each(recordings, async (recording, run) => {
    const grid = readGrid(open.project, recording.id);
    const tier = tierNamed(grid, tierName);
    if (!tier) return;
    const items = intervalsOf(grid, tier).items.map((item) => {
      const label = foldLabel(item.text);
      return { ...item, text: broadClassOf(label) === 'vowel' ? label : '' };
    });
    const annotation = {
      start: grid.start,
      end: grid.end,
      tiers: [{ name: tierName, kind: 'interval' as const, items }],
    };
    const rows = await job.pool.run(
      measureTask,
      { ...open.audioOf(recording), name: recording.name, annotation, settings },
      run,
    );
    for (const { label, start, end, f1, f2 } of rows) {
      if (f1 && f2)
        vowels.push({
          recording: recording.id,
          recordingName: recording.name,
          tier: tier.id,
          tierName,
          label,
          start,
          end,
          f1,
          f2,
        });
    }
  });
  return { summary: '', result: { vowels, measured: recordings.length, recordings: all.length } };
}
