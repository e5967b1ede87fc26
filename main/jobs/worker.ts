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
export default async function runTask({ name, input, port }: TaskMessage): Promise<TaskReply> {
  try {
    const task = tasks.get(name) ?? (await load(name));
    return { output: await task(input, (fraction) => port?.postMessage(fraction)) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  } finally {
    port?.close();
  }
}
