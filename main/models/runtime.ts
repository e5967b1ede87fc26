import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { InferenceSession } from 'onnxruntime-common';
import type { FloatTensor, LoadedGraph, Runtime } from '../../core/whisper/whisper.ts';
import { readWasm, unpackedUrl } from '../files/package.ts';
import { removeFile } from '../files/patiently.ts';
import { writeAtomic } from '../files/write.ts';
import { forbidTelemetry } from '../workers/telemetry.ts';

type OnnxRuntime = typeof import('onnxruntime-common');

/** More threads than this wait for memory, and gain nothing. */
const MOST_THREADS = 8;

const require: NodeJS.Require = createRequire(import.meta.url);

/** ONNX Runtime's own binary if this system has one that loads, and otherwise its WebAssembly, which is slower. */
function loadOnnxRuntime(): { ort: OnnxRuntime; isNative: boolean } {
  const [copies, packed] = import.meta.url.endsWith('.ts') ? ['../../node_modules/', ''] : ['../../runtime/', '.br'];
  const load = (file: string): OnnxRuntime =>
    require(fileURLToPath(unpackedUrl(new URL(copies + file, import.meta.url).href)));
  try {
    if (process.env.JUNCTURE_RUNTIME !== 'wasm' && forbidTelemetry())
      return { ort: load('onnxruntime-node/dist/index.js'), isNative: true };
  } catch {
    // There is none for an Intel Mac, and an old Linux cannot load it.
  }
  const ort = load('onnxruntime-web/dist/ort.node.min.js');
  const wasm = new URL(`${copies}onnxruntime-web/dist/ort-wasm-simd-threaded.wasm${packed}`, import.meta.url);
  ort.env.wasm.wasmBinary ??= readWasm(wasm.href);
  ort.env.wasm.wasmPaths = { mjs: unpackedUrl(new URL('ort-wasm-simd-threaded.mjs', wasm).href) };
  return { ort, isNative: false };
}

export function threadCount(): number {
  const asked = Number(process.env.JUNCTURE_THREADS);
  return Number.isInteger(asked) && asked > 0 ? asked : Math.min(MOST_THREADS, availableParallelism());
}

/** Runs graphs by ONNX Runtime, and keeps their files in `folder`, if it can be written. */
export function onnxRuntime(folder: string): Runtime {
  const { ort, isNative } = loadOnnxRuntime();
  if (!isNative) ort.env.wasm.numThreads = threadCount();
  // There is a session for each layer. None may keep memory, or a core, while another runs.
  const options: InferenceSession.SessionOptions = {
    intraOpNumThreads: threadCount(),
    enableCpuMemArena: false,
    enableMemPattern: false,
    logSeverityLevel: 4,
    extra: { session: { 'intra_op.allow_spinning': '0' } },
  };

  async function kept(path: string): Promise<InferenceSession | undefined> {
    if (!existsSync(path)) return undefined;
    try {
      return await (isNative
        ? ort.InferenceSession.create(path, options)
        : ort.InferenceSession.create(readFileSync(path), options));
    } catch {
      removeFile(path);
      return undefined;
    }
  }

  function made(path: string, bytes: Uint8Array): Promise<InferenceSession> {
    try {
      writeAtomic(path, bytes);
    } catch {
      // On a full or read-only disk the weights are converted each time.
    }
    return ort.InferenceSession.create(bytes, options);
  }

  return {
    async load(name: string, build: () => Uint8Array): Promise<LoadedGraph> {
      const path = join(folder, `${name}.onnx`);
      const session = (await kept(path)) ?? (await made(path, build()));
      return {
        async run(inputs: Record<string, FloatTensor>): Promise<Record<string, FloatTensor>> {
          // WebAssembly never waits, so a message to stop would not get in.
          if (!isNative) await new Promise(setImmediate);
          const feeds = Object.entries(inputs).map(([key, { data, dims }]) => [key, new ort.Tensor(data, dims)]);
          return (await session.run(Object.fromEntries(feeds))) as unknown as Record<string, FloatTensor>;
        },
      };
    },
  };
}
