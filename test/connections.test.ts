// The manual promises ethics boards that Juncture opens no connection unless the user asks for a model. Libraries are
// held to that too, so the system's calls are watched, and not only the source.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ELECTRON, hasNativeKeys, ROOT, startDesktop } from './support/electron.ts';
import { ownStore, startHub, toyCheckpoint } from './support/hub.ts';
import { hasTiny, MODELS_ENV, TINY } from './support/models.ts';
import { choose } from './support/native.ts';
import { oneSentence } from './support/one-sentence.ts';
import type { scratch } from './support/scratch.ts';
import { BIN } from './support/server.ts';

const sources = globSync('{core,main,renderer}/**/*.{ts,tsx,cts}', { cwd: ROOT }).map((path) => ({
  path: path.replaceAll('\\', '/'),
  code: readFileSync(join(ROOT, path), 'utf8').replace(/^import type [^;]*;/gm, ''),
}));
const filesWith = (pattern: RegExp, folders = /./) =>
  sources
    .filter(({ path, code }) => folders.test(path) && pattern.test(code))
    .map(({ path }) => path)
    .sort();

it('has one file that can open a connection, which only the code for getting models uses', () => {
  const modules = /(from |import\(|require\(|Module\()'(undici|(node:)?(https?|http2|net|tls|dgram|dns)(\/\w+)?)'/;
  expect(filesWith(modules)).toEqual(['main/models/connection.ts']);
  expect(filesWith(/(?<![.#\w])fetch\(|globalThis\.fetch/, /^(core|main)/)).toEqual(['main/models/connection.ts']);
  expect(
    filesWith(
      /\b(net\.(fetch|request)|WebSocket|EventSource|XMLHttpRequest|sendBeacon|RTCPeer|autoUpdater|crashReporter)/,
    ),
  ).toEqual([]);
  expect(filesWith(/\/(connection|hub|from-hub)\.ts'/)).toEqual([
    'main/models/from-hub.ts',
    'main/models/get.ts',
    'main/models/hub.ts',
  ]);
  expect(filesWith(/(models|\.)\/get\.ts'/)).toEqual([
    'main/api/models.ts',
    'main/cli/models.ts',
    'main/models/downloads.ts',
  ]);
});

const TRACE = ['-f', '-qq', '--seccomp-bpf', '-e', 'trace=connect,sendto,sendmmsg', '-e', 'signal=none', '-o'];
const canTrace = process.platform === 'linux' && spawnSync('strace', [...TRACE, '/dev/null', 'true']).status === 0;

/** Every call that names an internet address, a name server's too. */
const addressedIn = (trace: string) =>
  readFileSync(trace, 'utf8')
    .split('\n')
    .filter((line) => /sa_family=AF_INET/.test(line));

describe.skipIf(!canTrace)('as the system sees it', () => {
  async function traced(at: ReturnType<typeof scratch>, env: object, ...args: string[]) {
    // ONNX Runtime reports nothing where it finds the variables of a build server, so few are passed on.
    const child = spawn('strace', [...TRACE, at('trace'), process.execPath, BIN, ...args], {
      cwd: at(),
      env: { PATH: process.env.PATH, HOME: at('home'), ...env },
      stdio: 'ignore',
    });
    expect((await once(child, 'exit'))[0], args.join(' ')).toBe(0);
    return addressedIn(at('trace'));
  }

  it('`models get` calls the hub and nothing else', async () => {
    const hub = await startHub({ 'field/toy': toyCheckpoint() });
    const calls = await traced(ownStore(hub.url), { HF_ENDPOINT: hub.url }, 'models', 'get', 'field/toy');
    expect(calls.length).toBeGreaterThan(0);
    for (const call of calls)
      expect(call).toContain(`htons(${new URL(hub.url).port}), sin_addr=inet_addr("127.0.0.1")`);
  });

  it('other commands call nobody', async () => {
    const at = await oneSentence();
    const lines = ['models', 'align corpus -o out --language en', 'measure corpus --annotations out -o phones.csv'];
    for (const line of lines) expect(await traced(at, {}, ...line.split(' '))).toEqual([]);
  });

  it.skipIf(!hasTiny)(
    'drafting calls nobody, and ONNX Runtime keeps no id of the computer to report later',
    async () => {
      const at = await oneSentence();
      expect(
        await traced(at, MODELS_ENV, 'transcribe', 'corpus', '-o', 'out', '--recogniser', TINY, '--language', 'en'),
      ).toEqual([]);
      expect(existsSync(at('home/.cache/Microsoft'))).toBe(false);
    },
  );

  it.skipIf(!hasNativeKeys)('the desktop app calls nobody', async () => {
    const at = await oneSentence();
    // With -D the tracer steps aside, so the process that the test ends is Electron.
    writeFileSync(at('electron'), `#!/bin/sh\nexec strace -D ${TRACE.join(' ')} '${at('trace')}' '${ELECTRON}' "$@"\n`);
    chmodSync(at('electron'), 0o755);
    const { app, window, page } = await startDesktop({
      home: at('home'),
      args: [at('corpus')],
      program: at('electron'),
    });
    await window.shown('said');
    await window.press('Control+Shift+l');
    await window.notice('Aligned');
    await choose(app, 'Corpus', 'Models for drafting');
    await page.getByRole('dialog').getByRole('textbox').pressSequentially('some wrds ');
    await window.press('Escape');
    await Promise.all([app.waitForEvent('window'), choose(app, 'Help', 'Manual')]);
    expect(readFileSync(at('trace'), 'utf8')).toContain('AF_UNIX');
    expect(addressedIn(at('trace'))).toEqual([]);
  });
});
