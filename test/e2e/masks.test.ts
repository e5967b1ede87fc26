import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter, heardAfter, listen } from '../support/app.ts';
import { dialogue } from '../support/dialogue.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';

const start = appStarter();

it('finds the listed words, has them confirmed by ear, and exports a masked copy', async () => {
  const at = scratch();
  const talk = await dialogue(['my brother Will found a shell', 'the sun will shine on the moon'], 0.2);
  writeRecording(at('corpus'), 'talk', { signal: talk.signal, tiers: talk.tiers });
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus') });
  await page.evaluate(listen);
  await window.shown('talk');
  await window.press('Control+Shift+d');
  await window.notice('Aligned 1 recording');

  await window.press('Control+Shift+p');
  await page.getByLabel('Words to mask').fill('Will');
  await page.getByText('2 places, 2 not heard').waitFor();
  await page.getByRole('listbox', { name: 'Places to mask' }).focus();
  expect((await heardAfter(window, () => window.press('ArrowDown'))).length).toBeGreaterThan(1600);
  await window.press('Enter');
  await page.getByText('2 places, 1 not heard').waitFor();
  await window.press('Delete');
  await page.getByText('2 places, 0 not heard').waitFor();

  const shine = (await marks('talk', 'Ben - words')).find(({ text }) => text === 'shine');
  await window.click(shine.time + 0.1, 'Ben - words');
  await window.press('Control+Shift+Backspace');
  await page.getByText('3 places, 0 not heard').waitFor();
  await window.press('Control+z');
  await page.getByText('2 places, 0 not heard').waitFor();
  await window.press('Control+y');

  await window.button('Export copies…').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true }).click();
  await window.notice('Wrote 1 copy with 2 masks');
  const text = readFileSync(at('corpus masked/talk.TextGrid'), 'utf8');
  expect(text).toMatch(/\[name 1\].* found a shell/);
  expect(text).toContain('the sun will [masked] on the moon');
});
