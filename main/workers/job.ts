import { describeFault, naming } from '../files/fault.ts';
import { eachAtOnce } from './each.ts';
import type { EncodedJson } from './packed.ts';
import type { Pool, RunOptions } from './pool.ts';

/** Beyond this many, notices are only counted. */
const MOST_NOTICES = 200;

export interface JobState {
  id: number;
  title: string;
  state: 'running' | 'done' | 'cancelled' | 'failed';
  fraction: number;
  /** What it did, or why it failed. Empty where there is nothing to tell. */
  summary: string;
  /** Inputs that failed, each with its cause. */
  failures: string[];
  failureCount: number;
  warnings: string[];
  /** The undo step that takes its changes back. */
  step: string | null;
}

export interface Outcome<Result = undefined> {
  summary: string;
  step?: string;
  /** A large one comes from a worker as JSON, which the main thread only hands on. */
  result?: Result | EncodedJson<Result>;
}

/** Work in the background, with progress and cancel. */
export class Job {
  readonly state: JobState;
  readonly pool: Pool;
  readonly finished: Promise<void>;
  result: unknown;
  /** The large model that it drafts with, for the record of its work. */
  recogniser?: { name: string; sha256: string };
  readonly #abort = new AbortController();

  constructor(id: number, title: string, pool: Pool, work: (job: Job) => Promise<Outcome<unknown>>) {
    this.state = {
      id,
      title,
      state: 'running',
      fraction: 0,
      summary: '',
      failures: [],
      failureCount: 0,
      warnings: [],
      step: null,
    };
    this.pool = pool;
    this.finished = work(this).then(
      ({ summary, step = null, result }) => {
        this.result = result;
        Object.assign(this.state, { state: 'done', fraction: 1, summary, step });
      },
      (error: unknown) => {
        const ending = this.signal.aborted
          ? { state: 'cancelled' }
          : { state: 'failed', summary: describeFault(error) };
        Object.assign(this.state, ending);
      },
    );
  }

  get signal(): AbortSignal {
    return this.#abort.signal;
  }

  /** For a task that is the whole of the job. */
  get runOptions(): Required<RunOptions> {
    return { signal: this.signal, onProgress: (fraction) => Object.assign(this.state, { fraction }) };
  }

  cancel(): void {
    this.#abort.abort();
  }

  fail(name: string, error: unknown): void {
    const message = describeFault(error);
    if (this.state.failureCount++ >= MOST_NOTICES) return;
    this.state.failures.push(naming(name, message));
  }

  warn(warnings: readonly string[]): void {
    this.state.warnings.push(...warnings.slice(0, MOST_NOTICES - this.state.warnings.length));
  }

  /** Runs `work` on each item, with progress weighed by duration. A failure is named, and the rest is still done. */
  async each<Item extends { name: string; duration?: number }>(
    items: readonly Item[],
    work: (item: Item, options: Required<RunOptions>) => Promise<void> | void,
  ): Promise<void> {
    const total = items.reduce((sum, item) => sum + (item.duration || 1), 0);
    this.state.fraction = 0;
    const workOn = async (item: Item): Promise<void> => {
      let reported = 0;
      const onProgress = (fraction: number): void => {
        this.state.fraction += ((fraction - reported) * (item.duration || 1)) / total;
        reported = fraction;
      };
      try {
        // Lets requests in between items whose work never waits.
        await new Promise(setImmediate);
        await work(item, { signal: this.signal, onProgress });
      } catch (error) {
        if (!this.signal.aborted) this.fail(item.name, error);
      }
      onProgress(1);
    };
    await eachAtOnce(items, this.pool.threads, workOn, this.signal);
  }
}
