// Copies what Juncture needs of ONNX Runtime into dist/runtime/. Its own packages are no dependencies of Juncture's:
// they hold 400 MB for other systems and for browsers, and one has an install script that downloads CUDA.
// In a clone, `allowScripts` forbids that script, and the lock file does not mention it, which stops an older npm too.
// When you update the packages, take onnxruntime-notices.txt anew from the release.
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyCompressed } from './trimmed.ts';

const NATIVE = ['index.js', 'backend.js', 'binding.js', 'version.js'];
const WEB = ['ort.node.min.js', 'ort-wasm-simd-threaded.mjs'];
const WASM = join('onnxruntime-web', 'dist', 'ort-wasm-simd-threaded.wasm');
/** macOS's library is there twice, and the binding asks for the one with the shorter name. */
const DUPLICATE = /\.\d+\.\d+\.\d+\.dylib$/;

export function copyRuntime(root: string, dist: string): void {
  const copy = (...path: string[]): void =>
    cpSync(join(root, 'node_modules', ...path), join(dist, 'runtime', ...path), {
      recursive: true,
      filter: (file) => !DUPLICATE.test(file),
    });
  for (const name of NATIVE) copy('onnxruntime-node', 'dist', name);
  for (const name of WEB) copy('onnxruntime-web', 'dist', name);
  copyCompressed(join(root, 'node_modules', WASM), join(dist, 'runtime', `${WASM}.br`));
  const binaries = ['onnxruntime-node', 'bin', 'napi-v6', process.platform, process.arch];
  // There are none for an Intel Mac.
  if (existsSync(join(root, 'node_modules', ...binaries))) copy(...binaries);
  cpSync(join(root, 'build', 'onnxruntime-notices.txt'), join(dist, 'runtime', 'NOTICES.txt'));
  writeFileSync(join(dist, 'runtime', 'package.json'), '{ "type": "commonjs" }\n');
}
