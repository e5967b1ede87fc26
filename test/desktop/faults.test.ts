import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { smallCorpus } from '../support/corpus.ts';
import { hasNativeKeys, startDesktop } from '../support/electron.ts';
import { answerBox, choose, titlesOf, watchBoxes } from '../support/native.ts';

async function opened(prepare?: (at: ReturnType<typeof smallCorpus>) => void) {
  const at = smallCorpus();
  prepare?.(at);
  const desktop = await startDesktop({ home: at('home'), args: [at('corpus')] });
  await desktop.window.notice('Added');
  await desktop.window.shown('bare');
  const log = () => readFileSync(at('home/juncture.log'), 'utf8');
  return { ...desktop, at, log, boxes: await watchBoxes(desktop.app) };
}

describe.skipIf(!hasNativeKeys)('the desktop app', () => {
  it('starts a page again that has died in any way, and asks when that keeps happening', async () => {
    const { app, screen, log, boxes } = await opened();
    const kill = (signal: string) =>
      app.evaluate(({ BrowserWindow }, signal) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        const loaded = new Promise((done) => webContents.once('did-finish-load', () => done(true)));
        globalThis.loaded = loaded;
        if (signal === 'crash') webContents.forcefullyCrashRenderer();
        else process.kill(webContents.getOSProcessId(), signal);
      }, signal);
    // Playwright does not follow a page past its death.
    const text = () =>
      app.evaluate(async ({ BrowserWindow }) => {
        await globalThis.loaded;
        return BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText');
      });
    for (const way of ['crash', 'SIGKILL']) {
      await kill(way);
      await expect.poll(text).toMatch(/bare[\s\S]*This window stopped, and was started again/);
    }
    expect(await boxes()).toEqual([]);
    await kill('SIGKILL');
    await expect.poll(boxes).toEqual([expect.stringContaining('This window keeps stopping')]);
    expect(log().match(/The window stopped: /g)).toHaveLength(3);
    await answerBox(screen, 'Right', 'Return');
    await expect.poll(() => titlesOf(app)).toEqual(['Juncture']);
  });

  it('asks before a running job is dropped, by closing the project or the window, or by quitting', async () => {
    const { app, window, page, screen, boxes, exited, at } = await opened((at) => {
      for (let i = 0; i < 20; i++) copyFileSync(at('corpus/bare.wav'), at(`corpus/copy-${i}.wav`));
    });
    // The job's turn from one recording to the next never comes, until it is stopped.
    await app.evaluate(({ app }) => {
      const { setImmediate } = globalThis;
      const held = [];
      globalThis.setImmediate = (next, ...rest) =>
        /workOn/.test(new Error().stack) ? held.push(next) : setImmediate(next, ...rest);
      app.once('will-quit', () => {
        globalThis.setImmediate = setImmediate;
        for (const next of held) setImmediate(next);
      });
    });
    await window.button('Propose boundaries').first().click();
    await window.button('All recordings').click();
    await window.button('Cancel: Proposing boundaries').waitFor();
    for (const keys of ['alt+shift+w', 'ctrl+w', 'ctrl+q']) {
      await screen.xdotool('key', keys);
      await answerBox(screen, 'Escape');
    }
    expect(await boxes()).toEqual(
      ['close', 'close', 'quit'].map((action) =>
        expect.stringMatching(`Proposing boundaries: \\d+% done[^]*you ${action} now`),
      ),
    );
    expect(await page.getByRole('button', { name: 'Cancel: Proposing boundaries' }).count()).toBe(1);
    await screen.xdotool('key', 'ctrl+q');
    await answerBox(screen, 'Right', 'Return');
    expect([await exited, existsSync(at('corpus/corpus.juncture-wal'))]).toEqual([0, false]);
  });

  it('logs errors, says them in plain words, and shows the log', async () => {
    const { app, window, page, screen, log, boxes } = await opened();
    await page.evaluate('void setTimeout(() => { throw new Error("in the page") })');
    await window.notice('in the page');
    await app.evaluate(() => void Promise.reject(new Error('in a promise')));
    await answerBox(screen, 'Escape');
    await app.evaluate(() => void setTimeout(() => process.getBuiltinModule('fs').readFileSync('/no/such.wav')));
    const [shown] = await Promise.all([app.waitForEvent('window'), answerBox(screen, 'Right', 'Return')]);
    expect((await boxes())[1]).toContain('/no/such.wav: there is no such file or folder.');
    expect(log()).toMatch(/Started: Juncture[\s\S]*in the page\n +at [\s\S]*in a promise[\s\S]*ENOENT/);
    expect(await shown.locator('pre').innerText()).toContain(log().trim());
    await page.evaluate('juncture.log("later")');
    await choose(app, 'Help', 'Show log');
    await shown.getByText('Window: later').waitFor();
  });

  it.each(['saved after all', 'kept', 'lost'])('waits for edits that cannot be saved, which are %s', async (fate) => {
    const { window, page, screen, boxes, exited } = await opened();
    await page.evaluate(() => {
      const { fetch } = globalThis;
      globalThis.reconnect = () => Object.assign(globalThis, { fetch });
      globalThis.fetch = (url, init) => (String(url).endsWith('/edit') ? Promise.reject() : fetch(url, init));
    });
    await window.button('Add an empty tier').click();
    await window.answer('notes');
    await screen.xdotool('key', 'ctrl+w');
    await expect.poll(boxes).toEqual([expect.stringContaining('not saved yet')]);
    if (fate === 'saved after all') await page.evaluate('void reconnect()');
    else await answerBox(screen, ...(fate === 'lost' ? ['Right', 'Return'] : ['Escape']));
    if (fate !== 'kept') return expect(await exited).toBe(0);
    await page.evaluate('void reconnect()');
    await window.saved();
    expect(page.isClosed()).toBe(false);
  });
});
