import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folder of package.json, whether this runs from the source or from dist/. */
export function packageRoot(): string {
  const above = join(import.meta.dirname, '..', '..');
  return import.meta.url.endsWith('.ts') ? above : join(above, '..');
}

export function version(): string {
  return (JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')) as { version: string }).version;
}

/** The address of a module as workers load it. In the desktop app that is the copy outside the archive. */
export function unpackedUrl(url: string): string {
  return url.replace('/app.asar/', '/app.asar.unpacked/');
}

/** WebAssembly by its address. In a build it is compressed. */
export function readWasm(url: string): Uint8Array<ArrayBuffer> {
  const bytes = readFileSync(new URL(unpackedUrl(url)));
  return url.endsWith('.br') ? process.getBuiltinModule('node:zlib').brotliDecompressSync(bytes) : bytes;
}
