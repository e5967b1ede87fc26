import type { Annotation } from '../../../core/annotation/annotation.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { type MeasureInput, type TablePart, tablePart } from './rows.ts';

export default function measureAnnotation(
  input: MeasureInput & { annotation: Packed<Annotation>; duration: number },
): Promise<TablePart> {
  return tablePart(input, unpack(input.annotation), input.duration, input.name);
}
