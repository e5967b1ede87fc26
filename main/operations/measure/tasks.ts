import { task } from '../../workers/task.ts';

export const findVoiceTask = task<typeof import('./find-voice.task.ts')>('find-voice', import.meta.url);
export const gatherVowelsTask = task<typeof import('./gather-vowels.task.ts')>('gather-vowels', import.meta.url);
export const measureTask = task<typeof import('./measure.task.ts')>('measure', import.meta.url);
export const measureVowelsTask = task<typeof import('./measure-vowels.task.ts')>('measure-vowels', import.meta.url);
export const readAnnotationTask = task<typeof import('./read-annotation.task.ts')>('read-annotation', import.meta.url);
export const sampleVoicesTask = task<typeof import('./sample-voices.task.ts')>('sample-voices', import.meta.url);
export const writeTableTask = task<typeof import('./write-table.task.ts')>('write-table', import.meta.url);
export const readWithEdgesTask = task<typeof import('./read-with-edges.task.ts')>('read-with-edges', import.meta.url);
