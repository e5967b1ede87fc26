import { task } from '../../workers/task.ts';

export const findUtterancesTask = task<typeof import('./find-utterances.task.ts')>('find-utterances', import.meta.url);
export const utterancesToTextGridTask = task<typeof import('./utterances-to-textgrid.task.ts')>(
  'utterances-to-textgrid',
  import.meta.url,
);
export const storeUtterancesTask = task<typeof import('./store-utterances.task.ts')>(
  'store-utterances',
  import.meta.url,
);
