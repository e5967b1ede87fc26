import type { Annotation } from '../../../core/annotation/annotation.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import { hashOfFile } from '../../files/identity.ts';
import { type Packed, pack } from '../../workers/packed.ts';

export interface AnnotationFile {
  path: string;
  hash: string;
  annotation: Packed<Annotation>;
  tiers: number;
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
  return { path, hash, annotation: pack(annotation), tiers: annotation.tiers.length, warnings };
}
