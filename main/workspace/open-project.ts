import { existsSync } from 'node:fs';
import { channelOf } from '../../core/annotation/speakers.ts';
import { InputError } from '../../core/errors.ts';
import { filesOfAudio } from '../files/audio-path.ts';
import { describeFault } from '../files/fault.ts';
import { fingerprintOf, hashOf, isWithin, stampOf } from '../files/identity.ts';
import { readPreferences, updatePreferences, userName } from '../files/preferences.ts';
import type { AudioRef } from '../files/sound.ts';
import { keepLatestBackup, listBackups, makeBackup } from '../project/backups.ts';
import { readTierInfos } from '../project/grids.ts';
import { Project } from '../project/project.ts';
import {
  projectRevision,
  type Recording,
  readEvenIfRemoved,
  sharesStamp,
  soundPathOf,
  updateRecording,
} from '../project/recordings.ts';
import { readBackedUpChanges, readHandout, writeBackedUpChanges } from '../project/settings.ts';
import { Job, type JobState, type Outcome } from '../workers/job.ts';
import { AudioDigests } from './audio-digests.ts';
import type { Pools } from './pools.ts';
import { Store, workspaceTasks } from './store.ts';
import type { Questions } from './tasks.ts';

/** A larger project is checked in a worker while it is already on show, and is not written until that passes. */
const CHECKED_AT_ONCE_BYTES = 2 ** 24;
const BACKUP_EVERY_MS = 15 * 60_000;
/** Each wait is longer by a random part, so that two machines which came at once do not do so again. */
const LOOK_EVERY_MS = 1500;
const FINISHED_JOBS_KEPT = 20;

type Rest<Question> = Question extends (index: never, ...rest: infer Args) => unknown ? Args : never;

/** An open project with its jobs, its search index and its backups. Every window on the project shares one. */
export class OpenProject {
  readonly key: string;
  readonly project: Project;
  readonly store: Store;
  readonly pools: Pools;
  readonly digests: AudioDigests;
  /** Resolves once the project has passed it. Jobs and writes wait for that. */
  readonly integrityCheck: Promise<void>;
  /** Why the project may not be used. */
  damage: string | null = null;
  /** What the user must know for as long as the project is open. */
  alarm: string | null = null;
  backupFault: string | null = null;
  readonly #userFolder: string;
  readonly #timer: NodeJS.Timeout;
  #jobs: Job[] = [];
  #grants: string[];
  #nextLookMs = performance.now() + LOOK_EVERY_MS;

  constructor(path: string, pools: Pools, userFolder: string) {
    const checkNow = (stampOf(path)?.size ?? 0) <= CHECKED_AT_ONCE_BYTES;
    this.project = Project.openAsAble(path, { checkNow });
    this.key = OpenProject.keyOf(this.project.path);
    this.pools = pools;
    this.#userFolder = userFolder;
    this.#grants = readPreferences(userFolder).grants[this.project.path] ?? [];
    this.integrityCheck =
      checkNow || this.project.readOnly
        ? Promise.resolve()
        : pools.background.run(workspaceTasks.checkProjectIntegrity, path);
    this.integrityCheck.catch((error: unknown) => {
      this.damage = describeFault(error);
    });
    this.store = new Store(this.project, pools.writer, this.integrityCheck);
    this.digests = new AudioDigests(this.project, this.store, pools.background);
    this.#timer = setInterval(() => void this.backUp(), BACKUP_EVERY_MS).unref();
  }

  static keyOf(path: string): string {
    return hashOf(path).slice(0, 16);
  }

  start(title: string, work: (job: Job) => Promise<Outcome<unknown>>): Job {
    const id = Math.max(Date.now(), (this.#jobs.at(-1)?.state.id ?? 0) + 1);
    const job = new Job(id, title, this.pools.background, (started) => this.integrityCheck.then(() => work(started)));
    const recent = this.#jobs.length - FINISHED_JOBS_KEPT;
    this.#jobs = [...this.#jobs.filter(({ state }, i) => state.state === 'running' || i >= recent), job];
    return job;
  }

  /** Whose name goes on what is checked here: the colleague whom a handout is for, or else the user. */
  get checker(): string {
    return readHandout(this.project)?.labeller || userName(this.#userFolder);
  }

  get jobs(): JobState[] {
    return this.#jobs.map((job) => job.state);
  }

  job(id: number): Job | undefined {
    return this.#jobs.find((job) => job.state.id === id);
  }

  ask<Name extends keyof Questions>(
    question: Name,
    ...args: Rest<Questions[Name]>
  ): Promise<ReturnType<Questions[Name]>> {
    return this.store.readInWorker(workspaceTasks.askCorpus, { question, args }) as Promise<
      ReturnType<Questions[Name]>
    >;
  }

  /** Lets the project read a file or folder that the user has picked. */
  grant(path: string): void {
    if (this.mayRead(path)) return;
    this.#grants = [...this.#grants, ...filesOfAudio(path)];
    updatePreferences(this.#userFolder, ({ grants }) => ({ grants: { ...grants, [this.project.path]: this.#grants } }));
  }

  mayRead(path: string): boolean {
    const roots = [this.project.folder, ...this.#grants];
    return filesOfAudio(path).every((file) => roots.some((root) => isWithin(root, file)));
  }

  /** Whether the recording's audio is gone, or is no longer what was annotated. Out of reach counts as gone. A `glance` reads no file through. */
  problemOf(recording: Recording, { glance = false } = {}): Recording['problem'] {
    const path = this.project.located(recording.audio);
    const stamp = this.mayRead(path) ? stampOf(path) : undefined;
    if (!stamp) return 'missing';
    const looksSame = stamp.size === recording.size && stamp.modified === recording.modified;
    if (looksSame && !sharesStamp(this.project, recording)) return null;
    const file = { ...stamp, path, fingerprint: fingerprintOf(path) };
    const { digests } = this;
    const isInDoubt = digests.isSame(recording, file) && digests.isUnread(file) && !digests.isUnread(recording);
    if (isInDoubt && !glance && !digests.readIfSmall(file)) {
      digests
        .provesSame(recording, file)
        .then((isSame) => (isSame ? undefined : this.noteProblem(recording.id)))
        .catch(() => undefined);
    }
    return digests.isSame(recording, file) ? null : 'changed';
  }

  /** Stores what is wrong with a recording's audio. It looks again as it writes, since the recording may have been relinked. */
  noteProblem(id: number): Promise<void> {
    const { project } = this;
    return this.store.write(() =>
      updateRecording(project, id, { problem: this.problemOf(readEvenIfRemoved(project, id)) }),
    );
  }

  /** The only way from a recording to a path that a task may read. Given a tier's name, the channel is its speaker's. */
  audioOf(recording: Recording, tierName?: string): AudioRef {
    const problem = this.problemOf(recording);
    if (problem !== recording.problem) this.noteProblem(recording.id).catch(() => undefined);
    if (problem === 'missing') throw new InputError(`${recording.audio}: the audio is missing. Relink it.`);
    if (problem === 'changed')
      throw new InputError(
        `${recording.audio}: the audio has changed since it was annotated. Relink it, or accept the change.`,
      );
    const tiers = tierName === undefined ? [] : readTierInfos(this.project, recording.id);
    const own = tiers.filter(({ labeller }) => labeller === null);
    // A tier that is yet to be made is its speaker's by its name.
    const tier = tierName === undefined ? undefined : (own.find(({ name }) => name === tierName) ?? { name: tierName });
    const channel = channelOf(tier ? [...new Set([...own, tier])] : own, tier, recording);
    return { audioPath: soundPathOf(this.project, recording), channel };
  }

  /** Backs the project up if it has changed since the last backup, or if `forced`. */
  async backUp(forced = false): Promise<void> {
    const { project, store } = this;
    if (project.readOnly) return;
    try {
      await this.integrityCheck;
      const changes = project.changeCount;
      const isCurrent = changes === readBackedUpChanges(project) && listBackups(project.path).length > 0;
      if (!forced && (projectRevision(project) === 0 || isCurrent)) return;
      await store.readInWorker(workspaceTasks.backUp, undefined, this.pools.background);
      await store.write(() => writeBackedUpChanges(project, changes));
      this.backupFault = null;
    } catch (error) {
      this.backupFault = `The project could not be backed up. ${describeFault(error)}`;
    }
  }

  async tidy(): Promise<void> {
    if (!this.project.readOnly && (await this.store.readInWorker(workspaceTasks.findLeftovers, undefined)))
      await this.store.writeInWorker(workspaceTasks.removeLeftovers, undefined);
  }

  /** Cancels the jobs, and waits until no worker has the project open. */
  async #stop(): Promise<void> {
    clearInterval(this.#timer);
    for (const job of this.#jobs) job.cancel();
    await Promise.all(this.#jobs.map((job) => job.finished));
    await this.digests.close();
    await this.store.close();
  }

  /** Lets go of a project whose path holds other content now, and keeps what can be kept of it as a backup. */
  async abandon(): Promise<void> {
    const { project } = this;
    await this.#stop();
    try {
      if (project.displacement === 'overwritten') keepLatestBackup(project.path, 'before-replacement');
      else makeBackup(project.path, 'before-replacement', new Date(), (to) => project.copyTo(to));
    } catch (error) {
      // A share may no longer serve the old file. Whoever took over has all that was saved in it.
      if (!project.hasLostClaim) throw error;
    }
    project.close();
  }

  /** Whether a project that is only read could be edited by now. It is asked at every request, and looks now and then. */
  isFreed(): boolean {
    const isBusy = this.jobs.some(({ state }) => state === 'running');
    if (!this.project.readOnly || isBusy || !existsSync(this.project.path) || performance.now() < this.#nextLookMs)
      return false;
    this.#nextLookMs = performance.now() + LOOK_EVERY_MS * (1 + Math.random());
    try {
      Project.open(this.project.path, { checkNow: false }).close();
      return true;
    } catch {
      return false;
    }
  }

  async close(): Promise<void> {
    await this.#stop();
    this.project.close();
  }
}
