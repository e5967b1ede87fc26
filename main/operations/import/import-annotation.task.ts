import type { Annotation } from '../../../core/annotation/annotation.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import { hashOfFile } from '../../files/identity.ts';

export interface AnnotationFile {
  path: string;
  hash: string;
  annotation: Annotation;
  warnings: string[];
}

export default async function importAnnotation(input: {
  path: string;
  frames: number;
  sampleRate: number;
}): Promise<AnnotationFile> {
  const { path, frames, sampleRate } = input;
  // Hashed first: a change made during the reading then shows as a change.
  const hash = hashOfFile(path) ?? '';
  const { annotation, warnings } = await readAnnotationFile(path, { duration: frames / sampleRate, sampleRate });
  return { path, hash, annotation, warnings };
}
