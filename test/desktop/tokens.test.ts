import { expect, it } from 'vitest';
import { hasElectron, startDesktop } from '../support/electron.ts';
import { oneSentence } from '../support/one-sentence.ts';
import { sheetOf } from '../support/tokens.ts';

it.skipIf(!hasElectron)('accepts a page of the review’s boundaries, and undoes that among the tokens', async () => {
  const at = await oneSentence();
  const { window } = await startDesktop({ home: at('home'), args: [at('corpus')] });
  const sheet = sheetOf(window);
  const isFirst = (state: string) => expect.poll(() => sheet.tile(0).getAttribute('data-state')).toBe(state);
  await window.shown('said');
  await window.press('Control+Shift+l');
  await window.notice('Aligned 1 recording');
  await window.press('Alt+Shift+F9');
  await sheet.shown(/^1–\d+ of \d+ open boundaries/);
  await window.press('Enter', 'Home');
  await isFirst('checked');
  await window.press('Control+z');
  await isFirst('open');
});
