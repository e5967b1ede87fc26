import { task } from '../../workers/task.ts';

export const scoreTask = task<typeof import('./score.task.ts')>('score', import.meta.url);
export const readCasesTask = task<typeof import('./read-cases.task.ts')>('read-cases', import.meta.url);
export const readDifferencesTask = task<typeof import('./read-differences.task.ts')>(
  'read-differences',
  import.meta.url,
);
export const scoreAgreementTask = task<typeof import('./score-agreement.task.ts')>('score-agreement', import.meta.url);
export const planExperimentTask = task<typeof import('./plan-experiment.task.ts')>('plan-experiment', import.meta.url);
export const makeNoiseTask = task<typeof import('./make-noise.task.ts')>('make-noise', import.meta.url);
export const runVariantsTask = task<typeof import('./run-variants.task.ts')>('run-variants', import.meta.url);
export const readReferencesTask = task<typeof import('./read-references.task.ts')>('read-references', import.meta.url);
