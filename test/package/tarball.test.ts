import { execFileSync, execSync } from 'node:child_process';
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
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../support/electron.ts';
import { hasTiny, MODELS_ENV, TINY } from '../support/models.ts';
import { HEARD, oneSentence } from '../support/one-sentence.ts';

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
    expect(found('**/*.wasm')).toHaveLength(1);
    const own = join('onnxruntime-node/bin/napi-v6', process.platform, process.arch, 'onnxruntime_binding.node');
    expect(found('**/*.node')).toEqual(existsSync(join(ROOT, 'node_modules', own)) ? [own] : []);
    expect(readFileSync(join(installed, 'dist/renderer/manual-licences.html'), 'utf8')).toMatch(
      /ONNX Runtime, as a binary.*\n.*MIT License/,
    );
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
    for (const binary of globSync('dist/runtime/**/*.node', { cwd: installed })) {
      renameSync(wasm, `${wasm}-away`);
      expect(draft('native')).toMatch(HEARD);
      renameSync(`${wasm}-away`, wasm);
      writeFileSync(join(installed, binary), 'for another system');
    }
    expect(draft('wasm')).toMatch(HEARD);
  });
});
