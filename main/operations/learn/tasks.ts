import { task } from '../../workers/task.ts';

export const adaptModelTask = task<typeof import('./adapt-model.task.ts')>('adapt-model', import.meta.url);
export const readModelTask = task<typeof import('./read-model.task.ts')>('read-model', import.meta.url);
export const trainHmmTask = task<typeof import('./train-hmm.task.ts')>('train-hmm', import.meta.url);
export const forcePhonesTask = task<typeof import('./force-phones.task.ts')>('force-phones', import.meta.url);
export const readCheckedTask = task<typeof import('./read-checked.task.ts')>('read-checked', import.meta.url);
export const countMaterialTask = task<typeof import('./count-material.task.ts')>('count-material', import.meta.url);
export const readExamplesTask = task<typeof import('./read-examples.task.ts')>('read-examples', import.meta.url);
