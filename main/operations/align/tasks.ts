import { task } from '../../workers/task.ts';

export const alignUtterancesTask = task<typeof import('./align-utterances.task.ts')>(
  'align-utterances',
  import.meta.url,
);
export const alignToTextGridTask = task<typeof import('./align-to-textgrid.task.ts')>(
  'align-to-textgrid',
  import.meta.url,
);
export const fitPhonesTask = task<typeof import('./fit-phones.task.ts')>('fit-phones', import.meta.url);
export const realignTask = task<typeof import('./realign.task.ts')>('realign', import.meta.url);
