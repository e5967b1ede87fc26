import { task } from '../../workers/task.ts';

export const storeLinkTask = task<typeof import('./store-link.task.ts')>('store-link', import.meta.url);
