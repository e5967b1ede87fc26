import { expect, it } from 'vitest';
import { smallCorpus } from '../support/corpus.ts';
import { hasElectron, startDesktop } from '../support/electron.ts';

it.skipIf(!hasElectron)('opens a folder and proposes boundaries under Electron itself', async () => {
  const at = smallCorpus();
  const { app, window } = await startDesktop({ home: at('home'), args: [at('corpus')] });
  await window.shown('bare');
  await window.press('F7');
  expect(await window.notice('Proposed')).toMatch(/Proposed \d+ boundaries/);
  expect(await window.page.evaluate('[location.origin, typeof require, typeof juncture.pick]')).toEqual([
    'app://juncture',
    'undefined',
    'function',
  ]);
  expect(await app.evaluate(({ Menu }) => Menu.getApplicationMenu().items.map(({ label }) => label))).toContain(
    'Boundary',
  );
});
