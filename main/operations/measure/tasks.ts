import { task } from '../../workers/task.ts';

export const measureTask = task<typeof import('./measure.task.ts')>('measure', import.meta.url);
export const measureFileTask = task<typeof import('./measure-file.task.ts')>('measure-file', import.meta.url);
export const measureVowelsTask = task<typeof import('./measure-vowels.task.ts')>('measure-vowels', import.meta.url);
export const readAnnotationTask = task<typeof import('./read-annotation.task.ts')>('read-annotation', import.meta.url);
export const readVowelsTask = task<typeof import('./read-vowels.task.ts')>('read-vowels', import.meta.url);
export const writeTableTask = task<typeof import('./write-table.task.ts')>('write-table', import.meta.url);
