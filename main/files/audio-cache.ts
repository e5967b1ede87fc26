import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { type FileHandle, lstat, mkdir, mkdtemp, open, readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { byteSourceOf } from '../../core/audio/bytes.ts';
import type { CompressedAudio } from '../../core/audio/compressed.ts';
import type { PcmLayout } from '../../core/audio/pcm.ts';
import type { ByteSource } from '../../core/audio/reader.ts';
import { unpack } from '../../core/audio/unpack.ts';
import { InputError } from '../../core/errors.ts';
import { describeFault } from './fault.ts';
import { type FileSource, openFile } from './file-source.ts';
import { removeFile, renameFile } from './patiently.ts';
import { writeAtomic } from './write.ts';

export interface Unpacked {
  source: ByteSource;
  layout: PcmLayout;
  close(): void;
}

/** A recording that decodes to less stays in memory, with a few others, and never touches the disk. */
const IN_MEMORY_BYTES = 8 * 2 ** 20;
const IN_MEMORY_RECORDINGS = 3;
const ON_DISK_BYTES = 4 * 2 ** 30;
const ON_DISK_MS = 7 * 24 * 3600 * 1000;
/** The samples of a cache file are followed by this many bytes of JSON, which give their layout. */
const LAYOUT_BYTES = 8192;
/** Raised when a file comes to be decoded differently, since the cache outlasts an upgrade. */
const DECODING_VERSION = 2;

const inMemory = new Map<string, Unpacked>();
const underWay = new Map<string, Promise<Unpacked | undefined>>();
let folderMade: Promise<string> | undefined;

/** A folder that only this user can read, even where the temporary folder is shared. */
async function privateFolder(): Promise<string> {
  const user = process.getuid?.();
  const folder = join(process.env.JUNCTURE_CACHE ?? tmpdir(), `juncture-audio-${user ?? 'cache'}`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const stats = await lstat(folder);
  const isOurs = stats.isDirectory() && (user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0));
  return isOurs ? folder : mkdtemp(`${folder}-`);
}

function cacheFolder(): Promise<string> {
  folderMade ??= privateFolder();
  return folderMade;
}

/** Removes the files used longest ago. One that is open elsewhere stays readable there, or cannot be removed. */
async function prune(folder: string): Promise<void> {
  const files = await Promise.all(
    (await readdir(folder)).map(async (name) => ({
      name,
      stats: await stat(join(folder, name)).catch(() => undefined),
    })),
  );
  let total = 0;
  for (const { name, stats } of files.sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0))) {
    total += stats?.size ?? 0;
    const age = Date.now() - (stats?.mtimeMs ?? 0);
    if (age > ON_DISK_MS || (total > ON_DISK_BYTES && age > 60_000))
      await rm(join(folder, name)).catch(() => undefined);
  }
}

async function fromDisk(key: string): Promise<Unpacked | undefined> {
  let source: FileSource | undefined;
  try {
    const path = join(await cacheFolder(), key);
    source = openFile(path);
    const layout: PcmLayout = JSON.parse(
      new TextDecoder().decode(source.read(source.size - LAYOUT_BYTES, LAYOUT_BYTES)),
    );
    await utimes(path, new Date(), new Date());
    return { source, layout, close: source.close };
  } catch {
    // A cache file that is missing or damaged is simply made again.
    source?.close();
    return undefined;
  }
}

/** Returns a short recording; a long one is left on the disk under `key`. */
async function decodeOnce(key: string, audio: CompressedAudio, name: string): Promise<Unpacked | undefined> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  let part: { path: string; file: FileHandle; size: number } | undefined;
  async function spill(): Promise<void> {
    if (!part) {
      // The folder may have been cleaned away since it was last used.
      folderMade = undefined;
      const path = join(await cacheFolder(), `${randomUUID()}.part`);
      part = { path, file: await open(path, 'wx', 0o600), size: 0 };
    }
    const bytes = Buffer.concat(held);
    // A long gap is left as a hole, which takes no room on most disks.
    const isSilent = bytes[0] === 0 && bytes.subarray(1).equals(bytes.subarray(0, -1));
    for (let at = 0; !isSilent && at < bytes.length; )
      at += (await part.file.write(bytes, at, bytes.length - at, part.size + at)).bytesWritten;
    part.size += bytes.length;
    [held, heldBytes] = [[], 0];
  }
  try {
    const layout = await unpack(audio, name, async (bytes) => {
      held.push(bytes);
      heldBytes += bytes.length;
      if (heldBytes > IN_MEMORY_BYTES) await spill();
    });
    if (!part) return { source: byteSourceOf(Buffer.concat(held)), layout, close: () => undefined };
    held.push(Buffer.alloc(LAYOUT_BYTES, JSON.stringify(layout).padEnd(LAYOUT_BYTES)));
    await spill();
    await part.file.close();
    const folder = await cacheFolder();
    try {
      renameFile(part.path, join(folder, key));
    } catch (error) {
      // Another thread may have made the same file meanwhile, and hold it open.
      if (!existsSync(join(folder, key))) throw error;
    }
    await prune(folder);
    return undefined;
  } catch (error) {
    throw error instanceof InputError ? error : noRoom(name, describeFault(error));
  } finally {
    await part?.file.close();
    if (part) removeFile(part.path);
  }
}

function noRoom(name: string, cause: string): InputError {
  return new InputError(
    `${name}: its decoded sound could not be kept. ${cause} JUNCTURE_CACHE can name another folder.`,
  );
}

const keyOf = (path: string, { size, modifiedMs }: FileSource): string =>
  createHash('sha256')
    .update(`${DECODING_VERSION}\n${resolve(path)}\n${size}\n${modifiedMs}`)
    .digest('hex');

/** What `keepInCache` was given under this key, if it is still there. */
export async function fromCache(key: string): Promise<Uint8Array | undefined> {
  try {
    const path = join(await cacheFolder(), key);
    const bytes = await readFile(path);
    await utimes(path, new Date(), new Date());
    return bytes;
  } catch {
    return undefined;
  }
}

/** Keeps something that was slow to work out from a recording, as privately and for as long as its decoded sound. */
export async function keepInCache(key: string, bytes: Uint8Array): Promise<void> {
  try {
    const folder = await cacheFolder();
    writeAtomic(join(folder, key), bytes);
    await prune(folder);
  } catch {
    // Where there is no room, it is worked out again.
  }
}

/** The decoded samples of a file, if they are at hand. */
export async function cached(path: string, file: FileSource): Promise<Unpacked | undefined> {
  const key = keyOf(path, file);
  return inMemory.get(key) ?? fromDisk(key);
}

/** Decodes a file, once however many ask at the same time. */
export async function decodeToCache(path: string, file: FileSource, audio: CompressedAudio): Promise<Unpacked> {
  const key = keyOf(path, file);
  const decoding = underWay.get(key) ?? decodeOnce(key, audio, path).finally(() => underWay.delete(key));
  underWay.set(key, decoding);
  const short = await decoding;
  if (short) inMemory.set(key, short);
  for (const old of [...inMemory.keys()].slice(0, -IN_MEMORY_RECORDINGS)) inMemory.delete(old);
  const unpacked = short ?? (await fromDisk(key));
  if (!unpacked) throw noRoom(path, 'The cache file was removed.');
  return unpacked;
}
