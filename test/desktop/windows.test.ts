import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { smallCorpus } from '../support/corpus.ts';
import { ELECTRON, hasNativeKeys, isolated, ROOT, startDesktop, windowOf } from '../support/electron.ts';
import { choose, menuItem, titlesOf } from '../support/native.ts';
import { BIN } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { tone } from '../support/synthetic.ts';

const boundsOf = ({ app }) => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());

describe.skipIf(!hasNativeKeys)('the desktop app', () => {
  it('has a window for each project, and never two', async () => {
    const at = smallCorpus();
    writeRecording(at('other'), 'hum', { signal: tone(200, 1) });
    const { app, window, screen } = await startDesktop({ home: at('home'), args: [at('corpus')] });
    await window.notice('Added 2 recordings');
    const startAgain = async (path: string) => {
      const { args, env } = isolated({ home: at('home'), args: [path], screen });
      expect(await once(spawn(ELECTRON, [ROOT, ...args], { env, stdio: 'ignore' }), 'exit')).toEqual([0, null]);
    };
    const [page] = await Promise.all([app.waitForEvent('window'), startAgain(at('other'))]);
    const other = windowOf(page);
    await other.notice('Added 1 recording');
    await other.shown('hum');
    await other.press('Alt+p', 'Alt+Shift+K');
    await window.page.locator('html[data-theme=dark]').waitFor();
    const pitchIn = async (title: string) => (await menuItem(app, ['View', 'Pitch'], { title })).checked;
    await expect.poll(async () => [await pitchIn('corpus'), await pitchIn('other')]).toEqual([false, true]);

    await startAgain(pathToFileURL(at('corpus/sub/labelled.wav')).href);
    await window.shown('labelled');
    await expect.poll(() => screen.xdotool('getactivewindow', 'getwindowname')).toBe('corpus – Juncture');
    expect(await titlesOf(app)).toEqual(['corpus – Juncture', 'other – Juncture']);

    expect(existsSync(at('corpus/corpus.juncture-wal'))).toBe(true);
    await screen.xdotool('key', 'ctrl+w');
    await expect.poll(() => titlesOf(app)).toEqual(['other – Juncture']);
    await expect.poll(() => existsSync(at('corpus/corpus.juncture-wal'))).toBe(false);
    // As macOS asks for a file.
    await app.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), at('corpus'));
    await expect.poll(() => titlesOf(app)).toEqual(['corpus – Juncture', 'other – Juncture']);
  });

  it('remembers the size, the place and the zoom, and comes back from a screen that is gone', async () => {
    const at = smallCorpus();
    const first = await startDesktop({ home: at('home') });
    const { screen } = first;
    await first.window.button('Open a folder').waitFor();
    await screen.xdotool(
      'getactivewindow',
      'windowsize',
      '--sync',
      '%1',
      1000,
      700,
      'windowmove',
      '--sync',
      '%1',
      200,
      100,
    );
    await first.window.press('Control+=', 'Control+=');
    await expect.poll(() => first.page.evaluate('devicePixelRatio')).toBe(1.25);
    const placeOf = () => screen.xdotool('getactivewindow', 'getwindowgeometry').then((text) => text.replace(/.*/, ''));
    const left = await placeOf();
    await first.app.close();

    const second = await startDesktop({ home: at('home'), screen });
    await second.window.button('Open a folder').waitFor();
    await expect.poll(placeOf).toBe(left);
    expect(await second.page.evaluate('devicePixelRatio')).toBe(1.25);
    await second.window.press('Alt+0');
    await expect.poll(() => second.page.evaluate('devicePixelRatio')).toBe(1);
    await second.app.close();

    writeFileSync(at('home/window.json'), JSON.stringify({ bounds: { x: 3000, y: 200, width: 2400, height: 600 } }));
    const { x, width } = await boundsOf(await startDesktop({ home: at('home'), screen }));
    expect([x >= 0, x + width <= 1602]).toEqual([true, true]);
  });

  it('has the tiers in sight at 200% on a screen of 1600 by 1000', async () => {
    const at = smallCorpus();
    const args = [at('corpus/sub/labelled.wav'), '--force-device-scale-factor=2'];
    const desktop = await startDesktop({ home: at('home'), args });
    await desktop.window.shown('labelled');
    const { x, y, width, height } = await boundsOf(desktop);
    expect([x + width <= 801, y + height <= 501]).toEqual([true, true]);
    const [tier, bar] = [desktop.page.locator('.tier-name').last(), desktop.page.locator('.status-bar')];
    const [{ y: top, height: tall }, { y: floor }] = [await tier.boundingBox(), await bar.boundingBox()];
    expect(top + tall).toBeLessThanOrEqual(floor + 1);
  });

  it('shows the manual, About and the licences offline', async () => {
    const at = smallCorpus();
    const { app } = await startDesktop({ home: at('home') });
    const [help] = await Promise.all([app.waitForEvent('window'), choose(app, 'Help', 'Manual')]);
    await help.getByRole('heading', { name: 'An interview' }).waitFor();
    await expect.poll(() => help.evaluate('[...document.images].every((one) => one.naturalWidth > 0)')).toBe(true);
    expect(await help.evaluate('typeof juncture')).toBe('undefined');
    await choose(app, 'Help', 'About Juncture');
    expect(await help.locator('blockquote', { hasText: 'Computer software' }).innerText()).toMatch(
      /version \d+\.\d+\.\d+/,
    );
    await help.getByRole('link', { name: 'licences', exact: true }).click();
    for (const name of [/^react - /, /^better-sqlite3 - /, /^@ffmpeg\/core - .*GPL/])
      await help.getByRole('heading', { name }).waitFor();
  });

  it('is what `juncture open` starts', async () => {
    const at = smallCorpus();
    const { app, window, screen } = await startDesktop({ home: at('home') });
    await window.button('Open a folder').waitFor();
    // The runtime that is named here passes the path on to the Juncture that is running.
    const { args, env } = isolated({ home: at('home'), screen });
    writeFileSync(at('electron'), `#!/bin/sh\nexec '${ELECTRON}' "$@" ${args.join(' ')}\n`, { mode: 0o755 });
    const command = spawn(process.execPath, [BIN, 'open', at('corpus')], {
      env: { ...env, ELECTRON_OVERRIDE_DIST_PATH: at() },
    });
    expect(await once(command, 'exit')).toEqual([0, null]);
    await expect.poll(() => titlesOf(app)).toEqual(['corpus – Juncture']);
  });
});
