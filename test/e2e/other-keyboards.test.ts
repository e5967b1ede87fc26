// Key events as Chromium makes them on other keyboards.
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';

const start = appStarter();

it('takes the keys of other layouts', async () => {
  const at = smallCorpus();
  const { window, page } = await start({ home: at('home'), path: at('corpus/sub/labelled.wav') });
  await window.shown('labelled');
  await window.click(0.65, 'phones');

  const session = await page.context().newCDPSession(page);
  const [ALT, CTRL, SHIFT] = [1, 2, 8];
  const press = (key: string, code: string, windowsVirtualKeyCode: number, modifiers: number) =>
    session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, code, windowsVirtualKeyCode, modifiers });
  const sheet = page.getByRole('dialog', { name: /shortcuts/i });
  // Ctrl+/ in German, French and Dvorak.
  for (const chord of [
    ['/', 'Digit7', 55, CTRL + SHIFT],
    ['/', 'Period', 191, CTRL + SHIFT],
    ['/', 'BracketLeft', 191, CTRL],
  ] as const) {
    await press(...chord);
    await sheet.waitFor();
    await window.press('Escape');
    await sheet.waitFor({ state: 'detached' });
  }
  // Alt+Shift+, in German.
  const overview = page.locator('.overview');
  await overview.waitFor();
  await press(';', 'Comma', 188, ALT + SHIFT);
  await expect.poll(() => overview.count()).toBe(0);
});
