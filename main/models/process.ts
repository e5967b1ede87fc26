import { fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { outputOf, type RunOptions, type TaskReply, type TaskRunner } from '../workers/pool.ts';
import { type Task, workerUrl } from '../workers/task.ts';

export type ToHolder = { id: number; url: string; name: string; input: unknown } | { id: number; cancel: true };
export type FromHolder = { id: number } & ({ fraction: number } | { reply: TaskReply } | { fault: string });

interface Holder {
  send(message: ToHolder): void;
  kill(): void;
}

interface Waiting {
  answer: PromiseWithResolvers<TaskReply>;
  onProgress: RunOptions['onProgress'];
}

/** The desktop app cannot be run as plain Node, and has a kind of process of its own. */
function startHolder(onMessage: (message: FromHolder) => void, onExit: (cause: string) => void): Holder {
  const entry = fileURLToPath(workerUrl('holder', import.meta.url));
  if (process.versions.electron) {
    const { utilityProcess }: typeof import('electron') = createRequire(import.meta.url)('electron');
    const child = utilityProcess.fork(entry, [], { serviceName: 'Juncture’s large model' });
    child.on('message', onMessage).on('exit', (code) => onExit(`code ${code}`));
    return { send: (message) => child.postMessage(message), kill: () => child.kill() };
  }
  const child = fork(entry, { serialization: 'advanced', execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  child.on('message', onMessage).on('exit', (code, signal) => onExit(signal ?? `code ${code}`));
  child.on('error', ({ message }) => onExit(message));
  return { send: (message) => child.send(message), kill: () => child.kill('SIGKILL') };
}

/**
 * The process in which a window's large models run, one task after another. Native code that crashes, or runs out of
 * memory, so takes only its job with it. The process ends after `idleMs` without work, which frees the model.
 */
export class ModelProcess implements TaskRunner {
  readonly #idleMs: number;
  readonly #waiting = new Map<number, Waiting>();
  #holder: Holder | undefined;
  #idle: NodeJS.Timeout | undefined;
  #tasks = 0;

  constructor(idleMs = 120_000) {
    this.#idleMs = idleMs;
  }

  async run<Input, Output>(
    { url, name }: Task<Input, Output>,
    input: NoInfer<Input>,
    { signal, onProgress }: RunOptions = {},
  ): Promise<Output> {
    signal?.throwIfAborted();
    clearTimeout(this.#idle);
    const holder = this.#holder ?? this.#start();
    const id = this.#tasks++;
    const answer = Promise.withResolvers<TaskReply>();
    const abort = (): void => {
      holder.send({ id, cancel: true });
      answer.reject(signal?.reason);
    };
    this.#waiting.set(id, { answer, onProgress });
    signal?.addEventListener('abort', abort);
    try {
      holder.send({ id, url, name, input });
      return outputOf<Output>(await answer.promise);
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#waiting.delete(id);
      if (this.#waiting.size === 0) this.#idle = setTimeout(() => this.close(), this.#idleMs).unref();
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.#idle);
    this.#holder?.kill();
    this.#end('The large model was closed.');
  }

  #start(): Holder {
    const holder: Holder = startHolder(
      (message) => this.#receive(message),
      (cause) => {
        if (this.#holder === holder)
          this.#end(`The process of the large model stopped (${cause}). The computer may have run out of memory.`);
      },
    );
    this.#holder = holder;
    return holder;
  }

  #receive(message: FromHolder): void {
    const waiting = this.#waiting.get(message.id);
    if ('fraction' in message) waiting?.onProgress?.(message.fraction);
    else if ('reply' in message) waiting?.answer.resolve(message.reply);
    else waiting?.answer.reject(new Error(`The large model failed (${message.fault}).`));
  }

  #end(reason: string): void {
    this.#holder = undefined;
    for (const { answer } of this.#waiting.values()) answer.reject(new Error(reason));
  }
}
