import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../core/errors.ts';
import type { TierPair } from '../../core/scoring/agreement.ts';
import { describeFault } from '../files/fault.ts';
import type { AnnotationSet } from '../files/tier-set.ts';
import { fail, warn } from './batch.ts';
import { differenceText, pairedText, reportText } from './evaluation-text.ts';

interface Options {
  tier?: string;
  proposedTier?: string;
  tolerance: number;
  against?: string;
  differences?: boolean;
  json?: boolean;
}

const USUAL_TIER = 'phones';

function parseTolerance(text: string): number {
  if (!(Number(text) > 0 && Number(text) <= 1000))
    throw new InvalidArgumentError('It must be from above 0 to 1000 ms.');
  return Number(text);
}

/** For each reference that every system has an answer to: its name, and a pair of tiers per system. */
async function readPairs(paths: string[], options: Options): Promise<{ name: string; pairs: TierPair[] }[]> {
  const { annotationSet, readTier } = await import('../files/tier-set.ts');
  const [references, ...systems] = await Promise.all(paths.map(annotationSet));
  for (const set of [references, ...systems]) set.warnings.forEach(warn);
  const answerOf = (system: AnnotationSet, key: string): string[] | undefined =>
    (references.isFolder || system.isFolder ? system.byName.get(key) : [...system.byName.values()][0])?.paths;
  const unscored = [...systems[0].byName.keys()].filter((key) => references.isFolder && !references.byName.has(key));
  if (unscored.length > 0)
    warn(`${paths[1]}: ${unscored.length} of its annotations have no reference, such as ${unscored[0]}.`);

  const referenceName = options.tier ?? USUAL_TIER;
  // `segment` calls its tier "phones", whatever the reference's is called; words are another matter.
  const standIn = !options.proposedTier && !/word/i.test(referenceName);
  const proposedNames = [options.proposedTier ?? referenceName, ...(standIn ? [USUAL_TIER] : [])];
  const files = [];
  for (const [key, { name, paths: own }] of references.byName) {
    if (!systems[0].isFolder && !answerOf(systems[0], key)) continue;
    try {
      const reference = await readTier(own, [referenceName], !options.tier);
      reference.warnings.forEach(warn);
      const pairs: TierPair[] = [];
      for (const [i, system] of systems.entries()) {
        const answer = answerOf(system, key);
        if (!answer)
          throw new InputError(`${own[0]}: ${paths[i + 1]} has no annotation of this name, so it was not scored.`);
        const proposed = await readTier(answer, proposedNames, standIn);
        proposed.warnings.forEach(warn);
        pairs.push({ reference: reference.tier, proposed: proposed.tier });
      }
      files.push({ name, pairs });
    } catch (error) {
      fail(describeFault(error, own[0]));
    }
  }
  return files;
}

async function run(reference: string, proposed: string, options: Options): Promise<void> {
  const files = await readPairs([reference, proposed, ...(options.against ? [options.against] : [])], options);
  if (files.length === 0) throw new InputError(`Nothing in ${proposed} could be scored against ${reference}.`);
  const { evaluate } = await import('../../core/scoring/report.ts');
  const { differences } = await import('../../core/scoring/agreement.ts');
  const { pairedTest } = await import('../../core/scoring/paired.ts');
  const tolerance = options.tolerance / 1000;
  const [report, second] = files[0].pairs.map((_, i) =>
    evaluate(
      files.map(({ pairs }) => pairs[i]),
      tolerance,
    ),
  );
  const against = second && { f1: second.f1, ...pairedTest(report.perFile, second.perFile) };
  const listed = options.differences
    ? files.flatMap(({ name, pairs }) => differences(pairs[0], tolerance).map((one) => ({ file: name, ...one })))
    : undefined;
  if (options.json) {
    const perFile = report.perFile.map((counts, i) => ({ file: files[i].name, ...counts }));
    console.log(JSON.stringify({ ...report, perFile, against, differences: listed }));
    return;
  }
  console.log(reportText(report));
  if (against) console.log(pairedText(against, against.f1));
  if (listed) console.log(['', ...listed.map((one) => differenceText(one.file, one))].join('\n'));
}

export function register(program: Command): void {
  program
    .command('evaluate')
    .description('score boundaries against a reference, or compare two labellers')
    .argument('<reference>', 'an annotation, or a folder of them')
    .argument('<proposed>', 'the same for the system or labeller to score')
    .option('--tier <name>', `the reference's tier (default: "${USUAL_TIER}", or the only one)`)
    .option('--proposed-tier <name>', `the proposed tier (default: the same name, or else "${USUAL_TIER}")`)
    .option('--tolerance <ms>', 'how far a boundary may be off', parseTolerance, 20)
    .option('--against <other>', 'a second system, for a paired test')
    .option('--differences', 'list every disagreement with its time')
    .option('--json', 'print JSON, with shares from 0 to 1 and times in seconds')
    .action(run);
}
