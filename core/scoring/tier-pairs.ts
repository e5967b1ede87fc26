// Which tiers of a reference and of a proposal are scored against each other.
import type { Annotation, AnnotationTier } from '../annotation/annotation.ts';
import { speakerOfTier, tierOfSpeaker } from '../annotation/speaker-tiers.ts';
import { tiersCalled } from '../annotation/speakers.ts';
import { InputError } from '../errors.ts';
import { tiersNamed } from '../formats/tier-choice.ts';

/** A recording's annotations, the best first. Each throws if its file could not be read. */
export type AnnotationFiles = readonly (() => { path: string; annotation: Annotation; warnings: string[] })[];

const USUAL_TIER = 'phones';

/** The tier of the first of `names` that any file has. With `orOnly`, the first file's only interval tier will do. */
function tierAmong(
  files: AnnotationFiles,
  names: readonly string[],
  orOnly: boolean,
): { tier: AnnotationTier; warnings: string[] } {
  let refusal: unknown;
  for (const name of names)
    for (const file of files) {
      const { path, annotation, warnings } = file();
      try {
        return { tier: tiersNamed(annotation, [name], path)[0], warnings };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusal ??= error;
      }
    }
  const { annotation, warnings } = files[0]();
  const [only, another] = annotation.tiers.filter(({ kind }) => kind === 'interval');
  if (orOnly && only && !another) return { tier: only, warnings };
  throw refusal;
}

/** The tier of this name, or else each speaker's `NAME - name`, with `NAME` as its stem. */
export function referenceTiers(
  files: AnnotationFiles,
  name?: string,
): { tiers: { tier: AnnotationTier; stem: string }[]; warnings: string[] } {
  const { annotation, warnings } = files[0]();
  try {
    const found = tierAmong(files, [name ?? USUAL_TIER], name === undefined);
    return { tiers: [{ tier: found.tier, stem: '' }], warnings: found.warnings };
  } catch (refusal) {
    const own = tiersCalled(annotation.tiers, name ?? USUAL_TIER);
    if (own.length === 0) throw refusal;
    return { tiers: own.map((tier) => ({ tier, stem: speakerOfTier(tier.name) })), warnings };
  }
}

export function proposedTier(
  files: AnnotationFiles,
  stem: string,
  { tier = USUAL_TIER, proposedTier: given }: { tier?: string; proposedTier?: string },
): { tier: AnnotationTier; warnings: string[] } {
  // `segment` calls its tier "phones", whatever the reference's is called; words are another matter.
  const standIn = !given && !/word/i.test(tier);
  const names = [given ?? tier, ...(standIn ? [USUAL_TIER] : [])].map((name) => tierOfSpeaker(stem, name));
  return tierAmong(files, names, standIn && stem === '');
}
