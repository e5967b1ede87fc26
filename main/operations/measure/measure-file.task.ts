import type { Measurement } from '../../../core/acoustics/measurements-csv.ts';
import { tiersNamed } from '../../../core/formats/tier-choice.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import { probeAudio } from '../../files/audio.ts';
import measureAnnotation, { type MeasureInput } from './measure.task.ts';

/** Measures a recording whose annotation is still in a file. */
export default async function measureFile({
  annotationPath,
  ...input
}: Omit<MeasureInput, 'annotation'> & { annotationPath: string }): Promise<{
  rows: Measurement[];
  warnings: string[];
}> {
  const audio = await probeAudio(input.audioPath);
  const { annotation, warnings } = await readAnnotationFile(annotationPath, audio.info);
  const tiers = input.tiers && tiersNamed(annotation, input.tiers, annotationPath).map(({ name }) => name);
  const rows = await measureAnnotation({ ...input, annotation, tiers });
  if (rows.some(({ start }) => start >= audio.info.duration))
    warnings.push(
      `${annotationPath}: it goes on after the recording ends at ${audio.info.duration} s. Check that they belong together.`,
    );
  return { rows, warnings: [...audio.warnings, ...warnings] };
}
