import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { hasElectron, startDesktop } from '../support/electron.ts';
import { hasSmall, shareModels } from '../support/models.ts';
import { oneSentence } from '../support/one-sentence.ts';

shareModels();

it.skipIf(!hasElectron || !hasSmall)('aligns with accurate boundaries, chosen in the panel', async () => {
  const at = await oneSentence();
  const { window, page } = await startDesktop({ home: at('home'), args: [at('corpus')] });
  await window.shown('said');
  await page.getByRole('tab', { name: 'Model' }).click();
  await page.getByRole('checkbox', { name: 'Accurate boundaries' }).click();
  await window.notice('New proposals will be the accurate ones');
  await window.press('Control+Shift+l');
  await window.notice('Aligned 1 recording');
  expect(readdirSync(at('home/guides'))).toHaveLength(1);
});
