import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../files/fault.ts';
import { PATIENCE_MS } from '../project/database.ts';
import type { Project } from '../project/project.ts';
import { Pool } from '../workers/pool.ts';
import type { Task, Tasks } from '../workers/task.ts';
import { tasksBeside } from '../workers/task.ts';
import type { ProjectInput } from './on-project.ts';

export const workspaceTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

const CHECKPOINT_AFTER_MS = 2000;
/** A longer log is emptied at once, and by a worker. */
const LONG_LOG_BYTES = 2 ** 22;
const RETRY_MS = 5;
const DAY_MS = 86_400_000;

/**
 * An open project's reading and writing. Whatever grows with the length of a recording is done in a worker.
 * While another has the lock, the main thread's writes wait without holding the thread.
 */
export class Store {
  readonly #project: Project;
  /** One thread that stays, since it holds the index of labels. */
  readonly #reader = new Pool(1, DAY_MS);
  readonly #writer: Pool;
  readonly #underWay = new Set<Promise<unknown>>();
  readonly #ready: Promise<void>;
  #lastWrite: Promise<unknown> = Promise.resolve();
  #lastWorkerWrite: Promise<unknown> = Promise.resolve();
  #isWorkerWriting = false;
  #workerCheckpoint: Promise<boolean> | undefined;
  #checkpointing: NodeJS.Timeout | undefined;
  #isClosed = false;

  /** Nothing is written until `ready` resolves. */
  constructor(project: Project, writer: Pool, ready: Promise<void>) {
    this.#project = project;
    this.#writer = writer;
    this.#ready = ready;
    project.watchCommits(() => this.#planCheckpoint());
  }

  /** Runs `work`, which must be quick, as one transaction, after those that were asked for before. */
  write<Result>(work: () => Result): Promise<Result> {
    const turn = this.#track(async () => {
      await this.#lastWrite;
      await this.#ready;
      for (let deadline = performance.now() + PATIENCE_MS; ; await sleep(RETRY_MS)) {
        try {
          return this.#project.writeWithoutWaiting(work);
        } catch (error) {
          if (this.#isWorkerWriting) deadline = performance.now() + PATIENCE_MS;
          if (!codeOf(error).startsWith('SQLITE_BUSY') || performance.now() > deadline) throw error;
        }
      }
    });
    this.#lastWrite = turn.catch(() => undefined);
    return turn;
  }

  writeInWorker<Input, Output>(task: Task<ProjectInput<Input>, Output>, input: NoInfer<Input>): Promise<Output> {
    return this.#inWriter(task, input).finally(() => this.#planCheckpoint());
  }

  /** By default in the thread that searches, so a long task has to bring a `pool`. */
  readInWorker<Input, Output>(
    task: Task<ProjectInput<Input>, Output>,
    input: NoInfer<Input>,
    pool = this.#reader,
  ): Promise<Output> {
    return this.#track(() => this.#run(pool, task, input));
  }

  /** Resolves once no worker has the project open, and none will. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled(this.#underWay);
    clearTimeout(this.#checkpointing);
    await this.#reader.close();
  }

  async #track<Result>(work: () => Promise<Result>): Promise<Result> {
    // No `InputError`: the window sends the request again, and that opens the project anew.
    if (this.#isClosed) throw new Error('The project is being closed.');
    const running = work();
    this.#underWay.add(running);
    return running.finally(() => this.#underWay.delete(running));
  }

  #run<Input, Output>(pool: Pool, task: Task<ProjectInput<Input>, Output>, input: Input): Promise<Output> {
    this.#project.checkInPlace();
    return pool.run(task, { file: this.#project.file, input });
  }

  #inWriter<Input, Output>(task: Task<ProjectInput<Input>, Output>, input: Input): Promise<Output> {
    const turn = this.#track(async () => {
      await this.#lastWorkerWrite;
      // What the main thread has waiting goes first, so a run of a job's writes cannot starve a person's.
      await this.#lastWrite;
      await this.#ready;
      this.#isWorkerWriting = true;
      const output = await this.#run(this.#writer, task, input).finally(() => {
        this.#isWorkerWriting = false;
      });
      this.#project.checkInPlace();
      return output;
    });
    this.#lastWorkerWrite = turn.catch(() => undefined);
    return turn;
  }

  #planCheckpoint(delayMs = this.#project.logBytes > LONG_LOG_BYTES ? 0 : CHECKPOINT_AFTER_MS): void {
    const checkpoint = async (): Promise<void> => {
      const isLong = this.#isWorkerWriting || this.#project.logBytes > LONG_LOG_BYTES;
      const isDone = isLong ? await this.#checkpointInWorker() : this.#project.checkpoint();
      if (!isDone) this.#planCheckpoint(CHECKPOINT_AFTER_MS);
    };
    clearTimeout(this.#checkpointing);
    if (this.#isClosed) return;
    // The next request reports a project that is not in place.
    this.#checkpointing = setTimeout(() => checkpoint().catch(() => undefined), delayMs).unref();
  }

  #checkpointInWorker(): Promise<boolean> {
    this.#workerCheckpoint ??= this.#inWriter(workspaceTasks.checkpoint, undefined).finally(() => {
      this.#workerCheckpoint = undefined;
    });
    return this.#workerCheckpoint;
  }
}
