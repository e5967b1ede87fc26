import { basename } from 'node:path';
import { unpackedUrl } from '../files/package.ts';

/** Reports the share of a task that is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

/** A function that runs in a worker, known by the address of the module whose default export it is. */
export interface Task<Input, Output> {
  url: string;
  /** Never set: it carries the types. */
  signature?: (input: Input) => Output;
}

interface TaskModule {
  default(input: never, progress: Progress): unknown;
}

/** The address from which a worker loads a module: its source, or in a build its bundle. */
export function workerUrl(name: string, beside: string): string {
  if (beside.endsWith('.ts')) return new URL(`./${name}.ts`, beside).href;
  return unpackedUrl(new URL(`../../bundled/workers/${basename(name)}.js`, import.meta.url).href);
}

/** Names the task in `NAME.task.ts`, beside the module whose address is `beside`, without loading it. */
export function task<Module extends TaskModule>(
  name: string,
  beside: string,
): Task<Parameters<Module['default']>[0], Awaited<ReturnType<Module['default']>>> {
  return { url: workerUrl(`${name}.task`, beside) };
}
