import { task } from '../../workers/task.ts';

export const writeClipsTask = task<typeof import('./write-clips.task.ts')>('write-clips', import.meta.url);
export const writeTextTask = task<typeof import('./write-text.task.ts')>('write-text', import.meta.url);
