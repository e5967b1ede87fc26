import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';
import { launch } from '../support/server.ts';

const start = appStarter();
const isLinux = process.platform === 'linux';

async function labelled(more = {}, at = smallCorpus()) {
  const app = await start({ home: at('home'), path: at('corpus/sub'), ...more });
  await app.window.shown('labelled');
  return { ...app, at, labels: async () => (await app.marks('labelled', 'phones')).map(({ text }) => text) };
}

it.skipIf(!isLinux)('shows a disk that takes no more at once, and saves the edit when it does again', async () => {
  const { window, page, server, labels } = await labelled();
  const limit = (bytes: string) => execFileSync('prlimit', ['--pid', String(server.child.pid), `--fsize=${bytes}:`]);
  await window.click(0.5, 'phones');
  limit('1');
  await page.keyboard.type('ː');
  await page
    .getByRole('alert')
    .filter({ hasText: /last edit is not saved.*disk/ })
    .waitFor();
  expect(await page.locator('.save-state').innerText()).toBe('Not saved');
  limit('unlimited');
  expect((await labels())[2]).toBe('iː');
});

it('shows a lost connection, and saves the edit once Juncture is back', async () => {
  const { window, page, server, at } = await labelled();
  await window.click(0.4, 'phones');
  await window.saved();
  await server.stop('SIGKILL');
  await window.press('Shift+ArrowRight');
  await page
    .getByRole('alert')
    .filter({ hasText: /not saved. The connection to Juncture is lost/ })
    .waitFor();
  await window.press('Shift+ArrowRight');
  await window.notice('Editing is paused');

  const again = await launch({ home: at('home'), port: Number(new URL(server.url).port) });
  onTestFinished(() => again.stop());
  await page.evaluate((url) => location.assign(url), again.url);
  await window.saved();
  const { key } = await again.call('/open', { path: at('corpus/sub') });
  expect((await again.call(`/projects/${key}/recordings/1`)).grid.tiers[1].marks[2].time).toBe(0.41);
});

it.skipIf(!isLinux)(
  'keeps the project of a read-only folder elsewhere, and says why an export there fails',
  async () => {
    const at = smallCorpus();
    chmodSync(at('corpus/sub'), 0o555);
    onTestFinished(() => chmodSync(at('corpus/sub'), 0o755));
    // Root may write anywhere, unless it gives that power up.
    const wrapper =
      process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : [];
    const { window, page, labels } = await labelled({ wrapper }, at);
    await window.notice('The folder is read-only');
    await window.click(0.5, 'phones');
    await page.keyboard.type('ː');
    expect((await labels())[2]).toBe('iː');
    await window.press('Control+s');
    await window.button('Export').last().click();
    await window.button('Replace').click();
    expect(await window.notice('1 file failed')).toContain('permission was denied');
    expect(readdirSync(at('corpus/sub'))).toHaveLength(3);
  },
);

it('shows a crashed worker, and goes on', async () => {
  const at = smallCorpus();
  const preload = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module'; import { isMainThread } from 'node:worker_threads';
    const { readFileSync } = fs;
    fs.readFileSync = (path, ...rest) => {
      if (!isMainThread && String(path).endsWith('bundled.model') && fs.existsSync(${JSON.stringify(at('crash'))})) process.exit(9);
      return readFileSync(path, ...rest);
    };
    syncBuiltinESMExports();`;
  writeFileSync(at('crash'), '');
  const { window } = await start({
    home: at('home'),
    path: at('corpus'),
    node: ['--import', `data:text/javascript,${encodeURIComponent(preload)}`],
  });
  await window.shown('bare');
  await window.press('F7');
  expect(await window.notice('1 file failed')).toMatch(/bare: The background worker stopped/);
  rmSync(at('crash'));
  await window.press('F7');
  await window.notice('Proposed');
});

it('keeps two windows in step, and refuses the edit that would overwrite the other', async () => {
  const { window, page, at, labels } = await labelled();
  const other = await start({ home: at('home'), path: at('corpus/sub') });
  await other.window.shown('labelled');
  let isCutOff = true;
  await other.page.route('**/state', (route) => (isCutOff ? route.abort() : route.continue()));
  await window.click(0.5, 'phones');
  await page.keyboard.type('1');
  await window.saved();
  await other.window.click(0.5, 'phones');
  await other.page.keyboard.type('2');
  await other.window.press('Escape');
  await other.window.notice(/Not saved.*changed in another window/);
  isCutOff = false;
  await expect.poll(() => other.page.locator('.selected-facts .ipa').innerText()).toBe('i1');
  expect((await labels())[2]).toBe('i1');
});

it('relinks missing audio, and restores a damaged project from a backup', async () => {
  const { window, page, at, labels } = await labelled();
  await window.click(0.5, 'phones');
  await page.keyboard.type('ː');
  await window.press('Alt+Shift+w');
  await window.button(/^sub/).waitFor();
  await expect.poll(() => existsSync(at('corpus/sub/sub.juncture-wal'))).toBe(false);
  writeFileSync(at('corpus/sub/sub.juncture'), 'ruined');
  renameSync(at('corpus/sub/labelled.wav'), at('away.wav'));

  await window.button(/^sub/).click();
  await window.button('Show backups').click();
  await page.getByRole('listbox', { name: 'Backups' }).getByRole('option').first().click();
  await window.button('Restore').click();
  await window.button('Find the file…').click();
  await window.pick(at('away.wav'));
  await window.notice('now uses away.wav');
  await window.drawn();
  expect((await labels())[2]).toBe('iː');
  await expect.poll(() => page.getByRole('alert').count()).toBe(0);
});

it('keeps the notice of a relink when the folder’s reading ends later, and withdraws a warning that it has mended', async () => {
  const { window, page, at } = await labelled();
  await window.notice('Added 1 recording');
  renameSync(at('corpus/sub/labelled.wav'), at('away.wav'));
  const relinked = Promise.withResolvers<void>();
  await page.route('**/jobs/wait', (route) => relinked.promise.then(() => route.continue()), { times: 1 });
  await page.reload();
  await page.getByText('Reading the folder').waitFor();
  await page.getByText('Reading the folder').waitFor({ state: 'detached' });
  await window.button('Find the file…').click();
  await window.pick(at('away.wav'));
  await page.getByText('now uses away.wav').waitFor();
  const answered = page.waitForResponse('**/jobs/wait');
  relinked.resolve();
  await answered;
  await page.waitForResponse('**/state');
  await window.frame();
  expect(await page.locator('.notice').allInnerTexts()).toEqual([expect.stringContaining('now uses away.wav')]);

  renameSync(at('away.wav'), at('further.wav'));
  await window.press('Alt+Shift+r');
  await page.locator('.notice', { hasText: 'is missing' }).waitFor();
  await window.button('Find the file…').click();
  await window.pick(at('further.wav'));
  await window.notice('now uses further.wav');
  expect(await page.locator('.notice').count()).toBe(0);
});
