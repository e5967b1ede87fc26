import { expect, it, onTestFinished } from 'vitest';
import { FINE_TUNING } from '../../../core/learning/fine-tune.ts';
import { findRecordings } from '../../../main/files/corpus.ts';
import { readExamples } from '../../../main/operations/learn/examples.ts';
import { adaptModel } from '../../../main/operations/learn/tasks.ts';
import { intervals, PLANTED, PLANTED_SECONDS } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { SENTENCES, speakAll } from '../../support/synthetic-speech.ts';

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
  const {
    examples: [example],
  } = await readExamples((await findRecordings(path)).recordings[0], 'phones');
  expect(example.spans).toMatchObject([{ start: 0, end: PLANTED_SECONDS, labelled }]);
});

it('learns from boundaries with no labels, and gives no aligner score', async () => {
  // That full training gains is tested in the window; a short one shows that this material does no harm.
  const { steps } = FINE_TUNING;
  FINE_TUNING.steps = 6;
  onTestFinished(() => void Object.assign(FINE_TUNING, { steps }));
  const folder = scratch()();
  const examples = (await speakAll(SENTENCES.slice(0, 3))).map(({ signal, phones }, i) => {
    const intervals = phones.slice(1, -1).map((phone) => ({ ...phone, text: '' }));
    const span = { start: intervals[0].start, end: intervals.at(-1).end, intervals, labelled: false };
    return { audioPath: writeRecording(folder, `s${i}`, { signal }), spans: [span] };
  });
  const { before, after, counts } = await adaptModel({ examples }, () => undefined);
  expect(counts.testedBoundaries).toBe(examples.reduce((sum, { spans }) => sum + spans[0].intervals.length - 1, 0));
  expect(after.aligned).toBeUndefined();
  expect(after.f1).toBeGreaterThan(0.7);
  expect(after.f1).toBeGreaterThan(before.f1 - 0.02);
});
