import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { encodeWav } from '../../core/audio/wav-writer.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { chooseRecogniser } from '../../main/models/store.ts';
import { labelsOf, tierOf } from '../support/alignment.ts';
import { hasElectron, startDesktop } from '../support/electron.ts';
import { hasTiny, shareModels, TINY } from '../support/models.ts';
import { sceneOf, untranscribed } from '../support/scenes.ts';
import { scratch } from '../support/scratch.ts';
import { hasShared, readSignal, speechSet } from '../support/shared.ts';
import { wordErrorRate } from '../support/word-errors.ts';

shareModels();

async function openSentences(count: number) {
  const at = scratch();
  const sentences = speechSet('english', 'train').slice(12, 12 + count);
  const parts = [];
  for (const { audioPath } of sentences)
    parts.push(untranscribed((await readSignal(audioPath)).samples), untranscribed(new Float32Array(12_000)));
  mkdirSync(at('corpus'));
  writeFileSync(at('corpus/talk.wav'), encodeWav(sceneOf(parts).signal));
  await chooseRecogniser(TINY, at('home'));
  const desktop = await startDesktop({ home: at('home'), args: [at('corpus')] });
  await desktop.window.shown('talk');
  const draft = async () => {
    await desktop.window.press('Control+Shift+r');
    await desktop.window.button('This recording').click();
  };
  return { ...desktop, at, draft, said: sentences.map(({ transcript }) => transcript).join(' ') };
}

it.skipIf(!hasElectron || !hasTiny || !hasShared)(
  'drafts a recording, which is then gone through by keyboard',
  async () => {
    const { window, page, at, draft, said } = await openSentences(12);
    await draft();
    expect(await window.notice('Drafted')).toContain('Found American English');
    const field = page.getByLabel('What is said');
    const selected = () => field.evaluate((each) => each.value.slice(each.selectionStart, each.selectionEnd));
    const progress = page.locator('.corpus-progress');
    expect(await progress.innerText()).toMatch(/^0 of (\d+) utterances typed and aligned, \1 drafts/);

    await window.press('Control+e');
    const first = await field.inputValue();
    await window.press('Enter');
    await expect.poll(() => progress.innerText()).toMatch(/^1 of/);
    do await window.press('Alt+w');
    while ((await selected()) === '');
    expect(await page.locator('.marks .doubtful-word').allTextContents()).toContain(await selected());
    await page.keyboard.type('zebra');
    const corrected = await field.inputValue();
    await window.press('Enter');
    await expect.poll(() => progress.innerText()).toMatch(/^2 of/);

    await window.press('Escape', 'Control+s');
    await page.getByRole('dialog').waitFor();
    await window.press('Enter');
    await window.notice('Exported');
    const exported = readAnnotation(readFileSync(at('corpus/talk.TextGrid')), 'talk');
    const utterances = labelsOf(tierOf(exported, 'utterances'));
    expect(wordErrorRate([[said, utterances.join(' ')]])).toBeLessThan(0.3);
    expect(labelsOf(tierOf(exported, 'words'))).toContain('zebra');
    const marked = exported.annotation.tiers.find(({ name }) => name === 'draft').items.map(({ text }) => text);
    expect(utterances.filter((text) => !marked.includes(`draft: ${text}`))).toEqual([first, corrected]);
  },
);

it.skipIf(!hasElectron || !hasTiny || !hasShared)(
  'lives on when the large model’s process dies, and drafts the next time',
  async () => {
    const { app, window, draft } = await openSentences(24);
    await draft();
    const holder = () =>
      app.evaluate(({ app }) => app.getAppMetrics().find(({ name }) => name?.includes('large model'))?.pid);
    await expect.poll(holder, { interval: 20 }).toBeDefined();
    process.kill(await holder(), 'SIGKILL');
    await window.notice('1 file failed');
    await draft();
    await window.notice('Drafted');
  },
);
