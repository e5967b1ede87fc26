import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { PLANTED, SPECTRAL } from '../support/corpus.ts';
import { type Planned, tierOfBoundaries } from '../support/proposals.ts';
import { scratch } from '../support/scratch.ts';
import { openProject } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { tone } from '../support/synthetic.ts';

const start = appStarter();

async function reviewing(recordings: Record<string, Planned[]>) {
  const at = scratch();
  for (const [i, name] of Object.keys(recordings).entries())
    writeRecording(at('corpus'), name, { signal: tone(150 + i, 4) });
  const app = await start({ home: at('home'), path: at('corpus') });
  await app.window.notice('Added');
  const project = await openProject(app.server.call, at('corpus'));
  for (const [name, boundaries] of Object.entries(recordings))
    await project.edit(await project.idOf(name), tierOfBoundaries('phones', boundaries));
  await app.page.locator('.tier-name', { hasText: 'phones' }).click();
  await app.window.press('F9');
  const bar = app.page.getByRole('region', { name: 'Review' });
  return {
    ...app,
    project,
    bar,
    async asked(name: string, time: number, left: string) {
      await expect.poll(() => bar.getAttribute('data-item')).toBe(`${await project.idOf(name)} ${time}`);
      await app.window.shown(name);
      await bar.getByText(left).waitFor();
    },
    states: async (name: string) => (await app.marks(name, 'phones')).slice(1).map(({ time, state }) => [time, state]),
  };
}

it('accepts, moves and removes the boundary in question, wherever the cursor is', async () => {
  const { window, bar, asked, states } = await reviewing({
    a: [
      [0.9, 'a', 0.95],
      [1, 'b', 0.1],
      [1.1, ''],
      [2, '', 0.2],
      [2.1, ''],
      [3, '', 0.3],
      [3.1, ''],
    ],
  });
  await asked('a', 1, '3 doubtful of 4 left');
  await window.click(0.9, 'phones');
  await window.press('Enter');
  await asked('a', 2, '2 doubtful of 3 left');
  await window.click(2.1, 'phones');
  await window.press('ArrowRight');
  await window.click(2.1, 'phones');
  await window.press('Enter');
  await asked('a', 3, '1 doubtful of 2 left');
  await window.drag(3, 2.9, 'phones');
  await window.click(3.1, 'phones');
  await window.press('Delete');
  await asked('a', 0.9, '1 left');
  expect(await states('a')).toEqual([
    [0.9, 'proposed'],
    [1, 'accepted'],
    [1.1, 'manual'],
    [2.001, 'manual'],
    [2.1, 'manual'],
    [3.1, 'manual'],
  ]);

  await window.press('ArrowUp');
  await bar.getByText('Nothing is left to judge here').waitFor();
  await window.press('Enter');
  await asked('a', 0.9, '1 left');
  expect(await states('a')).toHaveLength(6);
});

it('stops in another recording, where keys and clicks are the editor’s, and can be resumed', async () => {
  const { window, page, bar, asked, states } = await reviewing({
    a: [
      [1, '', 0.1],
      [2, '', 0.2],
    ],
    b: [
      [1, 'x'],
      [2, ''],
    ],
  });
  await asked('a', 1, '2 left');
  await window.press('ArrowDown');
  await asked('a', 2, '1 left');
  await window.press('Control+ArrowDown');
  await window.shown('b');
  await window.click(1, 'phones');
  await window.press('ArrowRight');
  await window.click(1.5);
  expect([await states('b'), await bar.count()]).toEqual([
    [
      [1, 'manual'],
      [2, 'manual'],
    ],
    0,
  ]);
  await page.getByRole('button', { name: 'Resume it' }).click();
  await asked('a', 2, '1 left');
});

it('follows the project: a recording marked as done, the rest accepted, and another window’s work', async () => {
  const { window, page, project, asked, states } = await reviewing({
    a: [
      [1, '', 0.1],
      [2, '', 0.2],
      [3, '', 0.95],
    ],
    b: [
      [1, '', 0.6],
      [2, '', 0.96],
    ],
    c: [
      [1, '', 0.3],
      [2, '', 0.97],
    ],
  });
  await asked('a', 1, '4 doubtful of 7 left');
  await window.press('Alt+Shift+Enter');
  await asked('c', 1, '2 doubtful of 4 left');

  await window.button('The rest…').click();
  await page.getByText(/accepts 2 boundaries.* 2 places will be left/).waitFor();
  await page.getByRole('dialog').getByRole('button', { name: 'Accept' }).click();
  await window.notice('Accepted 2 boundaries');
  await asked('c', 1, '2 doubtful of 2 left');
  await window.press('Control+z');
  await asked('c', 1, '2 doubtful of 4 left');

  await project.job('acceptAbove', { scope: await project.idOf('b'), least: 0 });
  await asked('c', 1, '1 doubtful of 2 left');
  await window.press('Enter');
  await asked('c', 2, '1 left');
  expect((await states('a')).map(([, state]) => state)).toEqual(['proposed', 'proposed', 'proposed']);
});

it('adds a missing boundary where it was placed, and does not ask about it again', async () => {
  const at = scratch();
  writeRecording(at('corpus'), 'a', { signal: PLANTED.signal });
  const { window, page, server, marks } = await start({ home: at('home'), path: at('corpus') });
  await window.notice('Added');
  const project = await openProject(server.call, at('corpus'));
  await project.job('propose', SPECTRAL);
  const strengths = (await marks('a', 'phones')).slice(1).map(({ confidence }) => confidence);
  await page.locator('.tier-name', { hasText: 'phones' }).click();
  // The window hears of the next jobs only after the queue has told it of their results.
  const told = page.waitForResponse('**/corpus/queue').then(() => window.frame());
  await page.route('**/state', (route) => told.then(() => route.continue()));
  await project.job('propose', { ...SPECTRAL, threshold: strengths.sort().at(-3) });
  await project.job('acceptAbove', { scope: null, least: 0 });
  const queue = () => project.call('/corpus/queue', { scope: null, query: null, skip: 0 });
  const misses = await queue();

  await window.press('F9');
  const bar = page.getByRole('region', { name: 'Review' });
  await bar.getByText('Is one missing here?').waitFor();
  const time = Number((await bar.getAttribute('data-item')).split(' ')[1]);
  await window.click(time + 0.03);
  await window.click(time - 0.03, 'phones');
  await window.press('Enter');
  await expect
    .poll(async () => (await marks('a', 'phones')).slice(1).filter(({ state }) => state === 'manual'))
    .toMatchObject([{ time: expect.closeTo(time + 0.03, 2) }]);
  expect(await queue()).toEqual(misses.filter((miss) => miss.time !== time));
});
