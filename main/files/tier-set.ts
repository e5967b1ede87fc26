import { basename, extname } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { AnnotationFiles } from '../../core/scoring/tier-pairs.ts';
import { readTimedAnnotation } from './annotation.ts';
import { findAnnotations, foldName } from './corpus.ts';
import { isFolder } from './walk.ts';

/** The annotations of a folder by their folded names, or one annotation alone. */
export interface AnnotationSet {
  isFolder: boolean;
  byName: Map<string, { name: string; paths: string[] }>;
  warnings: string[];
}

export async function annotationSet(input: string): Promise<AnnotationSet> {
  const folder = await isFolder(input);
  const { annotations, warnings } = folder
    ? await findAnnotations(input)
    : { annotations: [{ name: basename(input, extname(input)), paths: [input] }], warnings: [] };
  if (annotations.length === 0) throw new InputError(`${input}: there is no annotation in this folder.`);
  return { isFolder: folder, byName: new Map(annotations.map((one) => [foldName(one.name), one])), warnings };
}

/** One that cannot be read fails only if it is needed. */
export async function readAnnotationFiles(paths: readonly string[]): Promise<AnnotationFiles> {
  const results = await Promise.allSettled(paths.map(readTimedAnnotation));
  return results.map((result, i) => () => {
    if (result.status === 'rejected') throw result.reason;
    return { path: paths[i], ...result.value };
  });
}
