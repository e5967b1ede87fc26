import { task } from '../../workers/task.ts';

export const languagesTask = task<typeof import('./languages.task.ts')>('languages', import.meta.url);
export const pronounceTask = task<typeof import('./pronounce.task.ts')>('pronounce', import.meta.url);
export const readDictionaryTask = task<typeof import('./read-dictionary.task.ts')>('read-dictionary', import.meta.url);
export const readLettersTask = task<typeof import('./read-letters.task.ts')>('read-letters', import.meta.url);
export const indexDictionaryTask = task<typeof import('./index-dictionary.task.ts')>(
  'index-dictionary',
  import.meta.url,
);
export const storeDictionaryTask = task<typeof import('./store-dictionary.task.ts')>(
  'store-dictionary',
  import.meta.url,
);
export const readPhonesTask = task<typeof import('./read-phones.task.ts')>('read-phones', import.meta.url);
