import { copyFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { addMark, inProcess, intervals } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { tone } from '../../support/synthetic.ts';

const FLAC = join(import.meta.dirname, '../../fixtures/audio/sweep.flac');
const SECONDS = 0.5;

/** Recordings 1, 2 and 3, as long as the FLAC file. Each has its number as its label and its text, and one edit. */
async function numbered() {
  const at = scratch();
  for (const n of [1, 2, 3]) {
    const tiers = { phones: intervals(SECONDS, `p${n}`) };
    const path = writeRecording(at('corpus'), String(n), { signal: tone(200 * n, SECONDS), tiers, text: `text ${n}` });
    // So that only their content tells them apart.
    utimesSync(path, 1e9, 1e9);
  }
  const app = inProcess(at('home'));
  let project = await app.open(at('corpus'));
  const edit = async (name: string, time: number) => {
    const { recording, grid } = await project.read(name);
    await project.edit(recording.id, [addMark(grid.tiers[0].id, time, 'own')]);
    return recording.id;
  };
  const ids = [await edit('1', 0.2), await edit('2', 0.2), await edit('3', 0.2)];
  return {
    at,
    ids,
    edit,
    project,
    move(from: string, to: string, extensions = ['wav', 'TextGrid', 'txt']) {
      for (const extension of extensions)
        renameSync(at(`corpus/${from}.${extension}`), at(`corpus/${to}.${extension}`));
    },
    /** It also reads the folder. */
    async restart() {
      await app.call('/close', { key: project.key });
      project = await app.open(at('corpus'));
      return project.intake;
    },
    /** A line for each recording: its name, audio, labels and text, and anything amiss. */
    async listed() {
      const lines = (await project.state()).recordings.map(async ({ id, problem }) => {
        const { recording, grid } = await project.call(`/recordings/${id}`);
        const labels = grid.tiers[0]?.marks.map(({ text }) => text).join('+');
        expect(problem).toBe(recording.problem);
        const { name, audio, transcript, changedFile } = recording;
        return [name, audio, labels, transcript, problem, changedFile].filter(Boolean).join(', ');
      });
      return (await Promise.all(lines)).sort();
    },
  };
}

type Corpus = Awaited<ReturnType<typeof numbered>>;

const [ONE, TWO, THREE] = [1, 2, 3].map((n) => `${n}, ${n}.wav, p${n}+own, text ${n}`);

function convert({ at }: Corpus): void {
  copyFileSync(FLAC, at('corpus/1.flac'));
  rmSync(at('corpus/1.wav'));
}

const CASES: [string, (corpus: Corpus) => unknown, string, string[]][] = [
  ['converted to FLAC', convert, '1.flac', ['1, 1.flac, p1+own, text 1', TWO, THREE]],
  [
    'copied and deleted',
    async ({ at, restart }) => {
      mkdirSync(at('corpus/kept'));
      copyFileSync(at('corpus/1.wav'), at('corpus/kept/1.wav'));
      await restart();
      rmSync(at('corpus/1.wav'));
    },
    'kept/1.wav',
    [TWO, THREE, 'kept/1, kept/1.wav, p1+own, text 1'],
  ],
  [
    'renumbered',
    ({ move }) => [3, 2, 1].map((n) => move(String(n), String(n + 1))),
    '2.wav',
    ['2, 2.wav, p1+own, text 1', '3, 3.wav, p2+own, text 2', '4, 4.wav, p3+own, text 3'],
  ],
  [
    'swapped, without the files beside it',
    ({ move }) => ['1x', '21', 'x2'].map(([from, to]) => move(from, to, ['wav'])),
    '2.wav',
    ['1, 1.wav, p2+own, text 2', '2, 2.wav, p1+own, text 1', THREE],
  ],
];

describe.each(CASES)('audio that was %s', (_, disturb, file, wanted) => {
  it.each(['file', 'folder'])('is relinked by its %s, as one step that outlasts a restart', async (way) => {
    const corpus = await numbered();
    const { at, ids, project, listed, restart } = corpus;
    await disturb(corpus);
    await restart();
    const before = await listed();
    const job = await project.job('relink', {
      recording: ids[0],
      path: at(way === 'file' ? `corpus/${file}` : 'corpus'),
    });
    expect(job).toMatchObject({ state: 'done', warnings: [], failures: [] });
    expect(await listed()).toEqual(wanted);
    expect(await restart()).toMatchObject({ summary: '', warnings: [] });
    expect(await listed()).toEqual(wanted);

    await project.call(`/recordings/${ids[0]}/travel`, { direction: 'undo' });
    expect(await listed()).toEqual(before);
    await restart();
    await project.call(`/recordings/${ids[0]}/travel`, { direction: 'redo' });
    expect(await listed()).toEqual(wanted);
  });
});

it('exports renumbered recordings under the names that their audio now has', async () => {
  const { at, ids, project, move } = await numbered();
  for (const n of [3, 2, 1]) move(String(n), String(n + 1));
  await project.job('relink', { recording: ids[0], path: at('corpus') });
  await project.job('export', { folder: at('out'), format: 'textgrid', approved: [] });
  const labels = readdirSync(at('out')).map((name) => name + /"p\d"/.exec(readFileSync(at(`out/${name}`), 'utf8')));
  expect(labels).toEqual(['2.TextGrid"p1"', '3.TextGrid"p2"', '4.TextGrid"p3"']);
});

it('keeps a recording that holds work when its file is taken, and takes that file only if it is chosen', async () => {
  const corpus = await numbered();
  const { at, ids, project, listed, restart, edit } = corpus;
  convert(corpus);
  await restart();
  await edit('1 2', 0.3);
  const before = await listed();
  expect(await project.job('relink', { recording: ids[0], path: at('corpus') })).toMatchObject({
    summary: 'Found 0 of 1 missing recording.',
    warnings: [expect.stringContaining('1 2 uses that file and holds work too')],
  });
  const { warnings, step } = await project.job('relink', { recording: ids[0], path: at('corpus/1.flac') });
  expect(warnings).toEqual([expect.stringContaining('1 2 had 1.flac. It keeps its tiers')]);
  expect((await listed()).slice(0, 2)).toEqual(['1 2, 1.wav, p1+own, text 1, missing', '1, 1.flac, p1+own, text 1']);
  await project.call('/travel', { step, direction: 'undo' });
  expect(await listed()).toEqual(before);
});

it('keeps the tiers of a recording whose audio was written over by the one that is relinked', async () => {
  const { at, ids, project, listed, move } = await numbered();
  move('1', '2', ['wav']);
  await project.job('relink', { recording: ids[0], path: at('corpus/2.wav') });
  expect(await listed()).toEqual(['1, 1.wav, p2+own, text 2, missing', '2, 2.wav, p1+own, text 1', THREE]);
});

it('refuses to undo half of a swap, which would leave two recordings with one file', async () => {
  const { at, ids, project, listed, move, edit } = await numbered();
  for (const [from, to] of ['1x', '21', 'x2']) move(from, to);
  const { step } = await project.job('relink', { recording: ids[0], path: at('corpus') });
  await edit('1', 0.3);
  const before = await listed();
  await expect(project.call('/travel', { step, direction: 'undo' })).rejects.toMatchObject({
    status: 409,
    message: expect.stringContaining('cannot have 1.wav back'),
  });
  expect(await listed()).toEqual(before);
});

it('undoes a relink although the folder has been read since, and its old file was taken in anew', async () => {
  const { at, ids, project, listed, restart } = await numbered();
  const path = writeRecording(at('away'), 'louder', { signal: tone(900, SECONDS) });
  const { step } = await project.job('relink', { recording: ids[0], path });
  expect((await restart()).summary).toBe('Added 1 recording.');
  await project.call('/travel', { step, direction: 'undo' });
  expect(await listed()).toEqual([ONE, TWO, THREE]);
});

it('takes no file of the same name for a conversion unless it has the same length', async () => {
  const { at, ids, project } = await numbered();
  rmSync(at('corpus/1.wav'));
  copyFileSync(join(FLAC, '../long-stereo.flac'), at('corpus/1.flac'));
  expect((await project.job('relink', { recording: ids[0], path: at('corpus') })).summary).toMatch(/^Found 0 of 1/);
});
