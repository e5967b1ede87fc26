import { expect, it } from 'vitest';
import { chooseFormants } from '../../../core/annotation/formant-choices.ts';
import { openCorpus } from '../../support/corpus.ts';

it.each([
  ['in the tier of phones', { label: 'æ', tier: 'phones' }, 'æː', 1, 'æː: left out'],
  ['in any tier', { label: 'æ', mode: 'contains' }, 'æː', 1, 'æː: left out'],
  ['whose letter the choice has too', { label: 't', mode: 'contains' }, 'tʰ', 2, 'æ: left out'],
])('keeps a vowel’s formant correction when a label is replaced %s', async (_, query, replacement, labels, choice) => {
  const { project } = await openCorpus();
  const { recording, grid } = await project.read('sub/labelled');
  await project.edit(recording.id, chooseFormants(grid, 'phones', { start: 0.7, end: 0.9, text: 'æ' }, 'left out'));
  const choices = async () => (await project.read('sub/labelled')).grid.tiers.at(-1).marks.map(({ text }) => text);
  const { total } = await project.call('/corpus/search', { query, replacement, limit: 9 });
  const { summary } = await project.job('replace', { query, replacement });
  expect([total, Number(/\d+/.exec(summary)), await choices()]).toEqual([labels, labels, [choice]]);
  await project.call(`/recordings/${recording.id}/travel`, { direction: 'undo' });
  expect(await choices()).toEqual(['æ: left out']);
});
