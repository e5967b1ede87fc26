// The blocks of guides, in the user folder. Each is named after the sound that it was made from, so none can be out of date.
import { mkdirSync, readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { SignalSource } from '../../../core/audio/signal.ts';
import { InputError } from '../../../core/errors.ts';
import { bytesOfBlock, soundOfBlock } from '../../../core/whisper/guide-blocks.ts';
import { describeFault } from '../../files/fault.ts';
import { hashOf } from '../../files/identity.ts';
import { loadAccuratePart } from '../../files/model.ts';
import { removeFile } from '../../files/patiently.ts';
import { userFolder } from '../../files/preferences.ts';
import { writeAtomic } from '../../files/write.ts';

/** About 80 hours of sound. */
const MOST_BYTES = 2e9;
/** A block ends in its checksum. */
const CHECK_BYTES = 4;
const TIDY_EVERY_MS = 10 * 60_000;

let tidied = Number.NEGATIVE_INFINITY;

const guidesFolder = (): string => join(userFolder(), 'guides');

/** The encoder has heard a block `whole`, or only the utterances in it that were `drafted`. */
export type Hearing = 'whole' | 'drafted';

function pathOf(source: SignalSource, block: number, hearing: Hearing): string {
  const sound = hashOf(new Uint8Array(soundOfBlock(source, block).buffer));
  return join(
    guidesFolder(),
    hashOf(`${loadAccuratePart().guided.guideId} ${block === 0} ${hearing} ${sound}`).slice(0, 32),
  );
}

/** One that is missing or damaged is as if it had never been made. */
export function keptBlock(source: SignalSource, block: number, hearing: Hearing = 'whole'): Uint8Array | undefined {
  const [path, size] = [pathOf(source, block, hearing), bytesOfBlock(source, block)];
  let whole: Uint8Array | undefined;
  try {
    const file = readFileSync(path);
    if (file.length === size + CHECK_BYTES && file.readUInt32LE(size) === crc32(file.subarray(0, size)))
      whole = file.subarray(0, size);
    utimesSync(path, new Date(), new Date());
  } catch {
    // The date only says which to delete first.
  }
  return whole;
}

export function keepBlock(source: SignalSource, block: number, bytes: Uint8Array, hearing: Hearing = 'whole'): void {
  const check = Buffer.alloc(CHECK_BYTES);
  check.writeUInt32LE(crc32(bytes));
  const path = pathOf(source, block, hearing);
  try {
    mkdirSync(guidesFolder(), { recursive: true, mode: 0o700 });
    writeAtomic(path, Buffer.concat([bytes, check]));
  } catch (cause) {
    const fault = describeFault(cause, guidesFolder());
    throw new InputError(`What Whisper has heard cannot be kept. ${fault} JUNCTURE_HOME can name another folder.`, {
      cause,
    });
  }
  if (performance.now() - tidied < TIDY_EVERY_MS) return;
  tidied = performance.now();
  forgetOldest(MOST_BYTES);
}

/** Deletes the blocks that were used longest ago, until the rest fit into `mostBytes`. */
export function forgetOldest(mostBytes: number): void {
  const files = readdirSync(guidesFolder()).flatMap((name) => {
    const path = join(guidesFolder(), name);
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? [{ path, bytes: stats.size, used: stats.mtimeMs }] : [];
  });
  let total = 0;
  for (const { path, bytes } of files.sort((a, b) => b.used - a.used)) {
    total += bytes;
    if (total > mostBytes) removeFile(path);
  }
}
