import { task } from '../../workers/task.ts';

export const describeMethodsTask = task<typeof import('./describe-methods.task.ts')>(
  'describe-methods',
  import.meta.url,
);
export const segmentToTextGridTask = task<typeof import('./segment-to-textgrid.task.ts')>(
  'segment-to-textgrid',
  import.meta.url,
);
export const analyseTask = task<typeof import('./analyse.task.ts')>('analyse', import.meta.url);
export const storeProposalsTask = task<typeof import('./store-proposals.task.ts')>('store-proposals', import.meta.url);
export const readRefreshableTask = task<typeof import('./read-refreshable.task.ts')>(
  'read-refreshable',
  import.meta.url,
);
export const retimeTask = task<typeof import('./retime.task.ts')>('retime', import.meta.url);
export const storeRefreshedTask = task<typeof import('./store-refreshed.task.ts')>('store-refreshed', import.meta.url);
