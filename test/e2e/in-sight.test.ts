import { expect, it } from 'vitest';
import { newMark, proposedMark } from '../../core/annotation/tier.ts';
import { makeTier } from '../../core/annotation/tier-edits.ts';
import { appStarter, readCanvas } from '../support/app.ts';
import { intervals } from '../support/corpus.ts';
import { scratch } from '../support/scratch.ts';
import { openProject } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { tone } from '../support/synthetic.ts';

const start = appStarter();
const SENTENCE = 'these are the many words of an utterance that is too long for one line';
const LONG_NAME = 'Interviewer Müller - translation';
const PHONES = ['tʃ', 'ɪ', 'm', 'aʊ', 's', 'ə', 'n'];
/** Quick speech: phones of 35 to 95 ms. */
const TIMES = Array.from({ length: 74 }, (_, i) => Number((0.1 + 0.065 * i + 0.015 * (i % 3)).toFixed(3)));

async function opened(tiers, doubtful: Record<string, Record<number, number>>) {
  const at = scratch();
  for (const [i, name] of ['a', 'b'].entries()) writeRecording(at('corpus'), name, { signal: tone(150 + i, 6), tiers });
  const app = await start({ home: at('home'), path: at('corpus') }, { script: readCanvas });
  await app.window.notice('Added');
  const project = await openProject(app.server.call, at('corpus'));
  for (const [name, confidences] of Object.entries(doubtful)) {
    const marks = TIMES.map((time, i) =>
      proposedMark(time, confidences[i] ?? 0.95, 'spectral', i < 73 ? PHONES[i % 7] : ''),
    );
    const tier = {
      id: name.charCodeAt(0),
      name: 'phones',
      kind: 'interval' as const,
      position: 99,
      labeller: null,
      rejected: [],
    };
    await project.edit(await project.idOf(name), makeTier({ ...tier, marks: [newMark(0, 'imported'), ...marks] }));
  }
  await app.page.locator('.tier-name', { hasText: 'phones' }).click();
  await app.window.drawn();
  const canvas = app.page.locator('.stage .drawing');
  const box = (selector: string, hasText?: string) => app.page.locator(selector, { hasText }).first().boundingBox();
  const textsIn = async (tier: string) => {
    await app.window.drawn();
    const [lane, { y }] = [await box('.tier-name', tier), await canvas.boundingBox()];
    const drawn = await app.page.evaluate<any[]>('drawn');
    return drawn.filter((each) => y + each.y > lane.y && y + each.y < lane.y + lane.height).sort((a, b) => a.x - b.x);
  };
  /** How much of the spectrogram's height is painted over at a time. */
  const covered = async (time: number) => {
    await app.window.drawn();
    const [{ x }, area] = [await app.window.spot(time), await box('.stage .spectrum')];
    return canvas.evaluate(
      (element: HTMLCanvasElement, [pageX, top, height]) => {
        const rect = element.getBoundingClientRect();
        const { data } = element
          .getContext('2d')
          .getImageData(Math.round(pageX - rect.x) - 1, top - rect.y + 15, 3, height - 30);
        return data.filter((alpha, i) => i % 4 === 3 && alpha > 0).length / (height - 30);
      },
      [x, area.y, area.height],
    );
  };
  return { ...app, box, textsIn, covered };
}

it('puts labels first, and holds ten tiers together at 900 px', async () => {
  const others = Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`notes ${n}`, intervals(6, '', n / 2, 'x')]));
  const { window, page, box, textsIn, covered } = await opened(
    {
      said: intervals(6, '', 1, SENTENCE, 3, ''),
      gloss: intervals(6, '', 1, 'שלום עולם!', 3, ''),
      [LONG_NAME]: intervals(6, 'x'),
      ...others,
    },
    { a: { 10: 0.3 } },
  );
  const phones = await textsIn('phones');
  expect(phones.map(({ text }) => text).sort()).toEqual(
    TIMES.slice(1)
      .map((_, i) => PHONES[i % 7])
      .sort(),
  );
  const overlap = (a, b) => a !== b && Math.abs(a.y - b.y) < 11 && Math.abs(a.x - b.x) < (a.width + b.width) / 2;
  expect(phones.filter((a) => a.isSqueezed || phones.some((b) => overlap(a, b)))).toEqual([]);
  expect(await covered(TIMES[20])).toBe(0);
  expect(await textsIn('gloss')).toMatchObject([{ text: 'שלום עולם!', direction: 'rtl' }]);
  expect((await box('.stage .spectrum')).height).toBeGreaterThanOrEqual(199);
  const cutNames = () =>
    page
      .locator('.tier-name')
      .evaluateAll(
        (all) =>
          all.filter((each) => each.scrollHeight > each.clientHeight + 1 || each.scrollWidth > each.clientWidth).length,
      );
  expect(await cutNames()).toBe(0);

  // The field for a narrow phone leaves both of its boundaries in sight.
  await window.click((TIMES[20] + TIMES[21]) / 2, 'phones');
  await window.press('Alt+e');
  const field = await box('#editor-input');
  expect(field.y + field.height).toBeLessThanOrEqual((await box('.tier-name', 'phones')).y + 1);
  await window.press('Escape', 'Alt+p');
  await expect
    .poll(async () =>
      (await page.evaluate<any[]>('drawn')).filter(({ colour }) => colour === '#0a58e0').map(({ text }) => text),
    )
    .toEqual(['Hz', '100', '200', '300', '400', '500']);

  // Tiers are hidden and resized by name, in every recording.
  for (const n of [1, 2, 3]) {
    await page.locator('.tier-name', { hasText: `notes ${n}` }).click();
    await window.press('Alt+Shift+-');
  }
  await window.button('Rows').click();
  await page.getByRole('menuitemcheckbox', { name: 'notes 4' }).click();
  await window.choose('Waveform');
  expect(await window.button('Rows').innerText()).toBe('4 hidden');
  const dragEdge = async (name: string, dx: number, dy: number) => {
    const { x, y, width, height } = await page.getByRole('separator', { name }).boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 2 });
    await page.mouse.up();
    await window.drawn();
  };
  const height = (await box('.tier-name', 'said')).height;
  await dragEdge('Height of tier said', 0, -20);
  await window.press('Control+ArrowDown');
  await window.shown('b');
  expect([await page.locator('.tier-name').count(), (await box('.tier-name', 'said')).height]).toEqual([
    5,
    height + 20,
  ]);
  const lines = (await textsIn('said')).sort((a, b) => a.y - b.y).map(({ text }) => text);
  expect([lines.length > 1, lines.join(' ')]).toEqual([true, SENTENCE]);
  expect((await box('.stage .spectrum')).height).toBeGreaterThan(300);

  await dragEdge('Width of the left pane', 30, 0);
  for (const tab of ['Transcribe', 'Search', 'Checks', 'Labellers', 'Recordings']) {
    await window.tab(tab);
    expect((await box('#left-pane')).width).toBe(340);
  }

  await page.setViewportSize({ width: 900, height: 720 });
  await window.press('Alt+Shift+=', 'Alt+Shift+.', 'Alt+m', 'Alt+i', 'F9');
  await page.getByRole('region', { name: 'Review' }).waitFor();
  const overflowing = () =>
    page
      .locator('#root, .top-bar, .status-bar, .tab-row, .toolbar, .banner')
      .evaluateAll((all) =>
        all.filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.className),
      );
  const panes = async () => [await page.locator('#left-pane').count(), await page.locator('#inspector-pane').count()];
  await window.drawn();
  expect([await overflowing(), await panes(), await cutNames()]).toEqual([[], [1, 0], 0]);
  expect((await box('#centre-pane')).width).toBeGreaterThanOrEqual(560);
  await window.press('Control+]');
  await expect.poll(panes).toEqual([0, 1]);
  await window.press('Control+[', 'Control+[');
  await expect.poll(panes).toEqual([0, 0]);
});

it('reviews doubts that lie together in one go, counts down, and leaves the transition in sight', async () => {
  const { window, page, covered, marks } = await opened(
    { words: intervals(6, '', 0.7, 'word', 1.3, '') },
    { a: { 10: 0.5, 13: 0.1, 17: 0.6, 50: 0.4, 51: 0.65 }, b: { 30: 0.2 } },
  );
  const bar = page.getByRole('region', { name: 'Review' });
  const asked = async (name: string, index: number, ...texts: string[]) => {
    await expect.poll(async () => (await bar.getAttribute('data-item')).split(' ')[1]).toBe(String(TIMES[index]));
    await window.shown(name);
    for (const text of texts) await bar.getByText(text).waitFor();
    return window.view();
  };
  await window.press('F9');
  const view = await asked('a', 10, '1 of 3 here', '6 doubtful of 148 left');
  expect(await covered(TIMES[10])).toBe(0);
  await page.getByText('Spectral change').waitFor();
  await window.drag(TIMES[10], TIMES[12]);
  await window.press('Enter');
  expect(await asked('a', 13, '2 of 3 here', '5 doubtful of 147 left')).toEqual(view);
  await window.click(TIMES[13] + 0.01);
  await window.press('Enter');
  await asked('a', 17, '4 doubtful');
  await window.press('ArrowDown');
  await asked('b', 30, '3 doubtful of 145 left');
  await window.press('Enter');
  await asked('a', 50, '1 of 2 here');
  await window.press('Control+Enter');
  await bar.getByText('142 left, none doubtful').waitFor();
  await window.press('Control+z');
  await asked('a', 50, '2 doubtful of 144 left');
  expect((await marks('a', 'phones')).slice(1).filter(({ state }) => state !== 'proposed')).toMatchObject([
    { time: TIMES[10], state: 'accepted' },
    { time: expect.closeTo(TIMES[13] + 0.01, 2), state: 'manual' },
  ]);
});
