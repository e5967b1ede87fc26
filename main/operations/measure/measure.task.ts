import type { Annotation } from '../../../core/annotation/annotation.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { type MeasureInput, measureRows, type TablePart, tablePart } from './rows.ts';

export default async function measureAnnotation(
  input: MeasureInput & { annotation: Packed<Annotation>; duration: number },
): Promise<TablePart> {
  return tablePart(await measureRows(input, unpack(input.annotation)), input.duration, input.name);
}
