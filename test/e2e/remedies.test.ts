import { expect, it } from 'vitest';
import { marksChange } from '../../core/annotation/change.ts';
import { doubtsChange } from '../../core/annotation/doubts.ts';
import { tierNamed } from '../../core/annotation/tier.ts';
import { appStarter } from '../support/app.ts';
import { wordsIn } from '../support/interview.ts';
import { scratch } from '../support/scratch.ts';
import { openProject } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { joinSpoken, speak } from '../support/synthetic-speech.ts';

const start = appStarter();
const TEXT = 'nobody knows the name of this machine';

/** Aligns what is said with the text, and then has `spoil` plant the doubts, so that none hangs on the network. */
async function reviewing(said: string[], spoil: (grid, last) => { changes: unknown[]; doubts: object[] }) {
  const at = scratch();
  const parts = [];
  for (const text of said) parts.push(await speak(text));
  writeRecording(at('corpus'), 'a', { signal: joinSpoken(parts).signal, text: said.join(' ') });
  const app = await start({ home: at('home'), path: at('corpus') });
  await app.window.shown('a');
  const project = await openProject(app.server.call, at('corpus'));
  await project.job('align');
  const { grid, recording } = await project.read('a');
  const [words, last] = [tierNamed(grid, 'words'), wordsIn(grid, 'words').at(-1)];
  const { changes, doubts } = spoil(grid, last);
  const planted = doubts.map((doubt) => ({ text: '', detail: '', verdict: 'open', ...doubt }));
  await project.edit(recording.id, [...changes, ...doubtsChange(words, words.doubts ?? [], planted)]);
  await app.window.press('F9');
  const bar = app.page.getByRole('region', { name: 'Review' });
  return { ...app, project, bar, aligned: grid, last, grid: async () => (await app.stored('a')).grid };
}

/** Squeezes the last word into its first 40%, with doubtful boundaries. */
function cutOff(grid, last) {
  const cut = (time: number) => last.start + 0.4 * (time - last.start);
  const changes = grid.tiers.flatMap((tier) => {
    const own = tier.marks.filter(({ time }) => time > last.start && time <= last.end);
    return marksChange(
      tier,
      own,
      own.map((mark) => ({ ...mark, time: cut(mark.time), proposedTime: cut(mark.time), confidence: 0.1 })),
    );
  });
  const doubts = [
    { reason: 'misfit', start: last.start, end: cut(last.end), text: last.text },
    { reason: 'untranscribed', start: cut(last.end), end: last.end },
  ];
  return { changes, doubts };
}

it('asks once about a word that was cut off, and gives it the speech after it with one key', async () => {
  const { window, bar, project, aligned, last, grid } = await reviewing([TEXT], cutOff);
  const question = bar.getByText('This does not sound like “machine”, and speech beside it has no words');
  const phonesOf = (each) => wordsIn(each, 'phones').filter(({ start }) => start >= last.start);
  const askedThere = async () => {
    await window.saved();
    const queue = await project.call('/corpus/queue', { scope: null, query: null, skip: 500, withDoubts: true });
    return queue.filter(({ time, confidence }) => time >= last.start && confidence < 0.7);
  };
  await question.waitFor();
  const before = await grid();
  await bar.getByRole('button', { name: 'End of “machine”' }).waitFor();
  await window.press('Alt+1');
  await bar.getByText('Is this boundary right?').waitFor();
  const given = await grid();
  expect(wordsIn(given, 'words').at(-1)).toEqual(last);
  expect(phonesOf(given).map(({ text }) => text)).toEqual(phonesOf(aligned).map(({ text }) => text));
  for (const [i, { start }] of phonesOf(given).entries())
    expect(Math.abs(start - phonesOf(aligned)[i].start)).toBeLessThan(0.03);
  expect(await askedThere()).toEqual([]);

  await window.press('Control+z');
  await question.waitFor();
  expect(await grid()).toEqual(before);
  await window.press('Enter');
  await bar.getByText('Is this boundary right?').waitFor();
  expect(await askedThere()).toEqual([]);

  // A skip is of the whole place too.
  await window.press('Control+z');
  await question.waitFor();
  await window.press('ArrowDown');
  await bar.getByText('Is this boundary right?').waitFor();
  await window.press('ArrowUp');
  await question.waitFor();
}, 120_000);

it('writes a filled pause where speech has no words', async () => {
  const { window, bar, last, grid } = await reviewing([TEXT, 'um'], (aligned, um) => ({
    changes: aligned.tiers.flatMap((tier) => {
      const own = tier.marks.filter(({ time }) => time >= um.start && time <= um.end);
      const isAfterPause = tier.marks[tier.marks.indexOf(own[0]) - 1].text === '';
      return marksChange(tier, own, isAfterPause ? [] : [{ ...own[0], text: '' }]);
    }),
    doubts: [{ reason: 'untranscribed', start: um.start, end: um.end }],
  }));
  await bar.getByRole('button', { name: '“um”' }).waitFor();
  await window.press('Alt+4');
  await bar.getByText('Is this boundary right?').waitFor();
  const written = wordsIn(await grid(), 'words');
  expect(written.map(({ text }) => text).join(' ')).toBe(`${TEXT} um`);
  expect(written.at(-1).start).toBeCloseTo(last.start, 1);
}, 120_000);
