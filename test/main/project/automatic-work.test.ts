import { expect, it, onTestFinished } from 'vitest';
import { marksChange } from '../../../core/annotation/change.ts';
import { asProposal, proposedMark } from '../../../core/annotation/tier.ts';
import { makeTier } from '../../../core/annotation/tier-edits.ts';
import { commitAutomatic } from '../../../main/project/automatic-work.ts';
import { readGrid } from '../../../main/project/grids.ts';
import { commit, newUndoStep } from '../../../main/project/history.ts';
import { Project } from '../../../main/project/project.ts';
import { addRecording } from '../../../main/project/recordings.ts';
import { gridOf } from '../../support/grids.ts';
import { scratch } from '../../support/scratch.ts';

function setUp() {
  const project = Project.open(scratch()('p.juncture'));
  onTestFinished(() => project.close());
  const facts = { size: 1, modified: 1, fingerprint: '', sampleRate: 100, channels: 1, frames: 100, format: '' };
  const recording = addRecording(project, { ...facts, name: 'a', audio: 'a', start: 0, end: 1 });
  const grid = gridOf({ phones: [[0], [0.2, 'a', 'proposed'], [0.4, '', 'accepted'], [0.6, 'mine'], [0.8]] });
  commit(project, recording, newUndoStep('Add tier'), makeTier(grid.tiers[0]));
  const assignment = { step: newUndoStep('Job'), recording, wasDone: false, editsCheckedWork: false };
  return {
    grid,
    stored: () => readGrid(project, recording),
    run: (derive) => commitAutomatic(project, assignment, derive),
  };
}

it.each([
  ['moves a check', (marks) => marks.with(2, { ...marks[2], time: 0.41 })],
  ['makes a check a proposal', (marks) => marks.with(2, asProposal(marks[2]))],
  ['relabels the phone before a check', (marks) => marks.with(1, { ...marks[1], text: 'b' })],
  ['puts another phone before a check', (marks) => [...marks, proposedMark(0.3, 1, 'test', 'b')]],
  ['relabels what was typed', (marks) => marks.with(3, { ...marks[3], text: 'its' })],
])('refuses automatic work that %s', (_, alter) => {
  const { grid, stored, run } = setUp();
  expect(() => run(({ tiers: [tier] }) => marksChange(tier, tier.marks, alter(tier.marks)))).toThrow(/left alone/);
  expect(stored()).toEqual(grid);
});

it('lets a check lapse that is named, and counts it', () => {
  const { stored, run } = setUp();
  const committed = run(({ tiers: [tier] }) => ({
    changes: marksChange(tier, [tier.marks[2]], [asProposal(tier.marks[2])]),
    lapsed: [tier.marks[2]],
  }));
  expect([committed.lapsed, stored().tiers[0].marks[2].state]).toEqual([1, 'proposed']);
});
