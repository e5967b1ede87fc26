import type { Difference } from '../../../core/annotation/reconcile.ts';
import { InputError } from '../../../core/errors.ts';
import { differences } from '../../../core/scoring/agreement.ts';
import { type OneSidedTest, oneSidedTest, type PairedTest, pairedTest } from '../../../core/scoring/paired.ts';
import { evaluate, type Report, type TierPair } from '../../../core/scoring/report.ts';
import { proposedTier, referenceTiers } from '../../../core/scoring/tier-pairs.ts';
import { type WithinTest, withinTests } from '../../../core/scoring/within.ts';
import { describeFault } from '../../files/fault.ts';
import { type AnnotationSet, annotationSet, readAnnotationFiles } from '../../files/tier-set.ts';

export interface FileOptions {
  tier?: string;
  proposedTier?: string;
  toleranceSeconds: number;
  /** A second system, for a paired test. */
  against?: string;
  differences?: boolean;
}

interface Notices {
  warn(message: string): void;
  fail(message: string): void;
}

export interface FileEvaluation {
  /** Of the files scored, in the order of the report's. */
  names: string[];
  report: Report;
  against?: PairedTest & { f1: number; within?: WithinTest[]; oneSided?: OneSidedTest };
  differences?: (Difference & { file: string })[];
}

/** For each reference that every system has an answer to: its name, and a pair of tiers per system. */
async function readPairs(
  paths: string[],
  options: FileOptions,
  { warn, fail }: Notices,
): Promise<{ name: string; pairs: TierPair[] }[]> {
  const [references, ...systems] = await Promise.all(paths.map(annotationSet));
  for (const set of [references, ...systems]) set.warnings.forEach(warn);
  const answerOf = (system: AnnotationSet, key: string): string[] | undefined =>
    (references.isFolder || system.isFolder ? system.byName.get(key) : [...system.byName.values()][0])?.paths;
  const unscored = [...systems[0].byName.keys()].filter((key) => references.isFolder && !references.byName.has(key));
  if (unscored.length > 0)
    warn(`${paths[1]}: ${unscored.length} of its annotations have no reference, such as ${unscored[0]}.`);

  const files = [];
  for (const [key, { name, paths: own }] of references.byName) {
    if (!systems[0].isFolder && !answerOf(systems[0], key)) continue;
    try {
      const reference = referenceTiers(await readAnnotationFiles(own), options.tier);
      reference.warnings.forEach(warn);
      for (const { tier, stem } of reference.tiers) {
        const pairs: TierPair[] = [];
        for (const [i, system] of systems.entries()) {
          const answer = answerOf(system, key);
          if (!answer)
            throw new InputError(`${own[0]}: ${paths[i + 1]} has no annotation of this name, so it was not scored.`);
          const proposed = proposedTier(await readAnnotationFiles(answer), stem, options);
          proposed.warnings.forEach(warn);
          pairs.push({ reference: tier, proposed: proposed.tier });
        }
        files.push({ name: stem === '' ? name : `${name} (${stem})`, pairs });
      }
    } catch (error) {
      fail(describeFault(error, own[0]));
    }
  }
  return files;
}

/** Scores the annotations in a file or a folder against those in another. */
export async function evaluateFiles(
  reference: string,
  proposed: string,
  options: FileOptions,
  notices: Notices,
): Promise<FileEvaluation> {
  const { toleranceSeconds } = options;
  const files = await readPairs([reference, proposed, ...(options.against ? [options.against] : [])], options, notices);
  if (files.length === 0) throw new InputError(`Nothing in ${proposed} could be scored against ${reference}.`);
  const [report, second] = files[0].pairs.map((_, i) =>
    evaluate(
      files.map(({ pairs }) => pairs[i]),
      toleranceSeconds,
    ),
  );
  return {
    names: files.map(({ name }) => name),
    report,
    against: second && {
      f1: second.f1,
      ...pairedTest(report.perFile, second.perFile),
      within: withinTests(files.map(({ pairs }) => pairs)),
      oneSided: oneSidedTest(report.perFile, second.perFile),
    },
    differences: options.differences
      ? files.flatMap(({ name, pairs }) =>
          differences(pairs[0], toleranceSeconds).map((one) => ({ file: name, ...one })),
        )
      : undefined,
  };
}
