import { task } from '../../workers/task.ts';

export const scoreTask = task<typeof import('./score.task.ts')>('score', import.meta.url);
