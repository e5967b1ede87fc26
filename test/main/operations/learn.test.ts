import { expect, it } from 'vitest';
import { findRecordings } from '../../../main/files/corpus.ts';
import { readExample } from '../../../main/operations/learn/read-example.ts';
import { intervals, PLANTED, PLANTED_SECONDS } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

it.each([
  ['a pause after each phone', '_a_b_c_d_', true],
  ['one pause that is split in two', '_abcdef__ghijk_', true],
  ['phones that no one has labelled yet', '_abcdefgh______', false],
  ['no labels', '______', false],
])('takes a file with %s for labelled or not, by the rule for a project', async (_, labels, labelled) => {
  const parts = [...labels].flatMap((label, i) => [i / 20, label.replace('_', '')]).slice(1);
  const path = writeRecording(scratch()(), 'one', {
    signal: PLANTED.signal,
    tiers: { phones: intervals(PLANTED_SECONDS, ...parts) },
  });
  const { example } = await readExample((await findRecordings(path)).recordings[0], 'phones');
  expect(example.spans).toMatchObject([{ start: 0, end: PLANTED_SECONDS, labelled }]);
});
