import { expect, it } from 'vitest';
import { openCorpus } from '../../support/corpus.ts';
import { tierOfBoundaries } from '../../support/proposals.ts';

const CORPUS = { scope: null, query: null };

/** `bare` has five places to review, and an utterance whose edges are not asked about. `sub/labelled` has two. */
async function proposed() {
  const { project } = await openCorpus();
  const [bare, labelled] = [await project.idOf('bare'), await project.idOf('sub/labelled')];
  await project.edit(bare, [
    ...tierOfBoundaries(
      'said',
      [
        [0.05, 'xxx', 0.3],
        [0.95, '', 0.3],
      ],
      { role: 'utterances' },
    ),
    ...tierOfBoundaries(
      'words',
      [
        [0.1, 'ab', 0.5],
        [0.3, '', 0.95],
      ],
      { position: 100 },
    ),
    ...tierOfBoundaries(
      'phones',
      [
        [0.1, 'a', 0.95],
        [0.2, 'b', 0.2],
        [0.3, '', 0.95],
        [0.5, 'a', 0.92],
        [0.6, '', 0.8],
      ],
      { position: 101 },
    ),
  ]);
  await project.edit(
    labelled,
    tierOfBoundaries('auto', [
      [0.25, '', 0.1],
      [0.45, '', 0.99],
    ]),
  );
  const markDone = (id: number) =>
    project.call(`/recordings/${id}/fields`, { patch: { status: 'done' }, expected: {} });
  return { project, labelled, markDone };
}

it('promises what accepting the rest then accepts and leaves, with a recording that is done', async () => {
  const { project, labelled, markDone } = await proposed();
  await markDone(labelled);
  const choice = { scope: null, least: 0.9 };
  const preview = await project.call('/corpus/bulk-preview', choice);
  expect(preview).toMatchObject({ accepted: 3, recordings: 1, toReview: 3 });
  expect((await project.job('acceptAbove', choice)).summary).toMatch(/^Accepted 3 boundaries/);
  expect((await project.call('/corpus/queue-size', CORPUS)).all).toBe(3);
  expect(await project.call('/corpus/bulk-preview', { ...choice, scope: labelled })).toMatchObject({ accepted: 1 });
});

it('takes a skipped place off the count only while it is still in the queue', async () => {
  const { project, labelled, markDone } = await proposed();
  const queue = await project.call('/corpus/queue', { ...CORPUS, skip: 0 });
  const left = (skipped, query = null) => project.call('/corpus/queue-size', { ...CORPUS, query, skipped });
  expect(queue.map(({ time }) => time)).toEqual([0.25, 0.2, 0.1, 0.6, 0.5, 0.3, 0.45]);
  expect(await left([])).toEqual({ all: 7, doubtful: 3 });
  expect(await left(queue.slice(0, 3))).toEqual({ all: 4, doubtful: 0 });
  await markDone(labelled);
  expect(await left(queue.slice(0, 2))).toEqual({ all: 4, doubtful: 1 });
  expect(await left(queue.slice(0, 2), { label: 'b' })).toEqual({ all: 1, doubtful: 0 });
});
