import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';

const start = appStarter();

async function opened() {
  const at = smallCorpus();
  const app = await start({ home: at('home'), path: at('corpus') });
  const { window, page } = app;
  await window.notice('Added');
  await window.shown('bare');
  const jobs: string[] = [];
  page.on('request', (request) => request.url().endsWith('/jobs/start') && jobs.push(request.postDataJSON().name));
  return {
    ...app,
    jobs,
    /** A double click whose second click comes only after `between`, as it does when the work is quick. */
    async doubleClick(target, between: () => Promise<unknown> = async () => undefined) {
      await target.hover();
      for (const clickCount of [1, 2]) {
        await page.mouse.down({ clickCount });
        await page.mouse.up({ clickCount });
        if (clickCount === 1) await between();
      }
      await window.frame();
    },
    async hold(key: string, between: () => Promise<unknown>) {
      await page.keyboard.down(key);
      await between();
      await page.keyboard.down(key);
      await page.keyboard.up(key);
    },
  };
}

it('replaces once for a double click, and takes that back with Ctrl+Z from the field', async () => {
  const { window, page, marks, jobs, doubleClick } = await opened();
  const vowel = async () => (await marks('sub/labelled', 'phones'))[4].text;
  await window.press('Control+Shift+f');
  await page.getByLabel('How to match').selectOption('contains');
  await page.getByLabel('Label', { exact: true }).fill('æ');
  await page.getByLabel('Replace', { exact: true }).check();
  const field = page.getByLabel('Replace with');
  await field.fill('æː');
  await page.getByText('æ → æː').waitFor();
  await doubleClick(window.button('Replace all'), () => page.getByText('æː → æːː').waitFor());
  expect([await vowel(), jobs]).toEqual(['æː', ['replace']]);

  await window.press('Control+z');
  await expect.poll(vowel).toBe('æ');
  await window.press('Control+y');
  await expect.poll(vowel).toBe('æː');
  await doubleClick(page.getByRole('button', { name: 'Zoom in' }));
  await field.pressSequentially('x');
  await window.press('Control+z');
  expect([await field.inputValue(), await vowel()]).toEqual([expect.not.stringContaining('x'), 'æː']);
});

it('starts one job for a key that is pressed again while it runs', async () => {
  const { window, page, jobs } = await opened();
  const slow = Promise.withResolvers<void>();
  await page.route(/\/jobs\/wait$/, (route) => slow.promise.then(() => route.continue()));
  await window.press('F7', 'F7');
  await window.saved();
  slow.resolve();
  await window.notice('Proposed');
  expect(jobs).toEqual(['propose']);
  await window.press('F7');
  await expect.poll(() => jobs).toEqual(['propose', 'propose']);
});

it('gives one verdict for a double click or a held key, while zooming and nudging repeat', async () => {
  const { window, page, marks, doubleClick, hold } = await opened();
  const checked = async () => (await marks('bare', 'phones')).slice(1).filter(({ state }) => state !== 'proposed');
  await window.press('F7');
  await window.notice('Proposed');
  await window.press('F9');
  const bar = page.getByRole('region', { name: 'Review' });
  const next = (item: string) => () => expect.poll(() => bar.getAttribute('data-item')).not.toBe(item);
  await doubleClick(bar.getByRole('button', { name: /^(Accept|Add)/ }), next(await bar.getAttribute('data-item')));
  expect(await checked()).toHaveLength(1);
  await hold('Enter', next(await bar.getAttribute('data-item')));
  expect(await checked()).toHaveLength(2);

  const [time] = await window.reading('cursor');
  await hold('ArrowRight', () => window.frame());
  expect(await window.reading('cursor')).toEqual([expect.closeTo(time + 0.002, 4)]);
  const length = async () => window.view().then(({ start, end }) => end - start);
  const before = await length();
  await doubleClick(page.getByRole('button', { name: 'Zoom in' }));
  expect(await length()).toBeCloseTo(before / 4, 6);
});

it('lets the second click of a double click do nothing to what has taken the button’s place', async () => {
  const { window, page, stored, doubleClick } = await opened();
  await window.press('F7');
  const notice = page.locator('.notice');
  await doubleClick(notice.getByRole('button', { name: 'Undo' }), () => notice.getByText('Undone').waitFor());
  expect((await stored('bare')).grid.tiers).toEqual([]);
  await notice.getByRole('button', { name: 'Redo' }).waitFor();

  await window.button('Export').dblclick();
  await window.frame();
  expect(await page.getByRole('dialog').count()).toBe(1);
});
