import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';
import { ownStore, startHub, toyCheckpoint } from '../support/hub.ts';
import { hasTiny, MODELS_ENV } from '../support/models.ts';
import { HEARD, oneSentence } from '../support/one-sentence.ts';
import { scratch } from '../support/scratch.ts';

const start = appStarter();
const NAME = 'field/whisper-toy';

async function openDialog(path?: string) {
  const hub = await startHub({ [NAME]: toyCheckpoint() });
  const at = ownStore(hub.url);
  const { window, page } = await start({ home: at('home'), path });
  await page.locator(path ? '.recording-name:not(:empty)' : '.start').waitFor();
  await window.press('Control+Shift+F7');
  const dialog = page.getByRole('dialog', { name: 'Models for drafting' });
  const row = (name: string) => dialog.getByRole('listitem').filter({ hasText: name });
  const lookUp = async (name: string) => {
    await dialog.getByRole('textbox').fill(name);
    await window.press('Enter');
  };
  return { hub, at, window, page, dialog, row, lookUp };
}

it('tells of a model before it is downloaded, stops, resumes behind a closed dialog, and removes', async () => {
  const { hub, window, page, dialog, row, lookUp } = await openDialog(smallCorpus()('corpus'));
  expect(await row('whisper-small').innerText()).toMatch(/970 MB · Apache-2.0\s+Drafts transcripts/);
  expect(hub.requests).toEqual([]);
  await lookUp('field/no-such');
  await dialog.getByText('has no such model').waitFor();
  await lookUp(NAME);
  expect(await row(NAME).innerText()).toMatch(/\d+ kB · cc-by-4.0/);
  expect(hub.requests.filter(({ url }) => !url.startsWith('/api'))).toEqual([]);

  const release = hub.holdAt(100_000);
  await window.button(`Download ${NAME}`).click();
  await row(NAME)
    .getByText(/10\d kB of/)
    .waitFor();
  expect((await new AxeBuilder({ page }).include('.modal').analyze()).violations).toEqual([]);
  await window.button(`Stop ${NAME}`).click();
  await window.button(`Resume ${NAME}`).click();
  await window.press('Escape');
  await page
    .locator('.status-bar')
    .getByRole('progressbar', { name: `Getting ${NAME}` })
    .waitFor();
  release();
  await window.notice(`${NAME} is ready`);
  expect(hub.ranges()).toEqual(['all', 'bytes=100000-']);

  await window.press('Control+Shift+F7');
  expect(await row(NAME).getByRole('radio').isChecked()).toBe(true);
  await window.button(`Remove ${NAME}`).click();
  await window.button('Delete it').click();
  await row(NAME).waitFor({ state: 'detached' });
  expect(await row('whisper-small').getByRole('radio').isChecked()).toBe(true);
});

it('takes models from folders with no project open, says why one will not do, and keeps the choice', async () => {
  const { hub, at, window, dialog, row } = await openDialog();
  const take = async (name: string, files: object) => {
    await window.button('From a folder…').click();
    await window.pick(
      scratch(Object.fromEntries(Object.entries(files).map(([file, bytes]) => [`${name}/${file}`, bytes])))(name),
    );
  };
  await take('photos', { 'a.jpg': '' });
  await dialog.getByText('not a Whisper checkpoint').waitFor();
  for (const [value, name] of ['first', 'second'].entries()) {
    await take(name, toyCheckpoint({ value }));
    await row(name).getByText('on this computer').waitFor();
  }
  const chosen = () => JSON.parse(readFileSync(at('home/preferences.json'), 'utf8')).recogniser;
  expect(chosen()).toBe('first');
  await row('second').getByRole('radio').click();
  await expect.poll(chosen).toBe('second');
  expect(hub.requests).toEqual([]);
});

it('leaves the choice alone when a model is got for something other than drafts', async () => {
  const hub = await startHub({ [NAME]: toyCheckpoint() });
  const { server } = await start({ home: ownStore(hub.url)('home') });
  await server.call('/models/get', { name: NAME, isForDrafts: false });
  await expect
    .poll(() => server.call('/models'))
    .toMatchObject({ downloads: [{ state: 'done' }], chosen: 'openai/whisper-small' });
});

it.skipIf(!hasTiny)('offers a model when a draft needs one, and drafts as soon as it is there', async () => {
  const hub = await startHub({});
  const at = await oneSentence();
  rmSync(at('corpus/said.txt'));
  const { window, page } = await start({ home: ownStore(hub.url)('home'), path: at('corpus') });
  await window.shown('said');
  const askForDraft = async () => {
    await window.press('Control+Shift+r');
    await window.button('This recording').click();
    await page.getByText('This needs a model').waitFor();
  };
  await askForDraft();
  await window.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await askForDraft();
  await window.button('From a folder…').click();
  await window.pick(join(MODELS_ENV.JUNCTURE_MODELS, 'openai--whisper-tiny'));
  await page.locator('#left-pane').getByText(HEARD).first().waitFor({ timeout: 120_000 });
  expect(await page.locator('[role=dialog], .notice.error').count()).toBe(0);
  expect(hub.requests).toEqual([]);
});
