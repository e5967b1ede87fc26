import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';

const start = appStarter();

it('opens the manual in a browser too, and leaves the browser its own zoom', async () => {
  const at = smallCorpus();
  const { window, page } = await start({ home: at('home') });
  await window.button('Open a folder').waitFor();
  const [manual] = await Promise.all([page.context().waitForEvent('page'), window.press('Shift+F1')]);
  expect(await manual.getByRole('heading', { level: 1 }).innerText()).toBe('Guide');
  const isLeft = await page.evaluate(() =>
    document.body.dispatchEvent(
      new KeyboardEvent('keydown', { key: '=', ctrlKey: true, bubbles: true, cancelable: true }),
    ),
  );
  expect(isLeft).toBe(true);
});
