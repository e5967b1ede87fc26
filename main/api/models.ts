import { Hono } from 'hono';
import { z } from 'zod';
import { codeOf } from '../files/fault.ts';
import type { DownloadState } from '../models/downloads.ts';
import { modelsFolder } from '../models/records.ts';
import { chooseRecogniser, chosenRecogniser, type ListedModel, listModels, removeModel } from '../models/store.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { body } from './request.ts';

export interface ModelsState {
  models: ListedModel[];
  /** The one that drafts. It need not be stored. */
  chosen: string;
  downloads: DownloadState[];
  folder: string;
}

const naming = z.object({ name: z.string().min(1) });
const named = body(naming);

async function stateOf({ downloads, userFolder }: Workspace): Promise<ModelsState> {
  // These are read first, so that the model of one that is done is in the list.
  const states = structuredClone(downloads.states);
  return {
    downloads: states,
    models: await listModels(),
    chosen: chosenRecogniser(userFolder),
    folder: modelsFolder(),
  };
}

/** Whoever gets a model while none is there to draft means to draft with that one. */
async function chooseIfFirst(name: string, workspace: Workspace): Promise<void> {
  const { models, chosen, downloads } = await stateOf(workspace);
  const isComing = downloads.some(({ given, state }) => given === chosen && state === 'running');
  if (!isComing && !models.some((model) => model.name === chosen && model.state === 'stored'))
    await chooseRecogniser(name, workspace.userFolder);
}

/** Windows moves no folder with an open file in it, so the process that holds the model may have to end first. */
async function remove(name: string, { pools, userFolder }: Workspace): Promise<void> {
  try {
    await removeModel(name, userFolder);
  } catch (error) {
    if (!['EBUSY', 'EPERM'].includes(codeOf(error))) throw error;
    await pools.large.close();
    await removeModel(name, userFolder);
  }
}

/** The store of large models. Only `get` and `look-up` may open a connection. */
export const modelRoutes = new Hono<{ Bindings: { workspace: Workspace } }>()
  .get('/', async (c) => c.json(await stateOf(c.env.workspace)))
  .post('/look-up', named, async (c) => {
    const { lookUpModel } = await import('../models/get.ts');
    return c.json(await lookUpModel(c.req.valid('json').name));
  })
  .post('/get', body(naming.extend({ isForDrafts: z.boolean().default(true) })), async (c) => {
    const { workspace } = c.env;
    const { name, isForDrafts } = c.req.valid('json');
    workspace.downloads.start(name, async (stored) => (isForDrafts ? chooseIfFirst(stored, workspace) : undefined));
    return c.json(await stateOf(workspace));
  })
  .post('/cancel', named, async (c) => {
    await c.env.workspace.downloads.cancel(c.req.valid('json').name);
    return c.json(await stateOf(c.env.workspace));
  })
  .post('/remove', named, async (c) => {
    await remove(c.req.valid('json').name, c.env.workspace);
    return c.json(await stateOf(c.env.workspace));
  })
  .post('/choose', named, async (c) => {
    await chooseRecogniser(c.req.valid('json').name, c.env.workspace.userFolder);
    return c.json(await stateOf(c.env.workspace));
  });
