import { task } from '../../workers/task.ts';

export const exportFileTask = task<typeof import('./export-file.task.ts')>('export-file', import.meta.url);
export const planFileTask = task<typeof import('./plan-file.task.ts')>('plan-file', import.meta.url);
