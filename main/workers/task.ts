import { unpackedUrl } from '../files/package.ts';

/** Reports the share of a task that is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

/** A function that runs in a worker, known by the address of its module and the name of its export. */
export interface Task<Input, Output> {
  url: string;
  name: string;
  /** Never set: it carries the types. */
  signature?: (input: Input) => Output;
}

/** The functions that a module exports, as tasks. */
export type Tasks<Module> = {
  readonly [Name in keyof Module]: Module[Name] extends (input: infer Input, progress: Progress) => infer Output
    ? Task<Input, Awaited<Output>>
    : never;
};

/** The address from which a worker loads a module: its source, or in a build its bundle, which is named after its folder. */
export function workerUrl(name: string, beside: string): string {
  if (beside.endsWith('.ts')) return new URL(`./${name}.ts`, beside).href;
  const folder = beside.split('/').at(-2);
  return unpackedUrl(new URL(`../../bundled/workers/${folder}-${name}.js`, import.meta.url).href);
}

/** Names the exports of the `tasks.ts` beside the module whose address is `beside`, without loading it. */
export function tasksBeside<Module>(beside: string): Tasks<Module> {
  const url = workerUrl('tasks', beside);
  return new Proxy({} as Tasks<Module>, { get: (_, name: string): Task<unknown, unknown> => ({ url, name }) });
}

/** A task throws this to have another run first, where the large models are held. It is then run again. */
export class Prerequisite<Input> extends Error {
  readonly task: Task<Input, unknown>;
  readonly input: Input;

  constructor(task: Task<Input, unknown>, input: NoInfer<Input>) {
    super(`The task ${task.name} must run first.`);
    this.task = task;
    this.input = input;
  }
}
