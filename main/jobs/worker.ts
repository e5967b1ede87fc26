import { extname } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { Progress, TaskMessage, TaskReply } from './pool.ts';

type Task = (input: unknown, progress: Progress) => unknown;

/** Runs one task in a pool thread. Tasks load on first use, so a thread pays only for what it runs. */
export default async function runTask({ name, input, port }: TaskMessage): Promise<TaskReply> {
  try {
    const task: { default: Task } = await import(
      new URL(`./tasks/${name}${extname(import.meta.url)}`, import.meta.url).href
    );
    return { output: await task.default(input, (fraction) => port?.postMessage(fraction)) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  } finally {
    port?.close();
  }
}
