import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';

const ROOT = join(import.meta.dirname, '../..');
const builder = createRequire(createRequire(import.meta.url).resolve('app-builder-lib'));
const asar = builder('@electron/asar');
const { FuseV1Options, getCurrentFuseWire } = builder('@electron/fuses');
const { SENTINEL } = builder('@electron/fuses/dist/constants.js');

describe.skipIf(process.platform !== 'linux')('the desktop package, built around a stand-in for Electron', () => {
  const folder = mkdtempSync(join(tmpdir(), 'juncture-package-'));
  const built = join(folder, 'out', process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
  const archive = join(built, 'resources', 'app.asar');
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  beforeAll(() => {
    mkdirSync(join(folder, 'electron', 'resources'), { recursive: true });
    // All that the builder needs of the binary is its fuses: a marker, a version, a count, and their defaults.
    writeFileSync(join(folder, 'electron', 'electron'), `stand-in ${SENTINEL}\x01\x08${'10110001'}`, { mode: 0o755 });
    const overrides = [`-c.electronDist=${join(folder, 'electron')}`, `-c.directories.output=${join(folder, 'out')}`];
    execFileSync(
      process.execPath,
      [builder.resolve('electron-builder/cli.js'), '--dir', '--config', 'electron.config.ts', ...overrides],
      { cwd: ROOT },
    );
  }, 300_000);

  it('holds what runs, and no more', () => {
    const files: string[] = asar.listPackage(archive);
    const { main } = JSON.parse(asar.extractFile(archive, 'package.json'));
    const needed = [
      `/${main}`,
      '/dist/main/electron/preload.cjs',
      '/dist/renderer/index.html',
      '/dist/core/neural/bundled.model',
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
      /\.(map|ts)$|opus-ml|prebuilds\/(darwin|win32|linuxmusl)|\/node_modules\/(node|node-linux[^/]*|electron|react|vite|typescript)\/|sqlite3\.c$/;
    expect(files.filter((file) => unwanted.test(file))).toEqual([]);
    const native = files.filter((file) => /\.(node|wasm)$/.test(file));
    expect(native.length).toBeGreaterThan(2);
    for (const file of native) expect(asar.statFile(archive, file.slice(1)).unpacked).toBe(true);
  });

  it('has its fuses hardened', async () => {
    const wire = await getCurrentFuseWire(join(built, 'juncture'));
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

  it('serves its page, segments, aligns, writes a project, reads kanji and decodes a video, from the packaged files alone', async () => {
    // Node cannot read an archive, so a folder of the same name takes its place. The workers run from the unpacked files.
    asar.extractAll(archive, `${archive}.folder`);
    renameSync(archive, `${archive}.original`);
    renameSync(`${archive}.folder`, archive);
    const at = scratch();
    writeRecording(at('corpus'), 'one', await speak('nobody knows the name of this zorblax'));
    cpSync(join(ROOT, 'test/fixtures/audio/sweep.mp4'), at('video/sweep.mp4'));
    const module = (path: string) => JSON.stringify(pathToFileURL(join(archive, 'dist/main', path)).href);
    writeFileSync(
      at('run.mjs'),
      `import { createHandler } from ${module('api/app.js')};
      import { Workspace } from ${module('workspace/workspace.js')};
      const workspace = new Workspace(${JSON.stringify(at('home'))});
      const handler = createHandler(workspace);
      const call = (path, body) => handler(new Request('app://juncture/api' + path, { method: 'POST', body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } })).then((response) => response.json());
      const { key, job } = await call('/open', { path: ${JSON.stringify(at('corpus'))} });
      const wait = ({ id }) => call('/projects/' + key + '/jobs/wait', { id }).then(({ state }) => state.summary + state.failures.join());
      const run = async (name, input) => wait(await call('/projects/' + key + '/jobs/start', { name, input }));
      console.log((await handler(new Request('app://juncture/'))).status, await wait({ id: job }));
      console.log(await run('propose', { method: 'neural', options: {}, threshold: null, tier: 'auto' }));
      console.log(await run('align', {}));
      console.log(await run('export', { folder: '', format: 'textgrid', approved: [] }));
      console.log((await call('/projects/' + key + '/speech/pronounce', { text: '山', language: 'ja' }))[0].variants[0].join(''));
      const video = await call('/open', { path: ${JSON.stringify(at('video'))} });
      console.log((await call('/projects/' + video.key + '/jobs/wait', { id: video.job })).state.summary);
      await workspace.close();`,
    );
    const said = execFileSync(process.execPath, [at('run.mjs')], { cwd: at(), encoding: 'utf8' });
    expect(said).toMatch(
      /^200 Added 1 recording.\nProposed \d\d boundaries in 1 recording.\nAligned 1 recording.\nExported 1 file.*\njama\nAdded 1 recording/,
    );
    expect(readFileSync(at('corpus/one.TextGrid'), 'utf8')).toContain('"zorblax"');
  });
});
