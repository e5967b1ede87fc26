import { task } from '../workers/task.ts';

export const askCorpusTask = task<typeof import('./ask-corpus.task.ts')>('ask-corpus', import.meta.url);
export const backUpTask = task<typeof import('./back-up.task.ts')>('back-up', import.meta.url);
export const checkIntegrityTask = task<typeof import('./check-integrity.task.ts')>('check-integrity', import.meta.url);
export const checkpointTask = task<typeof import('./checkpoint.task.ts')>('checkpoint', import.meta.url);
export const restoreTask = task<typeof import('./restore.task.ts')>('restore', import.meta.url);
export const hasLeftoversTask = task<typeof import('./has-leftovers.task.ts')>('has-leftovers', import.meta.url);
export const clearLeftoversTask = task<typeof import('./clear-leftovers.task.ts')>('clear-leftovers', import.meta.url);
export const countQueueTask = task<typeof import('./count-queue.task.ts')>('count-queue', import.meta.url);
