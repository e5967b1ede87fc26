import { expect, it } from 'vitest';
import { acceptAt } from '../../../core/annotation/boundary-edits.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { lostChecks } from '../../support/grids.ts';
import { openTalk, wordsIn } from '../../support/interview.ts';
import { sceneOf, untranscribed } from '../../support/scenes.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { speak } from '../../support/synthetic-speech.ts';

it('a reduced word and a number with a pause keep their labels and checks through refreshing and aligning again', async () => {
  const [first, second] = [await speak('the money is nine five one'), await speak('four seven nine soon')];
  const { signal } = sceneOf([
    { ...first, words: [] },
    untranscribed(new Float32Array(8000)),
    { ...second, words: [] },
  ]);
  const { project, id, align, grid } = await openTalk((folder) =>
    writeRecording(folder, 'talk', { signal, text: 'the monkey is 951479 soon' }),
  );
  await align();
  const labels = async () => (await grid()).tiers.map(({ marks }) => marks.map(({ text }) => text).join('|'));
  const aligned = await labels();
  expect(aligned[1]).toMatch(/m\|ʌ\|ŋ\|i.*n\|\|f/);
  expect(wordsIn(await grid(), 'words').map(({ text }) => text)).toEqual(['the', 'monkey', 'is', '951479', 'soon']);

  expect(await project.job('refresh')).toMatchObject({ state: 'done', failures: [] });
  expect(await labels()).toEqual(aligned);

  const open = await grid();
  const phones = tierNamed(open, 'phones');
  const times = phones.marks.flatMap(({ time }, i) => (i % 3 === 1 ? time : []));
  await project.edit(id, acceptAt(open, phones, times, true), crypto.randomUUID());
  const checked = await grid();
  expect(await align()).toMatchObject({ summary: 'Aligned 1 recording.', warnings: [] });
  expect([await labels(), lostChecks({ grid: checked }, { grid: await grid() })]).toEqual([aligned, []]);
});
