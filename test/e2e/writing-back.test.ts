import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { elanDocument, lineChanges, mediaDescriptor } from '../support/elan.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';

const start = appStarter();

it('aligns a FLEx text, and exports the words and phones into its own ELAN file', async () => {
  const at = scratch();
  const text = 'my sister found a shell';
  const { signal } = await speak(text);
  const under = { type: 'Symbolic_Association', attributes: 'PARENT_REF="A_phrase-segnum-en"' } as const;
  const theirs = elanDocument(
    { s1: 0, s2: Math.floor((1000 * signal.samples.length) / signal.sampleRate) - 100 },
    [
      { name: 'A_phrase-segnum-en', items: [['a1', '1', ['s1', 's2']]] },
      { name: 'A_phrase-txt-en', ...under, items: [['a2', text, 'a1']] },
      { name: 'A_phrase-gls-de', ...under, items: [['a3', 'Meine Schwester fand eine Muschel.', 'a1']] },
    ],
    { header: mediaDescriptor('a.mp4', 4000) + mediaDescriptor('a.wav', 100) },
  );
  writeRecording(at('corpus'), 'a', { signal });
  writeFileSync(at('corpus/a.eaf'), theirs);
  const { window, page } = await start({ home: at('home'), path: at('corpus') });
  await window.shown('a');
  await window.button('Align').click();
  await window.button('Align this recording').click();
  await window.notice('Aligned');
  await window.press('Control+s');
  await page.getByLabel('Format').selectOption('eaf');
  await window.button('Export').last().click();
  await page.getByRole('dialog', { name: 'Replace 1 file?' }).waitFor();
  await window.button('Replace').click();
  await window.notice('Exported 1 file');

  const [removed, added] = lineChanges(theirs, readFileSync(at('corpus/a.eaf'), 'utf8'));
  expect(removed).toEqual([]);
  expect(added.join()).toMatch(
    /PARENT_REF="A_phrase-segnum-en" PARTICIPANT="A" TIER_ID="words".*>sister<.*TIER_ID="phones"/,
  );
  const [copy] = readdirSync(at('corpus')).filter((name) => name.endsWith('.bak'));
  expect(readFileSync(at(`corpus/${copy}`), 'utf8')).toBe(theirs);
}, 120_000);
