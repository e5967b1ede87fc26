import { task } from '../../workers/task.ts';

export const measureTask = task<typeof import('./measure.task.ts')>('measure', import.meta.url);
export const measureFileTask = task<typeof import('./measure-file.task.ts')>('measure-file', import.meta.url);
