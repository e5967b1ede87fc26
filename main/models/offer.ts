// What is known of a model before it is brought: its files, and how to tell that each is whole.
import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';

export interface OfferedFile {
  bytes: number;
  /** The hub knows a large file by its SHA-256, and a small one by the SHA-1 that Git gives it. */
  sha256?: string;
  gitSha1?: string;
}

export interface Offer {
  name: string;
  revision: string;
  licence?: string;
  files: Record<string, OfferedFile>;
}

export const CONFIG = 'config.json';
export const isWeights = (name: string): boolean => name.endsWith('.safetensors');

/** Of the files of a repository or a folder, those that make the checkpoint. The config is first, and the weights last. */
export function checkpointFiles(names: readonly string[]): string[] {
  const has = (name: string): boolean => names.includes(name);
  const tokenizer = has('tokenizer.json') ? ['tokenizer.json'] : ['vocab.json', 'merges.txt', 'added_tokens.json'];
  const shards = names.filter((name) => /^\w+-\d+-of-\d+\.safetensors$/.test(name)).sort();
  const weights = has('model.safetensors') ? ['model.safetensors'] : ['model.safetensors.index.json', ...shards];
  const settings = [CONFIG, 'generation_config.json', 'preprocessor_config.json', 'tokenizer_config.json'];
  return [...settings, ...tokenizer, ...weights].filter(has);
}

export function bytesOf(files: Record<string, { bytes: number }>): number {
  return Object.values(files).reduce((sum, { bytes }) => sum + bytes, 0);
}

export const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** The file's SHA-256, if it has the content that was offered. */
export async function verified(path: string, file: OfferedFile, signal?: AbortSignal): Promise<string | undefined> {
  if (statSync(path, { throwIfNoEntry: false })?.size !== file.bytes) return undefined;
  const own = createHash('sha256');
  const git = file.gitSha1 ? createHash('sha1').update(`blob ${file.bytes}\0`) : undefined;
  for await (const piece of createReadStream(path, { highWaterMark: 1 << 20, signal })) {
    own.update(piece);
    git?.update(piece);
  }
  const sha256 = own.digest('hex');
  return (file.sha256 ?? sha256) === sha256 && git?.digest('hex') === file.gitSha1 ? sha256 : undefined;
}
