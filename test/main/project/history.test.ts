import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import {
  acceptBoundaries,
  addManualBoundary,
  handlesAt,
  moveBoundaries,
  removeBoundaries,
} from '../../../core/annotation/boundary-edits.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { firstBoundary, type Grid } from '../../../core/annotation/tier.ts';
import {
  alterTier,
  copyOfTier,
  emptyTier,
  makeTier,
  moveTier,
  removeTier,
} from '../../../core/annotation/tier-edits.ts';
import { Conflict } from '../../../core/errors.ts';
import { commitEdit } from '../../../main/project/edits.ts';
import { readGrid } from '../../../main/project/grids.ts';
import { commit, newUndoStep } from '../../../main/project/history.ts';
import { Project } from '../../../main/project/project.ts';
import { addRecording, readRecording, updateRecording } from '../../../main/project/recordings.ts';
import { undoOrRedo, undoOrRedoStep } from '../../../main/project/undo.ts';
import { editGrid } from '../../support/history.ts';
import { scratch } from '../../support/scratch.ts';

function opened(path = scratch()('p.juncture')) {
  const project = Project.open(path);
  onTestFinished(() => project.close());
  return project;
}

function newRecording(project: Project): number {
  const name = crypto.randomUUID();
  return addRecording(project, {
    name,
    audio: name,
    size: 1,
    modified: 1,
    fingerprint: '',
    sampleRate: 100,
    channels: 1,
    frames: 100,
    format: '',
    start: 0,
    end: 1,
  });
}

function withTier(project: Project): number {
  const id = newRecording(project);
  editGrid(project, id, newUndoStep('Add tier'), (grid) => makeTier(emptyTier(grid, 'phones', 'interval')));
  editGrid(project, id, newUndoStep('Add'), (grid) => addManualBoundary(grid, grid.tiers[0], 0.5));
  return id;
}

const action = fc.record({
  kind: fc.constantFrom(
    'add',
    'add',
    'add',
    'move',
    'remove',
    'accept',
    'label',
    'propose',
    'tier',
    'points',
    'copy',
    'rename',
    'reorder',
    'drop',
  ),
  pick: fc.nat(1000),
  time: fc.oneof(fc.double({ min: 0, max: 1, noNaN: true }), fc.constantFrom(0.25, 0.5, 0.75)),
  text: fc.string({ unit: 'grapheme', maxLength: 4 }),
});

function changesOf(grid: Grid, { kind, pick, time, text }): Change[] {
  const tier = grid.tiers[pick % grid.tiers.length];
  if (!tier || kind === 'tier' || kind === 'points')
    return makeTier(emptyTier(grid, text, kind === 'points' ? 'point' : 'interval'));
  const index = pick % Math.max(1, tier.marks.length);
  const handles = tier.marks[index] ? handlesAt(grid, tier, tier.marks[index].time, pick % 2 === 0) : [];
  const candidates = Array.from({ length: 25 }, (_, i) => ({
    time: (i + time) / 25,
    strength: ((i * pick) % 10) / 10,
  }));
  return {
    add: () => addManualBoundary(grid, tier, time),
    move: () => moveBoundaries(grid, handles, time),
    remove: () => (handles.length > 0 ? removeBoundaries(tier, index) : []),
    accept: () => acceptBoundaries(handles),
    label: () => (tier.marks[index] ? setLabel(tier, index, text) : []),
    propose: () => (tier.kind === 'interval' ? applyCandidates(grid, tier, candidates, 0.3, 'm') : []),
    copy: () => makeTier(copyOfTier(grid, tier, text)),
    rename: () => alterTier(tier, { name: text }),
    reorder: () => moveTier(grid, tier, pick % 2 ? 1 : -1),
    drop: () => removeTier(tier),
  }[kind]();
}

it('holds what the window shows after any edits, and undoes and redoes them all after a restart', () => {
  const path = scratch()('p.juncture');
  const property = fc.property(fc.array(action, { minLength: 10, maxLength: 40 }), (actions) => {
    let project = Project.open(path);
    const id = newRecording(project);
    const states = [readGrid(project, id)];
    for (const each of actions) {
      const changes = changesOf(states.at(-1), each);
      if (!commit(project, id, newUndoStep(each.kind), changes)) continue;
      const grid = applyChanges(states.at(-1), changes);
      expect(readGrid(project, id)).toEqual(grid);
      const marks = grid.tiers.flatMap((tier) => tier.marks.slice(firstBoundary(tier)));
      expect(readRecording(project, id)).toMatchObject({
        boundaries: marks.length,
        proposals: marks.filter(({ state }) => state === 'proposed').length,
      });
      states.push(grid);
    }
    project.close();
    project = Project.open(path);
    for (const [direction, expected] of [
      ['undo', states.toReversed()],
      ['redo', states],
    ] as const) {
      for (const grid of expected.slice(1)) {
        undoOrRedo(project, id, direction);
        expect(readGrid(project, id)).toEqual(grid);
      }
      expect(undoOrRedo(project, id, direction)).toBeUndefined();
    }
    project.close();
  });
  fc.assert(property, { seed: 7, numRuns: 40 });
});

it('makes a step that is sent twice only once', () => {
  const project = opened();
  const id = withTier(project);
  const grid = readGrid(project, id);
  const [step, changes] = [newUndoStep('Add'), addManualBoundary(grid, grid.tiers[0], 0.7)];
  commit(project, id, step, changes);
  expect(commit(project, id, step, changes)).toBeUndefined();
  undoOrRedo(project, id, 'undo');
  expect(readGrid(project, id)).toEqual(grid);
});

it('lets two connections edit one tier, but not overwrite each other', () => {
  const first = opened();
  const second = opened(first.path);
  const id = withTier(first);
  const seen = readGrid(second, id);
  commit(first, id, newUndoStep('Type'), setLabel(seen.tiers[0], 1, 'first'));
  expect(() =>
    commit(second, id, newUndoStep('Type'), [
      ...addManualBoundary(seen, seen.tiers[0], 0.1),
      ...setLabel(seen.tiers[0], 1, 'second'),
    ]),
  ).toThrow(Conflict);
  expect(() => commit(second, id, newUndoStep('Drop'), removeTier(seen.tiers[0]))).toThrow(Conflict);
  commit(second, id, newUndoStep('Add'), addManualBoundary(seen, seen.tiers[0], 0.2));
  expect(readGrid(first, id).tiers[0].marks.map(({ time, text }) => [time, text])).toEqual([
    [0, ''],
    [0.2, ''],
    [0.5, 'first'],
  ]);
});

it("keeps a person's edit to a proposal that a job has just replaced", () => {
  const project = opened();
  const id = withTier(project);
  const propose = (time: number) =>
    editGrid(project, id, newUndoStep('Propose'), (grid) =>
      applyCandidates(grid, grid.tiers[0], [{ time, strength: 1 }], 0.5, 'm'),
    );
  propose(0.2);
  const seen = readGrid(project, id);
  propose(0.21);
  commitEdit(project, id, newUndoStep('Accept'), acceptBoundaries(handlesAt(seen, seen.tiers[0], 0.2, false)));
  expect(readGrid(project, id).tiers[0].marks.slice(1)).toMatchObject([
    { time: 0.2, state: 'accepted' },
    { time: 0.5 },
  ]);
});

it('undoes a step across recordings, except where later edits lie on top of it', () => {
  const project = opened();
  const ids = [withTier(project), withTier(project)];
  const step = newUndoStep('Replace');
  for (const id of ids) editGrid(project, id, step, (grid) => setLabel(grid.tiers[0], 1, 'new'));
  editGrid(project, ids[1], newUndoStep('Add'), (grid) => addManualBoundary(grid, grid.tiers[0], 0.7));
  expect(undoOrRedoStep(project, step.id, 'undo')).toMatchObject({ skipped: 1 });
  expect(ids.map((id) => readGrid(project, id).tiers[0].marks[1].text)).toEqual(['', 'new']);
});

it('leaves a recording that was marked as done out of an undo made elsewhere', () => {
  const project = opened();
  const ids = [withTier(project), withTier(project)];
  const step = newUndoStep('Replace');
  for (const id of ids) editGrid(project, id, step, (grid) => setLabel(grid.tiers[0], 1, 'new'));
  updateRecording(project, ids[1], { status: 'done' });
  const labels = () => ids.map((id) => readGrid(project, id).tiers[0].marks[1].text);
  undoOrRedo(project, ids[0], 'undo');
  expect(labels()).toEqual(['', 'new']);
  undoOrRedo(project, ids[1], 'undo');
  expect(labels()).toEqual(['', '']);
});
