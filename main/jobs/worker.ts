import { extname } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { Progress, TaskMessage, TaskReply } from './pool.ts';

type Task = (input: unknown, progress: Progress) => unknown;

const tasks = new Map<string, Task>();

async function load(name: string): Promise<Task> {
  const module: { default: Task } = await import(
    new URL(`./tasks/${name}${extname(import.meta.url)}`, import.meta.url).href
  );
  tasks.set(name, module.default);
  return module.default;
}

/** Runs one task in a pool thread. Tasks load on first use, so a thread pays only for what it runs. */
export default async function runTask({ name, input, port, cancelled }: TaskMessage): Promise<TaskReply> {
  const stopIfCancelled = (): void => {
    if (Atomics.load(cancelled, 0) === 1) throw new Error('cancelled');
  };
  const progress: Progress = (fraction) => {
    stopIfCancelled();
    port?.postMessage(fraction);
  };
  try {
    stopIfCancelled();
    const task = tasks.get(name) ?? (await load(name));
    return { output: await task(input, progress) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  } finally {
    port?.close();
  }
}
