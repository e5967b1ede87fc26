import { stampOf } from '../../files/identity.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import type { Job } from '../../workers/job.ts';
import type { AudioAt } from '../../workspace/audio-digests.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

/** Opening waits for this much of the files whose date has changed, and of the others. The rest is read afterwards. */
const AWAITED_BYTES = { redated: 2 ** 30, others: 2 ** 28 };

interface Unread {
  recording: Recording;
  file: AudioAt;
}

const isRedated = ({ recording, file }: Unread): boolean => file.modified !== recording.modified;

async function readAndCompare(open: OpenProject, unread: readonly Unread[]): Promise<void> {
  await open.digests.read(unread.map(({ file }) => file));
  const redated = unread.filter(isRedated);
  await open.digests.adopt(redated.map(({ recording, file }) => [recording, file]));
  for (const { recording, file } of redated)
    if (!open.digests.isSame(recording, file)) await open.noteProblem(recording.id);
}

/** Reads each recording's audio through once, and notes the changes that its fingerprint does not show. */
export async function readThrough(open: OpenProject, job: Job): Promise<void> {
  const left = { ...AWAITED_BYTES };
  const [now, later]: Unread[][] = [[], []];
  await job.each(readRecordings(open.project), (recording) => {
    const { size, fingerprint, audio, problem } = recording;
    const path = open.project.located(audio);
    const modified = problem ? undefined : stampOf(path)?.modified;
    if (modified === undefined) return;
    const one = { recording, file: { path, size, fingerprint, modified } };
    if (!open.digests.isUnread(one.file) && !open.digests.isUnread(recording)) return;
    const kind = isRedated(one) ? 'redated' : 'others';
    const fits = size <= left[kind];
    if (fits) left[kind] -= size;
    (fits ? now : later).push(one);
  });
  await readAndCompare(open, now);
  const rest = async (): Promise<void> => {
    await readAndCompare(open, later.filter(isRedated));
    await readAndCompare(open, later);
  };
  // It fails only if the project is closed, and then goes on at the next opening.
  rest().catch(() => undefined);
}
