import { basename, dirname } from 'node:path';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { filesOfAudio } from '../../files/audio-path.ts';
import { findRecordings } from '../../files/corpus.ts';
import { stampOf } from '../../files/identity.ts';
import {
  factsAfterMove,
  type Recording,
  readRecording,
  readRecordings,
  recordingWithAudio,
} from '../../project/recordings.ts';
import { readEncoding, readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { importTasks } from '../import/job.ts';
import type { Scanned } from '../import/take-in.ts';
import {
  type AudioFile,
  durationOf,
  filesOf,
  isDuplicate,
  type Link,
  nameAfter,
  namesakesAmong,
  SAME_LENGTH_SECONDS,
  vacatedBy,
} from './links.ts';
import type { Relinking } from './tasks.ts';

const relinkTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

const asItIsNow = (open: OpenProject, recording: Recording): Recording => ({
  ...recording,
  problem: open.problemOf(recording),
});

/** The recordings whose audio is missing or changed. */
function lostRecordings(open: OpenProject): Recording[] {
  return readRecordings(open.project)
    .map((recording) => asItIsNow(open, recording))
    .filter(({ problem }) => problem !== null);
}

function placeOf(open: OpenProject, path: string): Omit<AudioFile, 'facts'> {
  const audio = open.project.stored(path);
  const id = recordingWithAudio(open.project, audio);
  return { path, audio, holder: id === undefined ? undefined : asItIsNow(open, readRecording(open.project, id)) };
}

/** The files in the folders that may be the audio of a lost recording, by their size or their name. */
async function candidatesIn(open: OpenProject, job: Job, folders: string[], lost: Recording[]): Promise<AudioFile[]> {
  const corpora = await Promise.all(folders.map(findRecordings));
  const paths = new Set(
    corpora
      .flatMap(({ recordings }) => recordings.flatMap((one) => [one, ...(one.tracks ?? [])]))
      .map(({ audioPath }) => audioPath),
  );
  const sizes = new Set(lost.map(({ size }) => size));
  const namesakesOf = namesakesAmong(lost);
  const files: AudioFile[] = [];
  const items = Array.from(paths, (name, index) => ({ name, index }));
  await job.each(items, async ({ name: path, index }, options) => {
    const place = placeOf(open, path);
    const namesakes = namesakesOf(place);
    if (!sizes.has(stampOf(path)?.size ?? -1) && namesakes.length === 0) return;
    files[index] = { ...place, namesakes, facts: (await job.pool.run(importTasks.identifyAudio, path, options)).facts };
  });
  const found = files.filter(Boolean);
  const fingerprints = new Set(lost.flatMap((one) => (open.digests.isUnread(one) ? [] : one.fingerprint)));
  await open.digests.read(
    found.flatMap(({ path, facts }) => (fingerprints.has(facts.fingerprint) ? { ...facts, path } : [])),
  );
  return found;
}

/** Links a recording to its sound among the files, unless that would take it from one that rightly has it. */
function findLink(open: OpenProject, job: Job, recording: Recording, files: AudioFile[]): Link | undefined {
  const own = filesOf(recording, files, open.digests);
  const file = own.find(
    (file) => !file.holder || file.holder.problem || isDuplicate(open.project, file.holder, { recording, file }),
  );
  if (file) files.splice(files.indexOf(file), 1);
  else if (own.length > 0)
    job.warn([
      `The sound of ${recording.name} is in ${own[0].audio}, but ${own[0].holder?.name} uses that file and holds work too. Remove one of the two, or choose the file with “Find the file”.`,
    ]);
  return file && { recording, file };
}

/** What becomes of a recording whose file is taken: a duplicate goes, and any other gets the path that is left free. */
function displace(open: OpenProject, job: Job, holder: Recording, link: Link, links: Link[]): Relinking['patch'] {
  if (isDuplicate(open.project, holder, link)) return { removed: 'duplicate' };
  const { audio, name } = vacatedBy(link, links);
  const newName = nameAfter(open.project, link) === holder.name ? name : holder.name;
  const problem = open.problemOf({ ...holder, audio });
  const renamed = newName === holder.name ? '' : `, is now called ${newName}`;
  if (problem)
    job.warn([
      `${holder.name} had ${link.file.audio}. It keeps its tiers${renamed}, and needs other audio: relink it, or remove it.`,
    ]);
  return { audio, name: newName, problem };
}

/** What lies beside the new audio of those links that change a path. */
async function filesBeside(open: OpenProject, job: Job, links: Link[]): Promise<Map<string, Scanned>> {
  const paths = links.filter(({ recording, file }) => recording.audio !== file.audio).map(({ file }) => file.path);
  const input = { paths, encoding: readEncoding(open.project) };
  const scanned = await job.pool.run(importTasks.scanBeside, input, { signal: job.signal });
  return new Map(scanned.map((one) => [one.audioPath, one]));
}

/** Makes the links as one step of undo. */
async function commitLinks(
  open: OpenProject,
  job: Job,
  links: Link[],
  summary: string,
  corpusWide: boolean,
): Promise<Outcome> {
  const beside = await filesBeside(open, job, links);
  const linked = new Set(links.map(({ recording }) => recording.id));
  const step = new JobStep(open.project, job, 'Relink', { corpusWide });
  const of = (one: Recording): Omit<Relinking, 'patch'> => ({ assignment: step.assign(one), from: one.audio });
  const relinkings = links.flatMap((link): Relinking[] => {
    const { path, audio, facts, holder } = link.file;
    const changedFile = beside.has(path) ? null : undefined;
    // Relinking a video to the file that it has is how the user asks for all its tracks.
    const read = audio === link.recording.audio ? facts : factsAfterMove(link.recording, facts);
    const patch = { ...read, audio, name: nameAfter(open.project, link), problem: null, changedFile };
    const own = { ...of(link.recording), patch, beside: beside.get(path) };
    if (!holder || linked.has(holder.id)) return [own];
    return [own, { ...of(holder), patch: displace(open, job, holder, link, links) }];
  });
  for (const committed of await open.store.writeInWorker(relinkTasks.storeLinks, relinkings)) step.note(committed);
  // So that the next change of these files is noticed too.
  open.digests.read(links.map(({ file }) => ({ ...file.facts, path: file.path }))).catch(() => undefined);
  const duplicates = relinkings.filter(({ patch }) => patch.removed).length;
  const removal = duplicates > 0 ? ` Removed ${count(duplicates, 'duplicate')} with no work in the project.` : '';
  return step.outcome(summary + removal);
}

/** The link, then one for the recording whose path it takes if that one's sound is found, and so on through a renumbering. */
async function withFollowers(open: OpenProject, job: Job, first: Link): Promise<Link[]> {
  const links = [first];
  const waiting = (): Recording | undefined => {
    const { holder } = links[links.length - 1].file;
    return holder?.problem && !links.some(({ recording }) => recording.id === holder.id) ? holder : undefined;
  };
  if (!waiting()) return links;
  const own = readSettings(open.project).folders.map((folder) => open.project.located(folder));
  const folders = [...new Set([...own, dirname(first.file.path)])].filter((folder) => open.mayRead(folder));
  const found = await candidatesIn(open, job, folders, lostRecordings(open));
  const files = found.filter(({ audio }) => audio !== first.file.audio);
  for (let holder = waiting(); holder; holder = waiting()) {
    const link = findLink(open, job, holder, files);
    if (!link) break;
    links.push(link);
  }
  return links;
}

/** Points one recording at a file that the user picked, or at the take that it is a track of, if that is what it had. */
export async function relinkFile(open: OpenProject, job: Job, id: number, picked: string): Promise<Outcome> {
  const recording = readRecording(open.project, id);
  const [found] = (await findRecordings(picked)).recordings;
  const hadMore = async (): Promise<boolean> =>
    filesOfAudio(recording.audio).length > 1 ||
    (await job.pool.run(importTasks.identifyAudio, picked, job.runOptions)).facts.channels < recording.channels;
  const path = found.tracks && (await hadMore()) ? found.audioPath : picked;
  open.grant(path);
  return relinkTo(open, job, recording, path);
}

async function relinkTo(open: OpenProject, job: Job, recording: Recording, path: string): Promise<Outcome> {
  const { id } = recording;
  const { facts } = await job.pool.run(importTasks.identifyAudio, path, job.runOptions);
  const links = await withFollowers(open, job, { recording, file: { ...placeOf(open, path), facts } });
  if (Math.abs(durationOf(facts) - recording.duration) > SAME_LENGTH_SECONDS) {
    job.warn([
      `${basename(path)} lasts ${durationOf(facts).toFixed(3)} s, and the audio that was annotated ${recording.duration.toFixed(3)} s. Check that the boundaries still fit.`,
    ]);
  }
  const name = nameAfter(open.project, links[0]);
  const renamed = name === recording.name ? '' : `, and is called ${name}`;
  const takesFromAnother = (links[0].file.holder?.id ?? id) !== id;
  const others = links.length > 1 ? ` Found the audio of ${count(links.length - 1, 'other recording')} too.` : '';
  return commitLinks(
    open,
    job,
    links,
    `${recording.name} now uses ${basename(path)}${renamed}.${others}`,
    takesFromAnother,
  );
}

/** Finds the lost audio in a folder: by content under any name, or by name and length in another format. */
export async function relinkFolder(open: OpenProject, job: Job, folder: string): Promise<Outcome> {
  const lost = lostRecordings(open);
  const files = await candidatesIn(open, job, [folder], lost);
  const links = lost.flatMap((recording) => findLink(open, job, recording, files) ?? []);
  const kind = lost.every(({ problem }) => problem === 'missing') ? 'missing' : 'missing or changed';
  return commitLinks(open, job, links, `Found ${links.length} of ${count(lost.length, `${kind} recording`)}.`, true);
}

/** Takes a recording's audio as it now is, after it changed on disk. */
export function acceptChangedAudio(open: OpenProject, job: Job, id: number): Promise<Outcome> {
  const recording = readRecording(open.project, id);
  const { audio } = recording;
  const path = open.project.located(audio);
  if (!open.mayRead(path)) throw new InputError(`${audio}: the audio is missing. Relink it.`);
  return relinkTo(open, job, recording, path);
}
