import { execFileSync, execSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { ROOT } from '../support/electron.ts';
import { hasTiny, MODELS_ENV, TINY } from '../support/models.ts';
import { HEARD, oneSentence } from '../support/one-sentence.ts';
import { scratch } from '../support/scratch.ts';
import { examplesIn, TEXT, writeExampleFiles } from './scripting.ts';

const has = (command: string) => spawnSync('sh', ['-c', `command -v ${command}`]).status === 0;
/** The Node of the tests, and the system's own, which may be as old as 20. */
const NODES = [process.execPath, '/usr/bin/node'].filter(existsSync);
const jsonIn = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

it('keeps every npm from running the install script of onnxruntime-node, which downloads CUDA', () => {
  expect(jsonIn(ROOT, 'package.json').allowScripts['onnxruntime-node']).toBe(false);
  // An npm that does not know allowScripts goes by this. If `npm install` has put it back, delete the line.
  expect(jsonIn(ROOT, 'package-lock.json').packages['node_modules/onnxruntime-node']).not.toHaveProperty(
    'hasInstallScript',
  );
});

describe('the installed tarball', () => {
  const folder = mkdtempSync(join(tmpdir(), 'juncture-tarball-'));
  const installed = join(folder, 'user/node_modules/juncture');
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  beforeAll(() => {
    // From a copy without scripts, since packing would build dist/ again under the other tests.
    const { scripts: _, ...manifest } = jsonIn(ROOT, 'package.json');
    for (const name of manifest.files) cpSync(join(ROOT, name), join(folder, 'source', name), { recursive: true });
    writeFileSync(join(folder, 'source/package.json'), JSON.stringify(manifest));
    execSync('npm pack --silent', { cwd: join(folder, 'source') });
    mkdirSync(join(folder, 'user'));
    writeFileSync(join(folder, 'user/package.json'), '{}');
    const options = '--omit=optional --ignore-scripts --prefer-offline --no-audit --no-fund --silent';
    execSync(`npm install ${options} ../source/juncture-${manifest.version}.tgz`, { cwd: join(folder, 'user') });
  }, 300_000);

  it('has ONNX Runtime for this system with its notices, and not its packages', () => {
    const packages = Object.keys(jsonIn(folder, 'user/package-lock.json').packages);
    expect(packages.filter((name) => /onnxruntime/.test(name))).toEqual(['node_modules/onnxruntime-common']);
    const found = (pattern: string) => globSync(pattern, { cwd: join(installed, 'dist/runtime') });
    expect(found('onnxruntime-web/**/*.wasm.br')).toHaveLength(1);
    const own = join('onnxruntime-node/bin/napi-v6', process.platform, process.arch, 'onnxruntime_binding.node');
    expect(found('onnxruntime-node/**/*.node')).toEqual(existsSync(join(ROOT, 'node_modules', own)) ? [own] : []);
    expect(readFileSync(join(installed, 'dist/renderer/manual-licences.html'), 'utf8')).toMatch(
      /ONNX Runtime, as a binary.*\n.*MIT License/,
    );
  });

  it('decodes Opus and video, and opens a project, with no more than it needs of their packages', () => {
    const packages = Object.keys(jsonIn(folder, 'user/package-lock.json').packages);
    expect(packages.filter((name) => /ffmpeg|opus|sqlite|protobuf/.test(name))).toEqual([]);
    const at = scratch();
    const juncture = (...args: string[]) =>
      execFileSync(process.execPath, [join(installed, 'dist/main/cli/bin.js'), ...args], {
        encoding: 'utf8',
        env: { ...process.env, JUNCTURE_HOME: at('home'), TMPDIR: at() },
      });
    for (const name of ['sweep.opus', 'sweep.mp4'])
      expect(juncture('segment', join(ROOT, 'test/fixtures/audio', name), '-o', at(name))).toContain('sweep.TextGrid');
    cpSync(join(ROOT, 'test/fixtures/version-2.project'), at('old.juncture'));
    expect(juncture('export', at('old.juncture'), '-o', at('out'))).toContain('.TextGrid');
    const licences = readFileSync(join(installed, 'dist/renderer/manual-licences.html'), 'utf8');
    for (const name of ['@ffmpeg/core', 'better-sqlite3', 'ogg-opus-decoder', 'protobufjs'])
      expect(licences).toContain(`${name} - `);
  });

  describe('runs the examples of the manual', () => {
    const [library, drafting, inBrowser] = examplesIn('js');
    const bin = join(folder, 'user/node_modules/.bin');
    /** In a new folder within the user's project. It must end by itself. */
    async function run(file: string, code: string, command: string, ...args: string[]) {
      const cwd = mkdtempSync(join(folder, 'user/study-'));
      await writeExampleFiles(cwd);
      writeFileSync(join(cwd, file), code);
      const PATH = [bin, dirname(process.execPath), process.env.PATH].join(delimiter);
      const env = { ...process.env, ...MODELS_ENV, PATH, JUNCTURE_HOME: join(cwd, 'home') };
      const ended = spawnSync(command, [...args, file], { cwd, env, encoding: 'utf8', timeout: 200_000 });
      expect(ended.status, ended.stderr + ended.stdout).toBe(0);
      return { ...ended, cwd };
    }

    it('with the library, alike under each Node', async () => {
      const results = [];
      for (const node of NODES) {
        const { stdout, stderr, cwd } = await run('study.mjs', library, node);
        const written = readFileSync(join(cwd, 'anna.TextGrid'), 'utf8');
        expect([stderr, written]).toEqual(['', expect.stringContaining('"north"')]);
        expect(stdout).toMatch(/^0 doubts\n.*'θ' +│ 'north' +│ 0\.\d+.*F1 0\.[5-9]\d\n$/s);
        results.push(written.match(/(?<=xmax = )\S+/g).map(Number));
      }
      expect(results.at(-1)).toEqual(results[0].map((time) => expect.closeTo(time, 2)));
    });

    it.skipIf(!hasTiny)('with a recogniser', async () => {
      const code = drafting.replace("language: 'en'", `$&, recogniser: '${TINY}'`);
      expect((await run('draft.mjs', code, process.execPath)).stdout).toMatch(/words.*phones/s);
    });

    it('with their types', async () => {
      const wrong = "// @ts-expect-error\nawait align(audio, 'the', { langage: 'en' });";
      const strictly = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--types', ''];
      await run(
        'study.mts',
        `${library}\n${wrong}`,
        process.execPath,
        join(ROOT, 'node_modules/typescript/bin/tsc'),
        ...strictly,
      );
    });

    it('with nothing of Node', async () => {
      const entry = join(folder, 'user/page.js');
      writeFileSync(entry, inBrowser);
      const lib = { entry, formats: ['iife'], name: 'page' };
      const [{ output }] = await build({
        configFile: false,
        root: dirname(entry),
        logLevel: 'silent',
        build: { write: false, lib },
      });
      const browser = await launchBrowser();
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      const [logged] = await Promise.all([
        page.waitForEvent('console'),
        page.addScriptTag({ content: output[0].code }),
      ]);
      expect(logged.text()).toMatch(/text = "ʃ".* 1$/s);
    });

    it.skipIf(!has('python3'))('in Python', async () => {
      expect((await run('study.py', examplesIn('python')[0], 'python3')).stdout).toMatch(/\('θ', '0\.\d+'\)/);
    });

    it.skipIf(!has('Rscript'))('in R', async () => {
      expect((await run('study.R', examplesIn('r')[0], 'Rscript')).stdout).toMatch(/ w +0\.\d+/);
    });

    it.skipIf(!has('fave-extract'))('for new-fave', async () => {
      const { cwd } = await run('study.sh', examplesIn('sh')[0], 'sh', '-e');
      const [points] = globSync('fave/*points.csv', { cwd });
      const rows = parse(readFileSync(join(cwd, points)), { columns: true });
      expect(rows.map(({ word }) => word).sort()).toEqual(TEXT.split(' ').sort());
    });
  });

  it.skipIf(!hasTiny)('drafts with the binary alone, and with WebAssembly where the binary does not load', async () => {
    const at = await oneSentence();
    const draft = (out: string) => {
      const args = ['transcribe', at('corpus'), '-o', at(out), '--recogniser', TINY, '--language', 'en'];
      const env = { ...process.env, ...MODELS_ENV, JUNCTURE_HOME: at('home') };
      execFileSync(process.execPath, [join(installed, 'dist/main/cli/bin.js'), ...args], { env, stdio: 'pipe' });
      return readFileSync(at(`${out}/said.TextGrid`), 'utf8');
    };
    const wasm = join(installed, 'dist/runtime/onnxruntime-web');
    for (const binary of globSync('dist/runtime/onnxruntime-node/**/*.node', { cwd: installed })) {
      renameSync(wasm, `${wasm}-away`);
      expect(draft('native')).toMatch(HEARD);
      renameSync(`${wasm}-away`, wasm);
      writeFileSync(join(installed, binary), 'for another system');
    }
    expect(draft('wasm')).toMatch(HEARD);
  });
});
