import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { electronBinary, whyNotStarted } from '../../../main/cli/desktop.ts';
import { scratch } from '../../support/scratch.ts';
import { BIN } from '../../support/server.ts';

const ROOT = join(import.meta.dirname, '../../..');

it('says that Electron is being downloaded, and only then', async () => {
  const at = scratch({
    'first.cjs': 'console.log("Downloading Electron binary..."); module.exports = "/first"',
    'later.cjs': 'module.exports = "/later"',
  });
  const said = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => said.mockRestore());
  expect([await electronBinary(at('later.cjs')), said.mock.calls]).toEqual(['/later', []]);
  expect([await electronBinary(at('first.cjs')), said.mock.calls]).toEqual([
    '/first',
    [[expect.stringMatching(/^Downloading.*--browser/)]],
  ]);
});

it('names AppArmor where it restricts namespaces and Electron aborts', () => {
  expect([
    whyNotStarted(null, 'SIGTRAP', true),
    whyNotStarted(null, 'SIGTRAP', false),
    whyNotStarted(1, null, true),
  ]).toEqual([
    expect.stringMatching(/AppArmor.*commands\.md/),
    'Electron did not start (SIGTRAP)',
    'Electron did not start (1)',
  ]);
});

it.skipIf(process.platform !== 'linux')(
  'opens a file: address, by a private page that a snap can read and that then goes',
  async () => {
    const at = scratch({
      'bin/xdg-open': '#!/bin/sh\nprintf %s "$1" > "$HOME/asked"\n',
      'home/asked': '',
      'home/snap/x': '',
      'a #1/x': '',
    });
    chmodSync(at('bin/xdg-open'), 0o755);
    const env = { DISPLAY: ':99', HOME: at('home'), JUNCTURE_HOME: at('own'), PATH: at('bin') };
    const child = spawn(process.execPath, [BIN, pathToFileURL(at('a #1')).href, '--browser'], { env });
    onTestFinished(() => child.kill('SIGKILL'));
    const [[advice], [line]] = await Promise.all([once(child.stderr, 'data'), once(child.stdout, 'data')]);
    expect(String(advice)).toMatch(/open this address/);
    await expect
      .poll(() => readFileSync(at('home/asked'), 'utf8'))
      .toMatch(/\/home\/juncture-opening-\w+\/open\.html$/);
    const page = readFileSync(at('home/asked'), 'utf8');
    expect([dirname(page), page].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
    const url = new URL(String(line).trim());
    expect(readFileSync(page, 'utf8')).toContain(url.href);

    await fetch(url);
    await expect.poll(() => readdirSync(at('home'))).toEqual(['asked', 'snap']);
    const headers = { Authorization: `Bearer ${url.hash.slice('#token='.length)}` };
    expect(await (await fetch(`${url.origin}/api/start`, { method: 'POST', headers })).json()).toMatchObject({
      path: at('a #1'),
    });
  },
);

it('loads eSpeak from a folder with # and % in its name', () => {
  const root = scratch()('C# 100%');
  const espeak = 'node_modules/@echogarden/espeak-ng-emscripten';
  for (const part of ['core/phones/espeak.ts', 'core/errors.ts', 'package.json', espeak])
    cpSync(join(ROOT, part), join(root, part), { recursive: true, dereference: true });
  const script = `const { Espeak } = await import('./core/phones/espeak.ts'); console.log((await Espeak.load()).voiceOf('de'))`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: root,
    encoding: 'utf8',
  });
  expect(stdout).toMatch(/\bde\n$/);
});
