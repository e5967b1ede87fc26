import type { BoundaryPeak } from '../../core/neural/curves.ts';
import { isNear } from './alignment.ts';

/** Strongest first, each peak takes the nearest true boundary that is still free. */
export function judgedPeaks(peaks: BoundaryPeak[], reference: number[]) {
  const free = new Set(reference);
  const right = new Set<BoundaryPeak>();
  for (const peak of peaks.toSorted((a, b) => b.cues[1] - a.cues[1])) {
    const [nearest] = [...free].sort((a, b) => Math.abs(a - peak.time) - Math.abs(b - peak.time));
    if (isNear(nearest - peak.time) && free.delete(nearest)) right.add(peak);
  }
  return peaks.map((peak) => ({ ...peak, right: right.has(peak) }));
}
