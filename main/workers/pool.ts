import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { Conflict, InputError, messageOf } from '../../core/errors.ts';
import { type Progress, type Task, workerUrl } from './task.ts';
import { forbidTelemetry } from './telemetry.ts';

export interface RunOptions {
  signal?: AbortSignal;
  onProgress?: Progress;
}

export interface TaskMessage {
  url: string;
  name: string;
  input: unknown;
  /** Takes the reports of progress. */
  port?: { postMessage(fraction: number): void; close(): void };
  /** Shared with the worker, and set to 1 once the task is no longer wanted. */
  cancelled: Uint8Array;
}

/** Errors lose their class between threads, so a fault in the input travels as a value. */
export type TaskReply =
  | { output: unknown; first?: { task: Task<unknown, unknown>; input: unknown } }
  | { refusal: string; isConflict: boolean };

export function outputOf<Output>(reply: TaskReply): Output {
  if ('refusal' in reply) throw new (reply.isConflict ? Conflict : InputError)(reply.refusal);
  return reply.output as Output;
}

/** Runs tasks away from this thread. */
export interface TaskRunner {
  run<Input, Output>(task: Task<Input, Output>, input: NoInfer<Input>, options?: RunOptions): Promise<Output>;
  close(): Promise<void>;
}

/** How long tasks get to stop by themselves when the pool closes. */
const CLOSING_MS = 5000;
/** The share of what is left of a task's progress that a prerequisite takes. */
const PREREQUISITE_SHARE = 0.85;

/**
 * Worker threads that run the tasks. A cancelled task stops at its next report of progress. Its thread is not ended,
 * because V8 can take the whole process down if a thread is ended while it loads a module.
 */
export class Pool implements TaskRunner {
  readonly threads: number;
  /** Runs the tasks' prerequisites. If none is given, the pool starts a thread of its own for them. */
  large?: TaskRunner;
  #ownLarge?: Pool;
  readonly #running = new Map<Uint8Array, Promise<unknown>>();
  readonly #piscina: Piscina<TaskMessage, TaskReply>;

  /**
   * A thread ends after `idleMs` without work, which frees what its tasks have cached. With `queuesAhead` each thread has its
   * next task at hand, and so never waits for this one; but that task may then wait while another thread is free.
   */
  constructor(threads: number = availableParallelism(), idleMs = 300_000, queuesAhead = false) {
    this.threads = threads;
    forbidTelemetry();
    this.#piscina = new Piscina({
      filename: workerUrl('worker', import.meta.url),
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: idleMs,
      concurrentTasksPerWorker: queuesAhead ? 2 : 1,
      atomics: 'disabled',
      recordTiming: false,
      // Left alone, V8 grows a busy worker's young generation to 150 MB, and is no quicker for it.
      resourceLimits: { maxYoungGenerationSizeMb: 24 },
    });
    // A worker that dies fails the task it was running; one that dies idle is simply replaced.
    this.#piscina.on('error', () => undefined);
  }

  async run<Input, Output>(
    task: Task<Input, Output>,
    input: NoInfer<Input>,
    { signal, onProgress }: RunOptions = {},
  ): Promise<Output> {
    const met = new Set<string>();
    let [done, shown] = [0, 0];
    const upTo = (share: number): RunOptions => {
      const [from, range] = [done, share * (1 - done)];
      const report = (fraction: number): void => {
        shown = Math.max(met.size > 0 ? shown : 0, from + range * fraction);
        onProgress?.(shown);
      };
      return { signal, onProgress: onProgress && report };
    };
    for (;;) {
      const reply = await this.#runOnce(task, input, upTo(1));
      if (!('first' in reply && reply.first)) return outputOf<Output>(reply);
      const key = JSON.stringify(reply.first);
      if (met.has(key)) throw new Error(`The result of ${reply.first.task.name} was lost before it could be used.`);
      met.add(key);
      if (!this.large) this.large = this.#ownLarge = new Pool(1);
      done = shown;
      await this.large.run(reply.first.task, reply.first.input, upTo(PREREQUISITE_SHARE));
      done = shown;
    }
  }

  async #runOnce(
    { url, name }: Pick<Task<unknown, unknown>, 'url' | 'name'>,
    input: unknown,
    { signal, onProgress }: RunOptions,
  ): Promise<TaskReply> {
    signal?.throwIfAborted();
    const channel = onProgress && new MessageChannel();
    if (onProgress) channel?.port1.on('message', onProgress);
    const cancelled = new Uint8Array(new SharedArrayBuffer(1));
    const running = this.#piscina
      .run(
        { url, name, input, port: channel?.port2, cancelled },
        { transferList: (channel ? [channel.port2] : []) as never },
      )
      .catch((error: unknown) => {
        throw new Error(`The background worker stopped (${messageOf(error)}).`, { cause: error });
      })
      .finally(() => this.#running.delete(cancelled));
    this.#running.set(cancelled, running);
    const aborted = Promise.withResolvers<never>();
    const abort = (): void => {
      Atomics.store(cancelled, 0, 1);
      aborted.reject(signal?.reason);
    };
    signal?.addEventListener('abort', abort);
    return Promise.race([running, aborted.promise]).finally(() => {
      signal?.removeEventListener('abort', abort);
      channel?.port1.close();
    });
  }

  async close(): Promise<void> {
    for (const cancelled of this.#running.keys()) Atomics.store(cancelled, 0, 1);
    await Promise.race([Promise.allSettled(this.#running.values()), sleep(CLOSING_MS, undefined, { ref: false })]);
    await Promise.all([this.#piscina.destroy(), this.#ownLarge?.close()]);
  }
}
