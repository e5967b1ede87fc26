import type { Method } from './method.ts';
import { spectral } from './spectral.ts';

/** The text-free methods that need no trained model. */
export const SIGNAL_METHODS: Method[] = [spectral];
