import { basename } from 'node:path';
import { count } from '../../../core/count.ts';
import { readTranscriptFile } from '../../files/annotation.ts';
import { readRecordings } from '../../project/recordings.ts';
import { readEncoding } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { importInto } from './import-tiers.ts';
import { findTextsTask, storeTranscriptTask } from './tasks.ts';

/** Gives the recordings their text from another folder or from one table, as one step of undo. */
export async function importTranscripts(open: OpenProject, job: Job, source: string): Promise<Outcome> {
  const label = `Import transcripts from ${basename(source)}`;
  const step = new JobStep(open.project, job, label, { corpusWide: true, editsCheckedWork: true });
  const all = readRecordings(open.project);
  const encoding = readEncoding(open.project);
  const found = await job.pool.run(
    findTextsTask,
    { source, names: all.map(({ name }) => name), encoding },
    job.runOptions,
  );
  job.warn(found.warnings);
  const texts = new Map(all.map(({ id }, i) => [id, found.texts[i]]));
  let lacking = 0;
  await job.each(step.select(), async (recording) => {
    const { transcript, transcriptPath, utterances, annotationPaths = [] } = texts.get(recording.id) ?? {};
    const timed = utterances ? transcriptPath : annotationPaths.at(0);
    if (transcriptPath !== undefined && !utterances) {
      const read =
        transcript === undefined
          ? await readTranscriptFile(transcriptPath, encoding)
          : { text: transcript, warnings: [] };
      job.warn(read.warnings);
      const input = { assignment: step.assign(recording), transcript: read.text };
      step.note(await open.store.writeInWorker(storeTranscriptTask, input));
    } else if (timed === undefined) lacking++;
    else if (recording.boundaries > 0)
      job.warn([`${recording.name} has tiers already, so ${basename(timed)} was not imported.`]);
    else await importInto(open, job, step, recording, timed, utterances);
  });
  const none = lacking > 0 ? ` There was none for ${count(lacking, 'recording')}.` : '';
  return step.outcome(`Imported the text of ${count(step.recordings, 'recording')}.${none}`);
}
