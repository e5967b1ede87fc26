import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { addMark, intervals, openCorpus, PLANTED, PLANTED_SECONDS } from '../../support/corpus.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { tone } from '../../support/synthetic.ts';

const textGrid = (end: number, ...tiers) => writeAnnotation({ start: 0, end, tiers }, 'textgrid').text;

it('takes the length back with the tiers when the import of a longer TextGrid is undone', async () => {
  const { at, project } = await openCorpus();
  const before = await project.read('sub/labelled');
  const { id } = before.recording;
  const items = intervals(600, 'a', 300, 'b');
  writeFileSync(at('long.TextGrid'), textGrid(600, { name: 'phones', kind: 'interval', items }));
  await project.job('importFile', { recording: id, path: at('long.TextGrid') });
  const imported = (await project.read('sub/labelled')).grid;
  expect(imported.end).toBe(600);
  await project.call(`/recordings/${id}/travel`, { direction: 'undo' });
  expect((await project.read('sub/labelled')).grid).toEqual(before.grid);
  await project.call(`/recordings/${id}/travel`, { direction: 'redo' });
  expect((await project.read('sub/labelled')).grid).toEqual(imported);
});

describe('relinking to longer audio', () => {
  async function relinked() {
    const { at, project } = await openCorpus();
    const before = await project.read('sub/labelled');
    const relink = (path: string) => project.job('relink', { recording: before.recording.id, path });
    const { step } = await relink(writeRecording(at('away'), 'long', { signal: tone(200, 60) }));
    expect((await project.read('sub/labelled')).grid.end).toBe(60);
    return { project, before, step, relinkBack: () => relink(at('corpus/sub/labelled.wav')) };
  }

  it('can be undone', async () => {
    const { project, before, step } = await relinked();
    await project.call('/travel', { step, direction: 'undo' });
    const { recording, grid } = await project.read('sub/labelled');
    expect([{ ...recording, revision: 0 }, grid]).toEqual([{ ...before.recording, revision: 0 }, before.grid]);
  });

  it('and back gives the old length', async () => {
    const { project, before, relinkBack } = await relinked();
    await relinkBack();
    expect((await project.read('sub/labelled')).grid).toEqual(before.grid);
  });

  it('and back loses no boundary that was placed beyond it', async () => {
    const { project, before, relinkBack } = await relinked();
    await project.edit(before.recording.id, [addMark(before.grid.tiers[0].id, 30)]);
    await relinkBack();
    const { grid } = await project.read('sub/labelled');
    expect([grid.end, grid.tiers[0].marks.at(-1).time]).toEqual([60, 30]);
  });
});

describe("a colleague's files", () => {
  const theirs = (folder: string, label: string) =>
    writeRecording(folder, 'bare', { signal: PLANTED.signal, tiers: { phones: intervals(PLANTED_SECONDS, label) } });
  const labels = async (project) => (await project.read('bare')).grid.tiers.map(({ marks }) => marks[0].text);

  it('that fit one recording equally well are both named, and neither is taken', async () => {
    const { at, project } = await openCorpus();
    for (const version of ['old', 'final']) theirs(at(`theirs/${version}`), version);
    const { failures } = await project.job('importLabeller', { folder: at('theirs'), labeller: 'kim' });
    expect(failures).toEqual([
      expect.stringMatching(/^final\/bare: old\/bare would go with recording bare too/),
      expect.stringMatching(/^old\/bare: final\/bare would go with recording bare too/),
    ]);
    expect(await labels(project)).toEqual([]);
  });

  it('give way to the one in the same folder as the recording, and are named', async () => {
    const { at, project } = await openCorpus();
    theirs(at('theirs'), 'same');
    theirs(at('theirs/old'), 'old');
    const { failures } = await project.job('importLabeller', { folder: at('theirs'), labeller: 'kim' });
    expect([failures, await labels(project)]).toEqual([[expect.stringMatching(/^old\/bare: /)], ['same']]);
  });

  it('are all read where each holds one tier', async () => {
    const { at, project } = await openCorpus();
    writeRecording(at('theirs'), 'bare', { signal: PLANTED.signal });
    writeFileSync(at('theirs/bare.phn'), '0 1600 sh\n1600 3200 iy\n');
    writeFileSync(at('theirs/bare.wrd'), '0 3200 she\n');
    await project.job('importLabeller', { folder: at('theirs'), labeller: 'kim' });
    expect(await labels(project)).toEqual(['sh', 'she']);
  });
});

it('makes a few tiers of 3,000 points at one time, and keeps every label', async () => {
  const items = Array.from({ length: 3000 }, (_, i) => ({ time: 0.5, text: `p${i}` }));
  const points = items.map(({ text }) => `0.5\n"${text}"\n`).join('');
  const { project } = await openCorpus((at) =>
    writeFileSync(
      at('corpus/bare.TextGrid'),
      `File type = "ooTextFile"\nObject class = "TextGrid"\n\n0\n1\n<exists>\n1\n"TextTier"\n"tones"\n0\n1\n3000\n${points}`,
    ),
  );
  const { tiers } = (await project.read('bare')).grid;
  expect(tiers).toHaveLength(10);
  expect(tiers.flatMap(({ marks }) => marks[0].text.split(' '))).toEqual(items.map(({ text }) => text));
  expect(project.intake.warnings).toContainEqual(expect.stringMatching(/points at the same time.*joined/));
});
