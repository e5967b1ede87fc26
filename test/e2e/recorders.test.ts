import { rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter, heardAfter, listen } from '../support/app.ts';
import { inProcess, smallCorpus } from '../support/corpus.ts';
import { dialogue, writeChannels } from '../support/dialogue.ts';
import { scratch } from '../support/scratch.ts';

const start = appStarter();

it('shows a project that another machine has as read-only, until that one lets go', async () => {
  const at = smallCorpus();
  const earlier = inProcess(at('home'));
  await earlier.call('/close', await earlier.open(at('corpus/sub')));
  const claim = at('corpus/sub/.sub.juncture-open-0123456789ab');
  writeFileSync(claim, JSON.stringify({ host: 'lab-3', start: 1, pid: 1, folder: '7 7', isOnShare: true }));
  const { window, page, marks } = await start({ home: at('home'), path: at('corpus/sub') }, { script: listen });
  await window.shown('labelled');
  const banner = page.locator('.banner', { hasText: 'it is open on lab-3' });
  await banner.waitFor();
  await window.click(0.5, 'phones');
  expect((await heardAfter(window, () => window.press('Tab'))).length).toBeGreaterThan(0);
  await window.click(0.4, 'phones');
  await window.press('Shift+ArrowRight');
  await window.notice('read-only here');
  expect(await page.locator('.save-state').innerText()).toBe('Read-only');

  rmSync(claim);
  await banner.waitFor({ state: 'detached' });
  await window.press('Shift+ArrowRight');
  expect((await marks('labelled', 'phones'))[2].time).toBe(0.41);
});

it('shows a take as one recording, with each speaker on their track', async () => {
  const { channels, signal, tiers } = await dialogue(
    ['The north wind and the sun.', 'Which of them was stronger?'],
    0.4,
  );
  const rows = Object.entries(tiers).flatMap(([name, items]) =>
    items.map(({ start, end, text }) => [name, start, end, text].join('\t')),
  );
  const at = scratch({ 'day/take.tsv': ['tier\tstart\tend\ttext', ...rows].join('\n') });
  for (const [i, samples] of channels.entries())
    writeChannels(at(`day/take_Tr${i + 1}.WAV`), [samples], signal.sampleRate);
  const { window, page, stored } = await start({ home: at('home'), path: at('day/take_Tr2.WAV') });
  await window.shown('take');
  await page.getByText('Its channels are the files take{_Tr1|_Tr2}.WAV').waitFor();
  expect((await stored('take')).grid.tiers.map(({ name, channel }) => [name, channel])).toEqual([
    ['Anna', 0],
    ['Ben', 1],
  ]);
});
