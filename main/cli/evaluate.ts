import type { Command } from 'commander';
import { DEFAULT_TOLERANCE_MS } from '../../core/options.ts';
import { numberArgument } from './arguments.ts';
import { fail, warn } from './batch.ts';
import { differenceText, oneSidedText, pairedText, reportText } from './evaluation-text.ts';
import { withinText } from './within-text.ts';

interface Options {
  tier?: string;
  proposedTier?: string;
  tolerance: number;
  against?: string;
  differences?: boolean;
  json?: boolean;
}

async function run(reference: string, proposed: string, options: Options): Promise<void> {
  const { evaluateFiles } = await import('../operations/evaluate/evaluate-files.ts');
  const request = { ...options, toleranceSeconds: options.tolerance / 1000 };
  const {
    names,
    report,
    against,
    differences: listed,
  } = await evaluateFiles(reference, proposed, request, { warn, fail });
  if (options.json) {
    const perFile = report.perFile.map((counts, i) => ({ file: names[i], ...counts }));
    const { ratings, averages, ...pooled } = report;
    console.log(JSON.stringify({ ...pooled, perFile, against, differences: listed, ratings, averages }));
    return;
  }
  console.log(reportText(report));
  if (against) console.log(pairedText(against, against.f1));
  if (against?.oneSided) console.log(oneSidedText(against.oneSided));
  if (against?.within)
    console.log(
      `\nPercent of phone edges within each tolerance, paired by file:\n${withinText(against.within, ['First', 'Second'])}`,
    );
  if (listed) console.log(['', ...listed.map((one) => differenceText(one.file, one))].join('\n'));
}

export function register(program: Command): void {
  program
    .command('evaluate')
    .description('score boundaries against a reference, or compare two labellers')
    .argument('<reference>', 'an annotation, or a folder of them')
    .argument('<proposed>', 'the same for the system or labeller to score')
    .option('--tier <name>', 'the reference\'s tier (default: "phones", or the only one)')
    .option('--proposed-tier <name>', 'the proposed tier (default: the same name, or else "phones")')
    .option('--tolerance <ms>', 'how far a boundary may be off', numberArgument('toleranceMs'), DEFAULT_TOLERANCE_MS)
    .option('--against <other>', 'a second system, for a paired test')
    .option('--differences', 'list every disagreement with its time')
    .option('--json', 'print JSON, with shares from 0 to 1 and times in seconds')
    .action(run);
}
