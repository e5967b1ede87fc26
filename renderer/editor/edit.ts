import type { InferRequestType } from 'hono/client';
import { create } from 'zustand';
import { applyChanges, type Change } from '../../core/annotation/change.ts';
import { signed } from '../../core/annotation/checkers.ts';
import { withDoubtsDealtWith } from '../../core/annotation/doubts.ts';
import { withChoicesRelabelled } from '../../core/annotation/formant-choices.ts';
import type { Grid, Span } from '../../core/annotation/tier.ts';
import { withUtterancesRetyped } from '../../core/corpus/utterance-text.ts';
import { json, recordingRoutes } from '../api/client.ts';
import type { Recording } from '../api/types.ts';
import { notify } from '../state/notices.ts';
import { allSaved, flushDrafts, post, useOutbox } from '../state/outbox.ts';
import { inRecording, useProject } from '../state/project.ts';
import { sync } from '../state/sync.ts';
import {
  type Direction,
  describeUndoOrRedo,
  noteOwnStep,
  noteUndoOrRedo,
  ownSteps,
  undoOrRedoInProject,
} from '../state/undo.ts';
import { openRecording, reloadRecording, tierToSelect } from './document.ts';
import { type EditorState, useEditor } from './store.ts';
import { reveal } from './view.ts';

/** The recording's revisions before and after one of this window's own changes. */
interface Receipt {
  previous: number;
  revision: number;
}

/** If nothing else happened to the recording in between, the window is up to date and need not read it again. */
function acknowledge(id: number, { previous, revision }: Receipt, more: Partial<EditorState> = {}): void {
  const { recording } = useEditor.getState();
  if (recording?.id !== id) return;
  useEditor.setState({ ...more, recording: recording.revision === previous ? { ...recording, revision } : recording });
}

/** Takes back what the window shows of a change that the project refused. */
function distrust(id: number): void {
  const { recording } = useEditor.getState();
  if (recording?.id === id) useEditor.setState({ recording: { ...recording, revision: -1 } });
}

/** Work on top of an edit that cannot be saved could be lost with it. */
export function canEdit(): boolean {
  const { fault } = useOutbox.getState();
  const obstacle = fault === null ? useProject.getState().readOnly : 'Editing is paused until your last edit is saved.';
  if (obstacle !== null) notify(obstacle);
  return obstacle === null;
}

/** Counts a step of undo as this window's own. */
export function newStepId(): string {
  const id = crypto.randomUUID();
  noteOwnStep(id);
  return id;
}

interface EditOptions {
  evenIfPaused?: boolean;
  /** The threshold that the changes follow from, to be undone with them. */
  sensitivity?: { tier: number; threshold: number };
}

/** A person's changes, with what follows from them in utterances, choices of analysis and doubts. */
export function withConsequences(grid: Grid, wanted: readonly Change[]): Change[] {
  const retyped = withUtterancesRetyped(grid, withChoicesRelabelled(grid, wanted), useProject.getState().settings);
  return signed(withDoubtsDealtWith(grid, retyped), useProject.getState().checker);
}

type Edit = InferRequestType<typeof recordingRoutes.edit.$post>['json'] & { changes: Change[] };

/** Sends an edit to the project, and shows it at once if its recording is open. */
function send(id: number, made: Edit, onRefused?: () => void): void {
  const { recording, grid, tier } = useEditor.getState();
  if (recording?.id === id) {
    const edited = applyChanges(grid, made.changes);
    useEditor.setState({
      grid: edited,
      preview: null,
      tier: tierToSelect(edited, tier),
      history: { undo: made.label, redo: null },
      recording: recording.status === 'todo' ? { ...recording, status: 'progress' } : recording,
    });
  }
  const request = { ...inRecording(id), json: made };
  post({
    edit: { recording: id, changes: made.changes },
    send: async () => acknowledge(id, await json(recordingRoutes.edit.$post(request))),
    onRefused(): void {
      distrust(id);
      onRefused?.();
    },
  });
}

/** Shows the changes at once and sends them to the project as one step of undo. It gives that step, if it made one. */
export function edit(
  label: string,
  wanted: readonly Change[],
  { evenIfPaused, sensitivity }: EditOptions = {},
): string | undefined {
  const { recording, grid } = useEditor.getState();
  const changes = withConsequences(grid, wanted);
  if (!recording || (changes.length === 0 && !sensitivity) || !(evenIfPaused || canEdit())) {
    useEditor.setState({ preview: null });
    return undefined;
  }
  const id = newStepId();
  send(recording.id, { id, label, changes, sensitivity });
  return id;
}

/** Sends changes to any recordings, open or not, as one step of undo. It gives whether there were any. */
export function editRecordings(
  label: string,
  byRecording: ReadonlyMap<number, readonly Change[]>,
  onRefused: () => void,
): boolean {
  const edited = [...byRecording].filter(([, changes]) => changes.length > 0);
  if (edited.length === 0) return false;
  const id = newStepId();
  for (const [recording, changes] of edited) send(recording, { id, label, changes: [...changes] }, onRefused);
  return true;
}

export function preview(changes: readonly Change[], selection: Span = useEditor.getState().selection): void {
  useEditor.setState(({ grid }) => ({ preview: applyChanges(grid, changes), selection }));
}

type Fields = Partial<Pick<Recording, 'status' | 'notes' | 'transcript' | 'channel'>>;

const STATUS_STEPS: Record<Recording['status'], string> = {
  todo: 'Mark as to do',
  progress: 'Mark as in progress',
  done: 'Mark as done',
  flagged: 'Flag',
};

/** Changes a recording's own fields. Texts in `expected` are not replaced if another window has changed them. */
export function setFields(id: number, patch: Fields, expected: Fields = {}): void {
  const step = patch.status && { id: newStepId(), label: STATUS_STEPS[patch.status] };
  const request = { ...inRecording(id), json: { patch, expected, step } };
  post({
    send: async () => acknowledge(id, await json(recordingRoutes.fields.$post(request))),
    remedy: { title: 'Use mine instead', run: () => setFields(id, patch) },
    onRefused: () => distrust(id),
  });
  // Shown once it is in the outbox, so that whatever follows from it can wait until it is saved.
  const { recording } = useEditor.getState();
  if (recording?.id === id) useEditor.setState({ recording: { ...recording, ...patch } });
}

/** Whether an undo or a redo is under way, and what the last one changed in the recording that is now open. */
export const useUndoing = create<{ isUndoing: boolean; changes: readonly Change[] }>(() => ({
  isUndoing: false,
  changes: [],
}));

/** Puts the cursor where a small step was taken back, so that the user sees what changed. */
function showChange(changes: readonly Change[]): void {
  const marks = changes.find((change) => change.kind === 'marks');
  const moved = marks?.add.find((mark) => !marks.remove.some(({ time }) => time === mark.time));
  const mark = moved ?? marks?.remove.at(-1);
  if (!marks || !mark || marks.add.length + marks.remove.length > 4 || changes.some(({ kind }) => kind === 'tier'))
    return;
  const selection = { start: mark.time, end: mark.time };
  useEditor.setState({ tier: marks.tier, selection });
  reveal(selection);
}

async function undoOrRedoOnce(direction: Direction, onlyHere: boolean): Promise<void> {
  await allSaved();
  const id = useEditor.getState().recording?.id;
  if (id === undefined) return undoOrRedoInProject(direction);
  const reach = onlyHere ? 'recording' : { own: ownSteps() };
  const { label, applied, elsewhere, others, skipped, history, onlyTiers, ...receipt } = await json(
    recordingRoutes.travel.$post({ ...inRecording(id), json: { direction, reach } }),
  );
  if (label === null) return notify(`There is nothing to ${direction}${onlyHere ? ' in this recording' : ''}.`);
  noteUndoOrRedo(direction);
  const { recording, grid, tier } = useEditor.getState();
  if (applied && recording?.id === id) {
    const changed = applyChanges(grid, applied.changes);
    acknowledge(id, receipt, { grid: changed, history, tier: tierToSelect(changed, tier), isTyping: false });
    showChange(applied.changes);
    useUndoing.setState({ changes: applied.changes });
    if (!onlyTiers) distrust(id);
  }
  // Before any recording is read, since the step may have removed one or brought one back.
  if (others > 0 || !applied || !onlyTiers) await sync();
  const name = elsewhere && useProject.getState().recordings.get(elsewhere.recording)?.name;
  const where = name ?? (others > 0 ? others + (applied ? 1 : 0) : undefined);
  notify(describeUndoOrRedo(direction, { label, skipped, where }));
  if (useEditor.getState().recording?.id !== id) return;
  if (applied && (!onlyTiers || recording?.revision !== receipt.previous)) await reloadRecording();
  else if (elsewhere && name && (await openRecording(elsewhere.recording))) {
    showChange(elsewhere.changes);
    useUndoing.setState({ changes: elsewhere.changes });
  }
}

let lastTurn: Promise<unknown> = Promise.resolve();

/** Undoes what the user last did, wherever that was, or redoes it. Steps live in the project, so they have no limit and outlast a restart. */
export function undoOrRedo(direction: Direction, onlyHere = false): Promise<void> {
  const turn = lastTurn.then(() => {
    flushDrafts();
    useUndoing.setState({ isUndoing: true });
    return undoOrRedoOnce(direction, onlyHere).finally(() => useUndoing.setState({ isUndoing: false }));
  });
  lastTurn = turn.catch(() => undefined);
  return turn;
}
