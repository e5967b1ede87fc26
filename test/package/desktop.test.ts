import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { ELECTRON_FOLDER, hasElectron, isolated, ROOT, windowOf } from '../support/electron.ts';
import { ownStore, startHub, toyCheckpoint } from '../support/hub.ts';
import { hasTiny, MODELS_ENV, TINY } from '../support/models.ts';
import { HEARD, oneSentence } from '../support/one-sentence.ts';
import { runCli, scratch } from '../support/scratch.ts';
import { hasOwnScreen, ownScreen } from '../support/screen.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

const builder = createRequire(createRequire(import.meta.url).resolve('app-builder-lib'));
const asar = builder('@electron/asar');
const { FuseV1Options, getCurrentFuseWire } = builder('@electron/fuses');

describe.skipIf(process.platform !== 'linux' || !hasElectron)('the packaged desktop app', () => {
  const folder = mkdtempSync(join(tmpdir(), 'juncture-package-'));
  const built = join(folder, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
  const program = join(built, 'juncture');
  const archive = join(built, 'resources', 'app.asar');
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  beforeAll(() => {
    const version = readFileSync(join(ELECTRON_FOLDER, 'version'), 'utf8').trim();
    const overrides = [`electronDist=${ELECTRON_FOLDER}`, `electronVersion=${version}`, `directories.output=${folder}`];
    const args = ['--dir', '--config', 'electron.config.ts', ...overrides.map((each) => `-c.${each}`)];
    execFileSync(process.execPath, [builder.resolve('electron-builder/cli.js'), ...args], { cwd: ROOT });
  }, 300_000);

  /** Runs the app as a command, with no display. Root can have no sandbox. */
  const command = (at: ReturnType<typeof scratch>, ...args: string[]) =>
    spawnSync(program, [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), ...args], {
      cwd: at(),
      encoding: 'utf8',
      env: { PATH: process.env.PATH, HOME: at('home'), JUNCTURE_HOME: at('home'), ...MODELS_ENV },
    });

  async function openWindow(at: ReturnType<typeof scratch>) {
    // Playwright's own launcher needs Node's inspector, which a fuse has switched off.
    const switches = [at('corpus'), '--remote-debugging-port=0'];
    const { args, env } = isolated({ home: at('home'), args: switches, screen: await ownScreen() });
    const app = spawn(program, args, { env: { ...env, ...MODELS_ENV } });
    const exited = once(app, 'exit');
    onTestFinished(async () => {
      app.kill('SIGKILL');
      await exited;
    });
    let said = '';
    app.stderr.on('data', (text) => {
      said += text;
    });
    await expect.poll(() => said).toMatch(/ws:\/\/\S+\n/);
    const address = `http://${/ws:\/\/([^/]+)/.exec(said)[1]}`;
    // Playwright waits for ever on a window that has not begun to load.
    await expect.poll(async () => (await fetch(`${address}/json/list`)).text()).toContain('app://juncture');
    return windowOf((await chromium.connectOverCDP(address)).contexts()[0].pages()[0]);
  }

  function spokenM4a() {
    const at = scratch({ 'corpus/boat.txt': 'She keeps a blue boat' });
    cpSync(sharedPath('formats/audio/aac.m4a'), at('corpus/boat.m4a'));
    expect(runCli('align', at('corpus'), '-o', at('node'), '--language', 'en').status).toBe(0);
    const byNode = readFileSync(at('node/boat.TextGrid'), 'utf8');
    expect(byNode).toContain('"keeps"');
    return { at, byNode };
  }

  it('holds what runs, and no more', () => {
    const files: string[] = asar.listPackage(archive);
    const { main } = JSON.parse(asar.extractFile(archive, 'package.json'));
    const needed = [
      `/${main}`,
      '/dist/main/electron/preload.cjs',
      '/dist/renderer/index.html',
      '/dist/core/neural/accurate.model',
      '/dist/core/neural/bundled.model',
      '/dist/core/voices/bundled.map',
      '/dist/runtime/NOTICES.txt',
      '/LICENSE',
      '/docs/ipadic.txt',
    ];
    expect(files).toEqual(expect.arrayContaining(needed));
    expect(files.filter((file) => /^\/[^/]+$/.test(file)).sort()).toEqual([
      '/LICENSE',
      '/dist',
      '/docs',
      '/node_modules',
      '/package.json',
    ]);
    const unwanted =
      /(?<!^\/dist\/core\/voices\/bundled)\.(map|ts)$|opus-ml|prebuilds\/(darwin|win32|linuxmusl)|\/node_modules\/(node|node-linux[^/]*|onnxruntime-(node|web)|electron|react|vite|typescript)\/|sqlite3\.c$/;
    expect(files.filter((file) => unwanted.test(file))).toEqual([]);
    const native = files.filter((file) => /\.(node|wasm|br)$/.test(file));
    expect(native.length).toBeGreaterThan(2);
    expect(native.filter((file) => file.includes('/runtime/')).sort()).toEqual([
      `/dist/runtime/better-sqlite3/prebuilds/linux-${process.arch}.node`,
      '/dist/runtime/ffmpeg/ffmpeg-core.wasm.br',
      `/dist/runtime/onnxruntime-node/bin/napi-v6/linux/${process.arch}/onnxruntime_binding.node`,
      '/dist/runtime/onnxruntime-web/dist/ort-wasm-simd-threaded.wasm.br',
    ]);
    for (const file of native) expect(asar.statFile(archive, file.slice(1)).unpacked).toBe(true);
    expect(readdirSync(join(built, 'locales'))).toEqual(['en-GB.pak', 'en-US.pak']);
  });

  it('has its fuses hardened', async () => {
    const wire = await getCurrentFuseWire(program);
    const state = (name: string) => String.fromCharCode(wire[FuseV1Options[name]]);
    expect(
      [
        'RunAsNode',
        'EnableNodeOptionsEnvironmentVariable',
        'EnableNodeCliInspectArguments',
        'GrantFileProtocolExtraPrivileges',
      ]
        .map(state)
        .join(''),
    ).toBe('0000');
    expect(['EnableEmbeddedAsarIntegrityValidation', 'OnlyLoadAppFromAsar'].map(state).join('')).toBe('11');
  });

  it.skipIf(!hasShared)('aligns an M4A from its command, as Node does, and reads kanji', () => {
    const { at, byNode } = spokenM4a();
    expect(command(at, 'align', 'corpus', '-o', 'out', '--language', 'en').status).toBe(0);
    expect(readFileSync(at('out/boat.TextGrid'), 'utf8')).toBe(byNode);

    writeFileSync(at('corpus/boat.txt'), '山');
    command(at, 'align', 'corpus', '-o', 'kanji', '--language', 'ja');
    expect(readFileSync(at('kanji/boat.TextGrid'), 'utf8')).toContain('"山"');
  });

  it('decodes Opus and video, and has the command line’s help and exit codes', () => {
    const at = scratch({ 'broken.wav': 'not sound' });
    for (const name of ['sweep.opus', 'sweep.mp4']) {
      expect(command(at, 'segment', join(ROOT, 'test/fixtures/audio', name), '-o', `out-${name}`).status).toBe(0);
      expect(existsSync(at(`out-${name}/sweep.TextGrid`))).toBe(true);
    }
    expect(command(at, '--help').stdout).toBe(runCli('--help').stdout);
    expect(command(at, 'align', '--no-such-option').status).toBe(2);
    const failed = command(at, 'segment', 'broken.wav', '-o', 'out');
    expect([failed.status, failed.stderr]).toEqual([1, expect.stringContaining('broken')]);
  });

  it.skipIf(!hasShared || !hasOwnScreen)('aligns an M4A from its window, as Node does', async () => {
    const { at, byNode } = spokenM4a();
    const window = await openWindow(at);
    await window.notice('Added');
    await window.shown('boat');
    await window.press('Control+Shift+l');
    await window.notice('Aligned');
    await window.press('Control+s');
    await window.page.getByRole('dialog').getByRole('button', { name: 'Export' }).click();

    await window.notice('Exported');
    const labelled = (grid: string) => grid.match(/xmin = .*\s+xmax = .*\s+text = ".+"/g);
    expect(labelled(readFileSync(at('corpus/boat.TextGrid'), 'utf8'))).toEqual(labelled(byNode));
  });

  it('downloads a model from its command', async () => {
    const at = ownStore((await startHub({ 'field/toy': toyCheckpoint() })).url);
    const args = [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), 'models', 'get', 'field/toy'];
    expect((await promisify(execFile)(program, args)).stdout).toBe(`${at('models/field--toy')}\n`);
  });

  // With the other runtime taken away, it is certain which one ran.
  it.skipIf(!hasTiny || !hasOwnScreen).each([
    ['the binary', 'onnxruntime-web'],
    ['WebAssembly', 'onnxruntime-node'],
  ])('drafts with %s, from its command and from its window', async (_, other) => {
    const away = join(`${archive}.unpacked`, 'dist/runtime', other);
    renameSync(away, `${away}-away`);
    onTestFinished(() => renameSync(`${away}-away`, away));
    const at = await oneSentence();
    rmSync(at('corpus/said.txt'));
    expect(command(at, 'models', 'use', TINY).status).toBe(0);
    expect(command(at, 'transcribe', 'corpus', '-o', 'out', '--language', 'en').status).toBe(0);
    expect(readFileSync(at('out/said.TextGrid'), 'utf8')).toMatch(HEARD);

    const window = await openWindow(at);
    await window.shown('said');
    await window.press('Control+Shift+r');
    await window.button('This recording').click();
    await window.page.locator('#left-pane').getByText(HEARD).first().waitFor({ timeout: 120_000 });
  });
});
