import { tiersNamed } from '../../../core/formats/tier-choice.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import { probeAudio } from '../../files/audio.ts';
import { type MeasureInput, type TablePart, tablePart } from './rows.ts';

/** Measures a recording whose annotation is still in a file. */
export default async function measureFile(input: MeasureInput & { annotationPath: string }): Promise<TablePart> {
  const { annotationPath } = input;
  const audio = await probeAudio(input.audioPath);
  const { annotation, warnings } = await readAnnotationFile(annotationPath, audio.info);
  const tiers = input.tiers && tiersNamed(annotation, input.tiers, annotationPath).map(({ name }) => name);
  const part = await tablePart({ ...input, tiers }, annotation, audio.info.duration, annotationPath);
  return { ...part, warnings: [...audio.warnings, ...warnings, ...part.warnings] };
}
