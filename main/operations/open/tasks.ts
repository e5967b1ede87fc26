import { task } from '../../workers/task.ts';

export const makeSampleTask = task<typeof import('./make-sample.task.ts')>('make-sample', import.meta.url);
