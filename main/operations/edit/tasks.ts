import { task } from '../../workers/task.ts';

export const readForEditingTask = task<typeof import('./read-for-editing.task.ts')>(
  'read-for-editing',
  import.meta.url,
);
export const travelFromTask = task<typeof import('./travel-from.task.ts')>('travel-from', import.meta.url);
export const travelStepTask = task<typeof import('./travel-step.task.ts')>('travel-step', import.meta.url);
export const readAsBytesTask = task<typeof import('./read-as-bytes.task.ts')>('read-as-bytes', import.meta.url);
