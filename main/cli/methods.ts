import type { Command } from 'commander';
import { messageOf } from '../../core/errors.ts';
import type { Method } from '../../core/segmenters/method.ts';

interface OptionSchema {
  title?: string;
  description?: string;
  default?: unknown;
  minimum?: number;
  maximum?: number;
  enum?: string[];
}

/** For `align` and `train`, beside `neural`. */
const ALIGNERS = [
  {
    name: 'hmm',
    title: 'Hidden Markov models',
    description: 'Viterbi alignment with models trained on your own labels.',
  },
  {
    name: 'vsmsf',
    title: 'Multiple speech features',
    description: 'The same with the best speech features for each type of boundary (Mporas, Ganchev and Fakotakis).',
  },
];

function optionsOf(method: Method): Record<string, OptionSchema> {
  return (method.options.toJSONSchema().properties ?? {}) as Record<string, OptionSchema>;
}

/** The `paper` preset also fills the paper's gaps, and those values are not the paper's. */
function presetText({ paper, published }: Method, name: string, usual: unknown): string {
  if (published.includes(name)) return `; paper ${paper[name]}`;
  return name in paper && paper[name] !== usual ? `; our value in the preset ${paper[name]}` : '';
}

function optionLines(method: Method): string[] {
  return Object.entries(optionsOf(method)).map(([name, option]) => {
    const range =
      option.enum?.join(', ') ??
      (option.minimum === undefined ? 'true or false' : `${option.minimum} to ${option.maximum}`);
    return `  ${name}=${option.default} (${range}${presetText(method, name, option.default)})\n      ${option.title}. ${option.description}`;
  });
}

async function run(name: string | undefined, { json }: { json?: boolean }, command: Command): Promise<void> {
  const { METHODS, methodNamed } = await import('../../core/segmenters/registry.ts');
  const aligners = ALIGNERS.filter((aligner) => name === undefined || aligner.name === name);
  let methods = name === undefined ? METHODS : [];
  try {
    if (name !== undefined && aligners.length === 0) methods = [methodNamed(name)];
  } catch (error) {
    command.error(`error: ${messageOf(error)}`);
  }
  if (json) {
    const segmenters = methods.map((method) => {
      const commands = method.name === 'neural' ? ['segment', 'align', 'train'] : ['segment'];
      return {
        name: method.name,
        title: method.title,
        description: method.description,
        commands,
        options: optionsOf(method),
        paper: method.paper,
        published: method.published,
      };
    });
    console.log(
      JSON.stringify([...segmenters, ...aligners.map((aligner) => ({ ...aligner, commands: ['align', 'train'] }))]),
    );
    return;
  }
  const lineOf = (method: { name: string; description: string }): string =>
    `${method.name.padEnd(18)}${method.description}`;
  for (const method of methods) console.log([lineOf(method), ...(name ? optionLines(method) : [])].join('\n'));
  for (const aligner of aligners) console.log(`${lineOf(aligner)} For align and train.`);
}

export function register(program: Command): void {
  program
    .command('methods')
    .description('list the methods, or the options of one')
    .argument('[name]', 'a method whose options to show, for `segment --option NAME=VALUE`')
    .option('--json', 'print JSON')
    .action(run);
}
