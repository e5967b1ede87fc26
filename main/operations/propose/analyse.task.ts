import { toBytes, toScaledBytes } from '../../../core/dsp/byte-track.ts';
import type { Analysis } from '../../project/analyses.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { type SegmentInput, segment } from './segment.ts';

/** What a text-free method finds, as a project keeps it. A `threshold` of null stands for the method's own. */
export default async function analyse(
  input: SegmentInput & Pick<Analysis, 'options'> & { threshold: number | null },
  progress: Progress,
): Promise<Packed<Analysis>> {
  const found = await segment(input, progress);
  return pack({
    method: input.method,
    options: input.options,
    threshold: input.threshold ?? found.threshold,
    candidates: found.candidates,
    curve: toScaledBytes(found.curve),
    classes: found.classes ? toBytes(found.classes) : null,
  });
}
