import { task } from '../../workers/task.ts';

export const formantAnalysesTask = task<typeof import('./formant-analyses.task.ts')>(
  'formant-analyses',
  import.meta.url,
);
export const peaksTask = task<typeof import('./peaks.task.ts')>('peaks', import.meta.url);
export const samplesTask = task<typeof import('./samples.task.ts')>('samples', import.meta.url);
export const sliceTask = task<typeof import('./slice.task.ts')>('slice', import.meta.url);
export const spectrogramTask = task<typeof import('./spectrogram.task.ts')>('spectrogram', import.meta.url);
export const tracksTask = task<typeof import('./tracks.task.ts')>('tracks', import.meta.url);
export const warmUpTask = task<typeof import('./warm-up.task.ts')>('warm-up', import.meta.url);
