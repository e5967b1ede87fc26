import { applyChanges } from '../../core/annotation/change.ts';
import { decodeWithGrid, GRID_BYTES_TYPE } from '../../core/annotation/grid-bytes.ts';
import { ownTiers } from '../../core/annotation/speaker-edits.ts';
import { tiersCalled } from '../../core/annotation/speakers.ts';
import { type Grid, type Span, tierNamed } from '../../core/annotation/tier.ts';
import type { ByteTrack } from '../../core/dsp/byte-track.ts';
import { json, recordingRoutes } from '../api/client.ts';
import { flushDrafts, useOutbox } from '../state/outbox.ts';
import { inRecording, onRecordingsRemoved, useProject } from '../state/project.ts';
import { EDITOR_INPUT_ID, useShell } from '../state/shell.ts';
import { saveSettings } from '../state/sync.ts';
import { isShown } from './rows.ts';
import { type EditorState, NO_RECORDING, useEditor } from './store.ts';
import { fitted, setView } from './view.ts';

const FIRST_VIEW_SECONDS = 5;
const REMEMBER_AFTER_MS = 1500;

export type Viewpoint = Partial<Pick<EditorState, 'view' | 'selection' | 'tier'>>;
type Loaded = Pick<EditorState, 'grid' | 'history'> & { recording: NonNullable<EditorState['recording']> };

/** Counts openings, so that a slow answer cannot replace a later one. */
let opening = 0;
let ahead: Loaded | undefined;
let reloading: Promise<void> | undefined;

/** A recording as the project has it, with this window's edits that are still on their way. */
export async function loadRecording(id: number): Promise<Loaded> {
  const response = await recordingRoutes.$get(inRecording(id), {
    headers: { Accept: `${GRID_BYTES_TYPE}, application/json` },
  });
  const isBytes = response.headers.get('Content-Type') === GRID_BYTES_TYPE;
  const loaded = isBytes ? decodeWithGrid<Loaded>(await response.arrayBuffer()) : await response.json();
  const unsaved = useOutbox.getState().pending.flatMap(({ edit }) => (edit?.recording === id ? edit.changes : []));
  return { ...loaded, grid: applyChanges(loaded.grid, unsaved) };
}

/** The wanted tier if the grid has it, else the tier of phones, else of utterances, else the last, of those that show. */
export function tierToSelect(grid: Grid, wanted?: number | null): number | null {
  const { phoneTier } = useProject.getState().settings;
  const likely = [
    tierNamed(grid, phoneTier),
    ...tiersCalled(ownTiers(grid), phoneTier),
    grid.tiers.find(({ role }) => role === 'utterances'),
    ...grid.tiers.toReversed(),
  ];
  const tier = grid.tiers.find(({ id }) => id === wanted) ?? likely.find((each) => each && isShown(each, null));
  return (tier ?? grid.tiers.at(-1))?.id ?? null;
}

function decoded({ start, step, base64 }: { start: number; step: number; base64: string }): ByteTrack {
  const text = atob(base64);
  const values = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) values[i] = text.charCodeAt(i);
  return { start, step, values };
}

/** Shows the selected tier's analysis. A tier that has none leaves the last one on show. */
export async function loadAnalysis(): Promise<void> {
  const { recording, tier } = useEditor.getState();
  if (!recording || tier === null) return;
  const { analysis } = await json(recordingRoutes.analysis.$post({ ...inRecording(recording.id), json: { tier } }));
  if (!analysis || useEditor.getState().tier !== tier) return;
  useEditor.setState({
    analysis: {
      ...analysis,
      tier,
      curve: decoded(analysis.curve),
      classes: analysis.classes && decoded(analysis.classes),
    },
  });
}

/** What is typed while the next recording is on its way must not go into the last one. */
function withoutTyping<Result>(work: Promise<Result>): Promise<Result> {
  const input = document.getElementById(EDITOR_INPUT_ID);
  input?.toggleAttribute('readonly', true);
  return work.finally(() => {
    input?.toggleAttribute('readonly', false);
    flushDrafts();
  });
}

const leaving = new Set<(opened: Promise<boolean>) => void>();

/** Calls `listener` when another recording is asked for, while the last is still open. It gives the way to stop that. */
export function onLeavingRecording(listener: (opened: Promise<boolean>) => void): () => void {
  leaving.add(listener);
  return () => leaving.delete(listener);
}

async function openAnother(id: number, place: Viewpoint, turn: number): Promise<boolean> {
  const loaded = await (ahead?.recording.id === id ? ahead : withoutTyping(loadRecording(id)));
  ahead = undefined;
  if (turn !== opening) return false;
  const { grid } = loaded;
  const view: Span = fitted(place.view ?? { start: grid.start, end: grid.start + FIRST_VIEW_SECONDS }, grid, 0.001);
  const selection = place.selection ?? { start: grid.start, end: grid.start };
  useEditor.setState({ ...NO_RECORDING, ...loaded, view, selection, tier: tierToSelect(grid, place.tier) });
  return true;
}

/** Shows a recording, at `place` if one is given. It gives false if a later opening overtook it. */
export async function openRecording(id: number, place: Viewpoint = {}): Promise<boolean> {
  flushDrafts();
  const turn = ++opening;
  useShell.setState({ centre: 'editor' });
  if (useEditor.getState().recording?.id !== id) {
    const opened = openAnother(id, place, turn);
    for (const listener of leaving) listener(opened);
    return opened;
  }
  const { grid, tier, selection } = useEditor.getState();
  useEditor.setState({
    selection: place.selection ?? selection,
    tier: tierToSelect(grid, place.tier ?? tier),
    isTyping: false,
  });
  if (place.view) setView(place.view);
  return true;
}

/** Reads a recording that is about to be opened. If it changes meanwhile, its revision tells, and it is read again. */
export async function loadAhead(id: number): Promise<Loaded> {
  const { recording, grid, history } = useEditor.getState();
  if (recording?.id === id) return { recording, grid, history };
  const turn = opening;
  const loaded = await loadRecording(id);
  if (turn === opening) ahead = loaded;
  return loaded;
}

export function closeRecording(): void {
  opening++;
  ahead = undefined;
  useEditor.setState(NO_RECORDING);
}

async function reload(): Promise<void> {
  const isBusy = (): boolean => {
    const { pending, drafts } = useOutbox.getState();
    return pending.some(({ edit }) => edit) || drafts > 0 || useEditor.getState().preview !== null;
  };
  const before = useEditor.getState();
  if (!before.recording || isBusy()) return;
  const loaded = await loadRecording(before.recording.id);
  const now = useEditor.getState();
  if (now.grid !== before.grid || now.recording !== before.recording || isBusy()) return;
  useEditor.setState({ ...loaded, tier: tierToSelect(loaded.grid, now.tier) });
  await loadAnalysis();
}

/** Reads the open recording again, unless the user is in the middle of something; the next sync then tries anew. */
export function reloadRecording(): Promise<void> {
  reloading ??= reload().finally(() => {
    reloading = undefined;
  });
  return reloading;
}

function isBehindProject(): boolean {
  const { recording } = useEditor.getState();
  const summary = recording && useProject.getState().recordings.get(recording.id);
  return Boolean(summary && summary.revision > recording.revision);
}

/** Waits until the open recording is as new as the window knows it to be. A reading that is under way may be of an older state. */
export async function caughtUp(): Promise<void> {
  await reloading;
  if (isBehindProject()) await reloadRecording();
}

/** Stores where the user is, for the next opening of the project. */
export function rememberViewpoint(): void {
  const { recording, view, selection } = useEditor.getState();
  const { fault, readOnly } = useProject.getState();
  if (!recording || fault !== null || readOnly !== null || useOutbox.getState().fault !== null) return;
  const resume = { recording: recording.id, start: view.start, end: view.end, cursor: selection.start };
  if (JSON.stringify(resume) !== JSON.stringify(useProject.getState().settings.resume)) saveSettings({ resume });
}

/** Keeps the open recording in step with the project. A failure here is a lost connection, which the sync shows. */
export function followProject(): void {
  const ignore = (): void => undefined;
  useProject.subscribe(() => {
    if (isBehindProject()) reloadRecording().catch(ignore);
  });
  onRecordingsRemoved((ids) => {
    if (ids.some((id) => id === useEditor.getState().recording?.id)) closeRecording();
    else ahead = undefined;
  });
  let remembering: ReturnType<typeof setTimeout> | undefined;
  useEditor.subscribe((now, before) => {
    if (now.analysis && !now.grid.tiers.some(({ id }) => id === now.analysis?.tier))
      useEditor.setState({ analysis: null });
    if (now.tier !== before.tier && now.tier !== now.analysis?.tier) loadAnalysis().catch(ignore);
    if (now.view === before.view && now.selection === before.selection) return;
    clearTimeout(remembering);
    remembering = setTimeout(rememberViewpoint, REMEMBER_AFTER_MS);
  });
}
