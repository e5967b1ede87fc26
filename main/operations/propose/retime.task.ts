import type { FreeRun, Retimed } from '../../../core/annotation/aligned.ts';
import { type Packed, pack, unpack } from '../../workers/packed.ts';
import realign, { type RealignInput } from '../align/realign.task.ts';

export default async function retime(
  input: Omit<RealignInput, 'stretches'> & { runs: Packed<FreeRun[]> },
): Promise<Packed<Retimed[]>> {
  const stretches = unpack(input.runs);
  const found = await realign({ ...input, stretches });
  return pack(stretches.map((run, i) => ({ ...run, boundaries: found[i] })));
}
