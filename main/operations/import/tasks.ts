import { task } from '../../workers/task.ts';

export const identifyAudioTask = task<typeof import('./identify-audio.task.ts')>('identify-audio', import.meta.url);
export const importAnnotationTask = task<typeof import('./import-annotation.task.ts')>(
  'import-annotation',
  import.meta.url,
);
export const scanTask = task<typeof import('./scan.task.ts')>('scan', import.meta.url);
export const storeImportTask = task<typeof import('./store-import.task.ts')>('store-import', import.meta.url);
export const takeInTask = task<typeof import('./take-in.task.ts')>('take-in', import.meta.url);
export const findTextsTask = task<typeof import('./find-texts.task.ts')>('find-texts', import.meta.url);
export const storeTranscriptTask = task<typeof import('./store-transcript.task.ts')>(
  'store-transcript',
  import.meta.url,
);
