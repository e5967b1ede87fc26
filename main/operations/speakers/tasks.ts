import { task } from '../../workers/task.ts';

export const readSpeakersTask = task<typeof import('./read-speakers.task.ts')>('read-speakers', import.meta.url);
export const readOwnTiersTask = task<typeof import('./read-own-tiers.task.ts')>('read-own-tiers', import.meta.url);
export const findOwnersTask = task<typeof import('./find-owners.task.ts')>('find-owners', import.meta.url);
export const storeOwnersTask = task<typeof import('./store-owners.task.ts')>('store-owners', import.meta.url);
