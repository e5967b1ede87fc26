import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { hasDisplay } from '../../main/browser/launch.ts';
import { Window } from '../support/browser.ts';
import { smallCorpus } from '../support/corpus.ts';

const ROOT = join(import.meta.dirname, '../..');
// Read directly, because importing Electron's package would start its download.
const pointer = join(ROOT, 'node_modules/electron/path.txt');
const binary = existsSync(pointer) ? join(ROOT, 'node_modules/electron/dist', readFileSync(pointer, 'utf8')) : '';

it.skipIf(!existsSync(binary) || !hasDisplay())(
  'opens a folder and proposes boundaries under Electron itself',
  async () => {
    const at = smallCorpus();
    const app = await _electron.launch({
      executablePath: binary,
      args: [ROOT, at('corpus')],
      env: { ...process.env, JUNCTURE_HOME: at('home') },
    });
    onTestFinished(() => app.close());
    const window = new Window(await app.firstWindow());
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
  },
);
