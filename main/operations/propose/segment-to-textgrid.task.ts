import { type AnnotationTier, tierFromBoundaries } from '../../../core/annotation/annotation.ts';
import { proposed } from '../../../core/annotation/segmentation.ts';
import { Fitting } from '../../../core/formats/losses.ts';
import { writeTextGrid } from '../../../core/formats/textgrid-writer.ts';
import type { Progress } from '../../workers/task.ts';
import { type SegmentInput, segment } from './segment.ts';

interface Input extends SegmentInput {
  threshold?: number;
  /** Adds a point tier with each boundary's confidence. */
  confidence?: boolean;
}

export default async function segmentToTextGrid(
  input: Input,
  progress: Progress,
): Promise<{ text: string; warnings: string[] }> {
  const found = await segment(input, progress);
  const end = found.duration;
  const boundaries = proposed(found, input.threshold).filter(({ time }) => time > 0 && time < end);
  const times = boundaries.map(({ time }) => time);
  const tiers: AnnotationTier[] = [tierFromBoundaries('phones', times, 0, end)];
  if (input.confidence) {
    const items = boundaries.map(({ time, strength }) => ({ time, text: strength.toFixed(3) }));
    tiers.push({ name: 'confidence', kind: 'point', items });
  }
  return { text: writeTextGrid({ start: 0, end, tiers }, new Fitting('A TextGrid'), 'long'), warnings: found.warnings };
}
