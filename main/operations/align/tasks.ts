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
export const readUtterancesTask = task<typeof import('./read-utterances.task.ts')>('read-utterances', import.meta.url);
export const planAlignmentTask = task<typeof import('./plan-alignment.task.ts')>('plan-alignment', import.meta.url);
export const alignPlannedTask = task<typeof import('./align-planned.task.ts')>('align-planned', import.meta.url);
export const storeAlignmentTask = task<typeof import('./store-alignment.task.ts')>('store-alignment', import.meta.url);
export const planRetypingTask = task<typeof import('./plan-retyping.task.ts')>('plan-retyping', import.meta.url);
export const storeRetypingTask = task<typeof import('./store-retyping.task.ts')>('store-retyping', import.meta.url);
export const writeDoubtsTask = task<typeof import('./write-doubts.task.ts')>('write-doubts', import.meta.url);
export const planRepronouncingTask = task<typeof import('./plan-repronouncing.task.ts')>(
  'plan-repronouncing',
  import.meta.url,
);
export const storeRepronouncingTask = task<typeof import('./store-repronouncing.task.ts')>(
  'store-repronouncing',
  import.meta.url,
);
export const planSplittingTask = task<typeof import('./plan-splitting.task.ts')>('plan-splitting', import.meta.url);
export const findReleasesTask = task<typeof import('./find-releases.task.ts')>('find-releases', import.meta.url);
export const storeSplittingTask = task<typeof import('./store-splitting.task.ts')>('store-splitting', import.meta.url);
