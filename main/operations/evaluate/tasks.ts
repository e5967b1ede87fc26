import { task } from '../../workers/task.ts';

export const scoreTask = task<typeof import('./score.task.ts')>('score', import.meta.url);
export const readCasesTask = task<typeof import('./read-cases.task.ts')>('read-cases', import.meta.url);
export const readDifferencesTask = task<typeof import('./read-differences.task.ts')>(
  'read-differences',
  import.meta.url,
);
export const scoreAgreementTask = task<typeof import('./score-agreement.task.ts')>('score-agreement', import.meta.url);
