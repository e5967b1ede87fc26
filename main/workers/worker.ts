import '../../core/old-node.ts';
import { Conflict, InputError } from '../../core/errors.ts';
import type { TaskMessage, TaskReply } from './pool.ts';
import { Prerequisite, type Progress } from './task.ts';

type Run = (input: unknown, progress: Progress) => unknown;

const loaded = new Map<string, Record<string, Run>>();

async function load(url: string): Promise<Record<string, Run>> {
  const module: Record<string, Run> = await import(url);
  loaded.set(url, module);
  return module;
}

/** An operation's tasks load on first use, so a thread pays only for what it runs. */
async function runNow({ url, name, input, port, cancelled }: TaskMessage): Promise<TaskReply> {
  const stopIfCancelled = (): void => {
    if (Atomics.load(cancelled, 0) === 1) throw new Error('cancelled');
  };
  const progress: Progress = (fraction) => {
    stopIfCancelled();
    port?.postMessage(fraction);
  };
  try {
    stopIfCancelled();
    const module = loaded.get(url) ?? (await load(url));
    return { output: await module[name](input, progress) };
  } catch (error) {
    if (error instanceof Prerequisite) return { output: undefined, first: { task: error.task, input: error.input } };
    const isConflict = error instanceof Conflict;
    if (isConflict || error instanceof InputError) return { refusal: error.message, isConflict };
    throw error;
  } finally {
    port?.close();
  }
}

let latest: Promise<unknown> = Promise.resolve();

/** Runs one task in a pool thread, once the one before it has ended. */
export default function runTask(message: TaskMessage): Promise<TaskReply> {
  const reply = latest.then(() => runNow(message));
  latest = reply.then(
    () => undefined,
    () => undefined,
  );
  return reply;
}
