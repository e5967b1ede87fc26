import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { Span } from '../../../core/annotation/tier.ts';
import { foldLabel } from '../../../core/corpus/label-index.ts';
import type { Query } from '../../../core/corpus/search.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import type { Dialect } from '../../../core/formats/spreadsheet.ts';
import { type Recording, readRecording, readRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { measureTasks } from '../measure/job.ts';

export const excerptTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

const MOST_CLIPS = 20_000;
/** A clip is held in memory as it is written. This is 46 minutes at 48 kHz. */
const MOST_SAMPLES = 2 ** 27;
const MOST_NAME_LETTERS = { recording: 40, label: 12 };

export interface ClipOptions {
  folder: string;
  /** How much more is saved on either side. */
  marginSeconds: number;
}

/** A stretch of a recording, which is heard on the channel of its tier's speaker. */
interface Stretch extends Span {
  tierName?: string;
  label?: string;
}

/** `RECORDING_START_LABEL`, with the start in milliseconds, and with nothing that a file system would refuse. */
function nameOf(recording: string, { start, label = '' }: Stretch): string {
  const parts = [
    [...recording].slice(-MOST_NAME_LETTERS.recording),
    [...String(Math.round(1000 * Math.max(0, start))).padStart(7, '0')],
    [...foldLabel(label)].slice(0, MOST_NAME_LETTERS.label),
  ];
  return parts
    .map((letters) => letters.join('').replace(/[\p{C}\s/\\:*?"<>|.]+/gu, '-'))
    .filter(Boolean)
    .join('_');
}

async function writeClips(
  open: OpenProject,
  job: Job,
  recording: Recording,
  stretches: readonly Stretch[],
  { folder, marginSeconds }: ClipOptions,
  run: RunOptions,
): Promise<string[]> {
  if (stretches.some(({ start, end }) => (end - start) * recording.sampleRate > MOST_SAMPLES))
    throw new InputError(
      `A clip of this recording can last ${Math.floor(MOST_SAMPLES / recording.sampleRate / 60)} minutes at most.`,
    );
  const annotation = await open.store.readInWorker(measureTasks.readPackedAnnotation, recording.id);
  const written: string[][] = [];
  for (const [tierName, own] of Map.groupBy(stretches, (stretch) => stretch.tierName)) {
    const clips = own.map((each) => ({
      name: nameOf(recording.name, each),
      start: each.start - marginSeconds,
      end: each.end + marginSeconds,
    }));
    written.push(
      await job.pool.run(
        excerptTasks.writeClips,
        { ...open.audioOf(recording, tierName), folder, clips, annotation },
        run,
      ),
    );
  }
  return written.flat();
}

/** Saves a stretch of one recording as a WAV file with its TextGrid. No file is ever replaced. */
export async function saveSelection(
  open: OpenProject,
  job: Job,
  input: ClipOptions & Stretch & { recording: number },
): Promise<Outcome> {
  const [path] = await writeClips(
    open,
    job,
    readRecording(open.project, input.recording),
    [input],
    input,
    job.runOptions,
  );
  if (!path) throw new InputError('The selection holds no sound, so nothing was saved.');
  return { summary: `Saved ${path}${existsSync(path.replace(/wav$/, 'TextGrid')) ? ', with its TextGrid' : ''}.` };
}

/** The same for each hit of a search. */
export async function saveHits(open: OpenProject, job: Job, input: ClipOptions & { query: Query }): Promise<Outcome> {
  const { total, hits } = await open.ask('search', input.query, MOST_CLIPS);
  if (total > MOST_CLIPS)
    throw new InputError(
      `There are ${count(total, 'hit')}, and ${count(MOST_CLIPS, 'clip')} can be saved at once. Narrow the search.`,
    );
  const byRecording = Map.groupBy(hits, ({ recording }) => recording);
  let [saved, empty] = [0, 0];
  await job.each(readRecordings(open.project, [...byRecording.keys()]), async (recording, run) => {
    const own = byRecording.get(recording.id) ?? [];
    const { length } = await writeClips(open, job, recording, own, input, run);
    saved += length;
    empty += own.length - length;
  });
  if (empty > 0) job.warn([`Left out ${count(empty, 'hit')} with no sound. A point needs a margin.`]);
  return { summary: `Saved ${count(saved, 'clip')} with TextGrids in ${input.folder}.` };
}

export async function listHits(
  open: OpenProject,
  job: Job,
  { query, path, dialect }: { query: Query; path: string; dialect?: Dialect },
): Promise<Outcome> {
  if (existsSync(path) && extname(path).toLowerCase() !== '.csv')
    throw new InputError(`${path} is not a CSV file, so it was left as it was. Choose a name that ends in .csv.`);
  const { text, rows } = await open.ask('packedHitsTable', query, dialect);
  if (rows === 0) throw new InputError(`Nothing matches, so ${path} was not written.`);
  await job.pool.run(excerptTasks.writeText, { path, text });
  return { summary: `Wrote ${count(rows, 'hit')} to ${path}.` };
}
