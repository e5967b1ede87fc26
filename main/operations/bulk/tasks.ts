import { task } from '../../workers/task.ts';

export const storeAcceptanceTask = task<typeof import('./store-acceptance.task.ts')>(
  'store-acceptance',
  import.meta.url,
);
export const storeReplacementsTask = task<typeof import('./store-replacements.task.ts')>(
  'store-replacements',
  import.meta.url,
);
