import { defineMethod } from '../define.ts';
import { type Detection, peakChanges, withWeaker } from '../detection.ts';
import { SCHUR_RATE } from './bands.ts';
import { logRatioOf } from './detector.ts';
import { SCHUR_GAPS, SCHUR_OPTIONS, SCHUR_PUBLISHED } from './options.ts';
import { SchurStream } from './stream.ts';

export const schur = defineMethod({
  name: 'schur',
  title: 'Schur filter',
  description:
    'Fast and slow changes in the spectrum of an adaptive innovation filter, found as a stream (Makowski and Hossa).',
  options: SCHUR_OPTIONS,
  common: { backgroundDb: 9, shiftMs: 0 },
  paper: SCHUR_PUBLISHED,
  gaps: SCHUR_GAPS,
  sampleRate: SCHUR_RATE,
  detect({ samples }, options): Detection {
    const stream = new SchurStream(options);
    const values: number[] = [];
    stream.onCurve = (value): void => void values.push(value);
    const proposed = [...stream.push(samples), ...stream.end()];
    const curve = { start: stream.stepSeconds, step: stream.stepSeconds, values: Float32Array.from(values) };
    const others = peakChanges(curve, 'height', logRatioOf(options.threshold));
    return { curve, changes: withWeaker(proposed, others, Math.max(0.015, options.spacingMs / 2000)) };
  },
});
