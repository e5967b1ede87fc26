import { expect, it } from 'vitest';
import { openCorpus, SPECTRAL } from '../../support/corpus.ts';

const REQUEST = { reference: 'phones', methods: ['spectral'], tiers: [], onlyDone: false, toleranceSeconds: 0.02 };

it.each([
  ['unchecked proposals in a recording that is marked as done', { status: 'done' }, false],
  ['proposals that were accepted in bulk', {}, true],
])('does not score against %s', async (_, patch, inBulk) => {
  const { project } = await openCorpus();
  const id = await project.idOf('bare');
  await project.job('propose', { ...SPECTRAL, recordings: [id] });
  await project.job('propose', { ...SPECTRAL, tier: 'auto', recordings: [id] });
  if (inBulk) await project.job('acceptAbove', { scope: id, least: 0 });
  await project.call(`/recordings/${id}/fields`, { patch, expected: {} });
  expect((await project.job('evaluate', REQUEST)).result).toMatchObject({ recordings: 1, unchecked: 1 });
  expect(await project.job('evaluate', { ...REQUEST, reference: 'auto' })).toMatchObject({
    state: 'failed',
    summary: expect.stringMatching(/accepted in bulk/),
  });
});
