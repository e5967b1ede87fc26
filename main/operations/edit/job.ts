import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';

export const editTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);
