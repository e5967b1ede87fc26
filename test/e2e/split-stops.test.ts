import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';

const start = appStarter();

it('splits the stops of this recording or of all by a key, and takes that back', async () => {
  const at = scratch();
  const text = 'we see a tall pony';
  const { signal } = await speak(text);
  for (const name of ['one', 'two']) writeRecording(at('corpus'), name, { signal, text });
  const { window, marks } = await start({ home: at('home'), path: at('corpus') });
  const phones = async (name: string) => (await marks(name, 'phones')).map((mark) => mark.text).join(' ');
  await window.shown('one');
  await window.press('Control+Shift+b');
  await window.notice('align first');
  await window.press('Control+Shift+l');
  await window.notice('Aligned 2 recordings');
  const broad = await phones('one');

  await window.press('Control+Shift+b');
  await window.notice('Split 2 stops into closure and release');
  expect([await phones('one'), await phones('two')]).toEqual([broad.replace(/[tp]/g, '$&̚ $&'), broad]);
  await window.press('Control+z');
  await expect.poll(() => phones('one')).toBe(broad);
  await window.press('Control+Shift+h');
  await window.notice('Split 4 stops');
  expect(await phones('two')).toMatch(/t̚ t .* p̚ p /);
});
