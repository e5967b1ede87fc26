import type { Project } from '../project/project.ts';
import { Pool } from '../workers/pool.ts';
import type { Task } from '../workers/task.ts';
import type { ProjectInput } from './on-project.ts';
import { checkpointTask } from './tasks.ts';

const CHECKPOINT_AFTER_MS = 2000;
/** A longer log is emptied at once, and by a worker. */
const LONG_LOG_BYTES = 2 ** 22;
const DAY_MS = 86_400_000;

/**
 * An open project's reading and writing. Whatever grows with the length of a recording is done in a worker.
 * Writes take turns, so that the main thread never waits for a worker's lock.
 */
export class Store {
  readonly #project: Project;
  /** One thread that stays, since it holds the index of labels. */
  readonly #reader = new Pool(1, DAY_MS);
  readonly #writer = new Pool(1);
  readonly #reads = new Set<Promise<unknown>>();
  readonly #ready: Promise<void>;
  #lastTurn: Promise<unknown> = Promise.resolve();
  #checkpointing: NodeJS.Timeout | undefined;
  #isClosed = false;

  /** Nothing is written until `ready` resolves. */
  constructor(project: Project, ready: Promise<void>) {
    this.#project = project;
    this.#ready = ready;
    project.watchCommits(() => this.#planCheckpoint());
  }

  /** Runs `work`, which must be quick, in its turn. */
  write<Result>(work: () => Result): Promise<Result> {
    return this.#inTurn(work);
  }

  writeInWorker<Input, Output>(task: Task<ProjectInput<Input>, Output>, input: NoInfer<Input>): Promise<Output> {
    return this.#inTurn(async () => {
      const output = await this.#run(this.#writer, task, input);
      this.#project.checkInPlace();
      this.#planCheckpoint();
      return output;
    });
  }

  /** By default in the thread that searches, so a long task has to bring a `pool`. */
  async readInWorker<Input, Output>(
    task: Task<ProjectInput<Input>, Output>,
    input: NoInfer<Input>,
    pool = this.#reader,
  ): Promise<Output> {
    this.#checkOpen();
    const read = this.#run(pool, task, input);
    this.#reads.add(read);
    return read.finally(() => this.#reads.delete(read));
  }

  /** Resolves once no worker has the project open, and none will. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled([this.#lastTurn, ...this.#reads]);
    clearTimeout(this.#checkpointing);
    await Promise.all([this.#reader.close(), this.#writer.close()]);
  }

  #checkOpen(): void {
    // No `InputError`: the window sends the request again, and that opens the project anew.
    if (this.#isClosed) throw new Error('The project is being closed.');
  }

  #run<Input, Output>(pool: Pool, task: Task<ProjectInput<Input>, Output>, input: Input): Promise<Output> {
    this.#project.checkInPlace();
    return pool.run(task, { file: this.#project.file, input });
  }

  async #inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    this.#checkOpen();
    const turn = this.#lastTurn.then(() => this.#ready).then(work);
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }

  #planCheckpoint(delayMs = this.#project.logBytes > LONG_LOG_BYTES ? 0 : CHECKPOINT_AFTER_MS): void {
    const checkpoint = async (): Promise<void> => {
      const isLong = this.#project.logBytes > LONG_LOG_BYTES;
      const isDone = isLong ? await this.#run(this.#writer, checkpointTask, undefined) : this.#project.checkpoint();
      this.#project.checkInPlace();
      if (!isDone) this.#planCheckpoint(CHECKPOINT_AFTER_MS);
    };
    clearTimeout(this.#checkpointing);
    // The next request reports a project that is not in place.
    this.#checkpointing = setTimeout(() => this.#inTurn(checkpoint).catch(() => undefined), delayMs).unref();
  }
}
