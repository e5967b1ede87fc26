import { create } from 'zustand';
import { api, json } from '../../api/client.ts';
import type { ListedModel, ModelsState } from '../../api/types.ts';
import { notify } from '../../state/notices.ts';
import { pick } from '../../state/pick.ts';

const POLL_MS = 400;

interface Models extends ModelsState {
  /** The dialog, which can open above another. `wanted` is the model that something waits for, if it is not the chosen one. */
  shown: { isNeeded: boolean; wanted?: string; answer(name: string | undefined): void } | null;
  /** Why the last thing that was tried in the dialog failed. */
  fault?: string;
}

export const useModels = create<Models>(() => ({ models: [], chosen: '', downloads: [], folder: '', shown: null }));

let timer: ReturnType<typeof setTimeout> | undefined;
let [lastAsked, lastTaken] = [0, 0];
const told = new Set<number>();

function storedNamed(name: string = useModels.getState().chosen): ListedModel | undefined {
  return useModels
    .getState()
    .models.find((it) => it.name.toLowerCase() === name.toLowerCase() && it.state === 'stored');
}

export function closeModels(name?: string): void {
  const { shown } = useModels.getState();
  useModels.setState({ shown: null, fault: undefined });
  shown?.answer(name);
}

/** Tells once of the end of each download but those that had ended before this window first looked. */
function tellOfEnds(isFirstLook: boolean): void {
  const { downloads, shown } = useModels.getState();
  for (const { id, state, name, error = '' } of downloads) {
    if (state === 'running' || told.has(id)) continue;
    told.add(id);
    if (isFirstLook) continue;
    if (state === 'done' && !shown) notify(`${name} is ready.`);
    if (state === 'failed' && shown) useModels.setState({ fault: error });
    if (state === 'failed' && !shown) notify(error, { tone: 'error', isLasting: true });
  }
}

/** Takes the state that a request answers with, and keeps asking while there is something to follow. */
async function take(answer: Promise<{ json(): Promise<ModelsState> }>): Promise<void> {
  const asked = ++lastAsked;
  try {
    const state = await json(answer);
    if (asked < lastTaken) return;
    const isFirstLook = lastTaken === 0;
    lastTaken = asked;
    useModels.setState(state);
    tellOfEnds(isFirstLook);
    const { shown } = useModels.getState();
    const ready = shown?.isNeeded && storedNamed(shown.wanted);
    if (ready) closeModels(ready.name);
  } finally {
    followSoon();
  }
}

const refresh = (): Promise<void> => take(api.models.$get());

/** Another window or the command line may change the store too. A lost connection is told of elsewhere. */
function followSoon(): void {
  clearTimeout(timer);
  const { shown, downloads } = useModels.getState();
  if (shown || downloads.some(({ state }) => state === 'running'))
    timer = setTimeout(() => refresh().catch(() => undefined), POLL_MS);
}

function show(isNeeded: boolean, wanted?: string): Promise<string | undefined> {
  closeModels();
  return new Promise((answer) => {
    useModels.setState({ shown: { isNeeded, wanted, answer } });
    followSoon();
  });
}

export async function showModels(): Promise<void> {
  await refresh();
  void show(false);
}

export async function isStored(name: string): Promise<boolean> {
  await refresh();
  return storedNamed(name) !== undefined;
}

/**
 * The name of a model that is ready to use: the one that is named, or else the one that the user has chosen for drafts.
 * If it is not stored, the dialog offers it, and this resolves once it is there, or with undefined if the user gives up.
 */
export async function ensureModel(name?: string): Promise<string | undefined> {
  await refresh();
  return storedNamed(name)?.name ?? show(true, name);
}

/** `name` may be a folder, for `get` and `cancel`. */
export function act(action: 'get' | 'cancel' | 'remove' | 'choose', name: string): Promise<void> {
  useModels.setState({ fault: undefined });
  const isForDrafts = useModels.getState().shown?.wanted === undefined;
  return take(
    action === 'get'
      ? api.models.get.$post({ json: { name, isForDrafts } })
      : api.models[action].$post({ json: { name } }),
  );
}

export async function takeFromFolder(): Promise<void> {
  const folder = await pick({ kind: 'folder', title: 'Take a model from a folder' });
  if (folder) await act('get', folder);
}
