import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { hasSmall, shareModels } from '../support/models.ts';
import { oneSentence } from '../support/one-sentence.ts';

shareModels();
const start = appStarter();

it.skipIf(!hasSmall)('offers accurate boundaries once, and refreshes the proposals with them', async () => {
  const at = await oneSentence();
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') });
  const times = async () => (await marks('said', 'phones')).map(({ time }) => time);
  await window.shown('said');
  await window.press('Control+Shift+l');
  await window.notice('Aligned 1 recording');
  const usual = await times();
  await window.button('Use accurate boundaries').click();
  await window.button('Refresh the open ones').click();
  await window.notice('Refreshed the proposals of 1 recording');
  expect(await times()).not.toEqual(usual);
  expect(await window.button('Use accurate boundaries').count()).toBe(0);
  await page.getByRole('tab', { name: 'Model' }).click();
  expect(await page.getByRole('checkbox', { name: 'Accurate boundaries' }).isChecked()).toBe(true);
});
