import type { Command } from 'commander';
import { listed } from '../../core/count.ts';
import { InputError } from '../../core/errors.ts';
import { DEFAULT_TOLERANCE_MS } from '../../core/options.ts';
import { reliabilityTable } from '../../core/scoring/reliability.ts';
import { numberArgument, parsePoints } from './arguments.ts';
import { tableText } from './comparison-text.ts';
import { runOnProject } from './project-job.ts';

interface Options {
  labeller?: string;
  tier?: string;
  theirTier?: string;
  tolerance: number;
  vowels?: boolean;
  label?: string;
  points?: number[];
  voice?: boolean;
  json?: boolean;
}

async function run(given: string, { json, tolerance, ...options }: Options): Promise<void> {
  const [{ holdsConflicts }, { measureReliability }, { listTierNames }, { readSettings }] = await Promise.all([
    import('../../core/annotation/conflicts.ts'),
    import('../operations/agreement/job.ts'),
    import('../project/grids.ts'),
    import('../project/settings.ts'),
  ]);
  const result = await runOnProject(given, async (open, job) => {
    const known = [...new Set(listTierNames(open.project).flatMap(({ labeller }) => labeller ?? []))].filter(
      (name) => !holdsConflicts(name),
    );
    if (known.length === 0)
      throw new InputError(
        'The project has no colleague’s tiers. Hand out a sample with `juncture handout --sample`, and merge it.',
      );
    const labeller = options.labeller ?? (known.length === 1 ? known[0] : '');
    if (!known.includes(labeller)) throw new InputError(`Choose a --labeller among ${listed(known, 10)}.`);
    const tier = options.tier ?? readSettings(open.project).phoneTier;
    return measureReliability(open, job, { ...options, labeller, tier, toleranceSeconds: tolerance / 1000 });
  });
  if (result) console.log(json ? JSON.stringify(result, null, 2) : tableText(reliabilityTable(result)));
}

export function register(program: Command): void {
  program
    .command('reliability')
    .description('report how well you and a colleague agree on boundaries, labels and measurements')
    .argument('<project>', 'a .juncture file, or the folder that holds it')
    .option('--labeller <name>', 'the colleague, if the project has several')
    .option('--tier <name>', "your tier; by default every speaker's phones")
    .option('--their-tier <name>', "the colleague's tier, if it has another name")
    .option('--tolerance <ms>', 'how near two boundaries must be', numberArgument('toleranceMs'), DEFAULT_TOLERANCE_MS)
    .option('--vowels', 'measure only the vowels')
    .option('--label <pattern>', 'measure only the labels that match')
    .option('--points <percentages>', 'measure at these points too, such as 20,80', parsePoints)
    .option('--voice', 'measure voice quality too')
    .option('--json', 'print the figures as JSON')
    .action(run);
}
