import type { Command } from 'commander';
import { formatBytes } from '../../core/bytes.ts';
import { folderOf, modelsFolder } from '../models/records.ts';
import type { GetProgress } from '../models/staging.ts';
import { chooseRecogniser, chosenRecogniser, type ListedModel, listModels, removeModel } from '../models/store.ts';

const INTERRUPTED_EXIT = 130;
const REDRAW_MS = 200;
const STAGES: Record<GetProgress['stage'], string> = {
  waiting: 'Waiting for another Juncture, which is getting',
  downloading: 'Downloading',
  copying: 'Copying',
  checking: 'Checking',
};

function stateOf({ state, doneBytes, bytes }: ListedModel): string {
  if (state === 'unfinished') return `${Math.floor((100 * doneBytes) / bytes)}% downloaded`;
  return { stored: 'on this computer', damaged: 'damaged: get it again', absent: 'not downloaded' }[state];
}

async function list({ json }: { json?: boolean }): Promise<void> {
  const chosen = chosenRecogniser();
  const models = (await listModels()).map((model) => ({ ...model, isChosen: model.name === chosen }));
  if (json) return console.log(JSON.stringify(models, null, 2));
  const width = Math.max(...models.map(({ name }) => name.length));
  for (const model of models) {
    const { name, bytes, licence, use, isChosen } = model;
    const facts = [name.padEnd(width), formatBytes(bytes).padStart(6), (licence ?? 'no licence named').padEnd(10)];
    console.log(`${isChosen ? '*' : ' '} ${[...facts, stateOf(model)].join('  ')}\n    ${use}`);
  }
  console.log(`\nThe one with * makes the drafts. Models are kept in ${modelsFolder()}.`);
  console.log('To get one: juncture models get NAME');
}

/** On a terminal one line is rewritten. A log gets a line for each tenth. */
function progressLine(name: string): (progress: GetProgress) => void {
  let last: number | undefined;
  return ({ stage, doneBytes, totalBytes }) => {
    const isWaiting = stage === 'waiting';
    const tenth = isWaiting ? -1 : Math.floor((10 * doneBytes) / totalBytes);
    const step = process.stderr.isTTY ? Math.floor(Date.now() / REDRAW_MS) : tenth;
    if (step === last || (stage === 'checking' && !process.stderr.isTTY)) return;
    last = step;
    const text = `${STAGES[stage]} ${name}${isWaiting ? '' : `: ${formatBytes(doneBytes)} of ${formatBytes(totalBytes)}`}`;
    process.stderr.write(
      process.stderr.isTTY ? `\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}` : `${text}\n`,
    );
  };
}

async function get(given: string): Promise<void> {
  const { getModel } = await import('../models/get.ts');
  const abort = new AbortController();
  const stop = (): void => abort.abort();
  process.on('SIGINT', stop).on('SIGTERM', stop);
  try {
    const { name } = await getModel(given, { signal: abort.signal, onProgress: progressLine(given) }).finally(() => {
      if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    });
    if (name.toLowerCase() !== given.toLowerCase()) console.error(`Its name is ${name}.`);
    console.log(folderOf(name));
  } catch (error) {
    if (!abort.signal.aborted) throw error;
    console.error('Stopped. The same command goes on from what has been downloaded.');
    process.exitCode = INTERRUPTED_EXIT;
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}

export function register(program: Command): void {
  const models = program
    .command('models')
    .description('list, get and remove the large models that draft transcripts')
    .option('--json', 'print the list as JSON')
    .action(list);
  models
    .command('get')
    .description('download a model, or copy it from a folder, and print where it is kept')
    .argument('<name>', 'owner/name on Hugging Face’s hub, such as openai/whisper-small, or a folder')
    .action(get);
  models
    .command('remove')
    .description('delete a model from this computer')
    .argument('<name>', 'its name in the list')
    .action(async (name: string) => console.log(`Removed ${await removeModel(name)}.`));
  models
    .command('use')
    .description('choose the model that makes drafts')
    .argument('<name>', 'its name in the list')
    .action(async (name: string) => console.log(`Drafts are now made by ${await chooseRecogniser(name)}.`));
}
