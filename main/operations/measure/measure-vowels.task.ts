import type { Annotation } from '../../../core/annotation/annotation.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { type MeasureInput, measureRows } from './rows.ts';

export default async function measureVowels(
  input: MeasureInput & { annotation: Packed<Annotation> },
): Promise<{ tierName: string; label: string; start: number; end: number; f1: number; f2: number }[]> {
  const rows = await measureRows(input, unpack(input.annotation));
  return rows.flatMap(({ tier, label, start, end, f1, f2 }) =>
    f1 && f2 ? [{ tierName: tier, label, start, end, f1, f2 }] : [],
  );
}
