import { basename, extname } from 'node:path';
import type { Annotation, AnnotationTier } from '../../core/annotation/annotation.ts';
import { speakerOfTier } from '../../core/annotation/speaker-tiers.ts';
import { tiersCalled } from '../../core/annotation/speakers.ts';
import { InputError } from '../../core/errors.ts';
import { tiersNamed } from '../../core/formats/tier-choice.ts';
import { readAnnotationFile, readTimedAnnotation } from './annotation.ts';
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

function tierNamed(annotation: Annotation, name: string, path: string): AnnotationTier | InputError {
  try {
    return tiersNamed(annotation, [name], path)[0];
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/**
 * The tier of the first of `names` that any of a recording's annotation files has. With `orOnly`, a file's only
 * interval tier will do, whatever its name.
 */
export async function readTier(
  paths: readonly string[],
  names: readonly string[],
  orOnly: boolean,
): Promise<{ tier: AnnotationTier; warnings: string[] }> {
  const files: { path: string; annotation: Annotation; warnings: string[] }[] = [];
  let refusal: InputError | undefined;
  for (const name of names)
    for (const [index, path] of paths.entries()) {
      files[index] ??= { path, ...(await readTimedAnnotation(path)) };
      const tier = tierNamed(files[index].annotation, name, path);
      if (!(tier instanceof InputError)) return { tier, warnings: files[index].warnings };
      refusal ??= tier;
    }
  const [only, another] = files[0].annotation.tiers.filter(({ kind }) => kind === 'interval');
  if (orOnly && only && !another) return { tier: only, warnings: files[0].warnings };
  throw refusal;
}

/** As `readTier`; where there is no such tier, each speaker's `NAME - name`, with `NAME` as its stem. */
export async function readSpeakersTiers(
  paths: readonly string[],
  name: string,
  orOnly: boolean,
): Promise<{ tiers: { tier: AnnotationTier; stem: string }[]; warnings: string[] }> {
  try {
    const { tier, warnings } = await readTier(paths, [name], orOnly);
    return { tiers: [{ tier, stem: '' }], warnings };
  } catch (refusal) {
    const read = await readAnnotationFile(paths[0]).catch(() => undefined);
    const own = tiersCalled(read?.annotation.tiers ?? [], name);
    if (!read || own.length === 0) throw refusal;
    return { tiers: own.map((tier) => ({ tier, stem: speakerOfTier(tier.name) })), warnings: read.warnings };
  }
}
