import { task } from '../../workers/task.ts';

export const readSpeakersTask = task<typeof import('./read-speakers.task.ts')>('read-speakers', import.meta.url);
