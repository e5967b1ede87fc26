import { expect, it } from 'vitest';
import { openCorpus } from '../../support/corpus.ts';
import { tierOfBoundaries } from '../../support/proposals.ts';

it('scores only what the user has checked, and still lists the rest', async () => {
  const { project } = await openCorpus();
  const id = await project.idOf('bare');
  await project.edit(id, [
    ...tierOfBoundaries('phones', [
      [0.1, 'a'],
      [0.2, 'b'],
      [0.3, ''],
      [0.5, 'c', 0.9],
      [0.6, 'd', 0.9],
      [0.8, '', 0.9],
    ]),
    ...tierOfBoundaries(
      'phones',
      [
        [0.1, 'a'],
        [0.2, 'p'],
        [0.34, ''],
        [0.5, 'c'],
        [0.6, 'd'],
        [0.84, ''],
      ],
      { labeller: 'kim', position: 100 },
    ),
  ]);
  const compare = async () =>
    (await project.job('compare', { labeller: 'kim', tier: 'phones', toleranceSeconds: 0.02 })).result;
  const checked = { files: 1, reference: 3, proposed: 3, hits: 2, labels: { pairs: 2, observed: 0.5 } };
  expect(await compare()).toMatchObject({
    report: checked,
    unchecked: 3,
    differences: [
      { kind: 'label', isUnchecked: false },
      { time: 0.3, isUnchecked: false },
      { time: 0.8, isUnchecked: true },
    ],
  });
  await project.job('acceptAbove', { scope: id, least: 0 });
  expect(await compare()).toMatchObject({ report: checked, unchecked: 3 });
});
