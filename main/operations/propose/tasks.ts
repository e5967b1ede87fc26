import { task } from '../../workers/task.ts';

export const describeMethodsTask = task<typeof import('./describe-methods.task.ts')>(
  'describe-methods',
  import.meta.url,
);
export const segmentTask = task<typeof import('./segment.task.ts')>('segment', import.meta.url);
export const segmentToTextGridTask = task<typeof import('./segment-to-textgrid.task.ts')>(
  'segment-to-textgrid',
  import.meta.url,
);
