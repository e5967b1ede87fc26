// SQLite writes beside a project even to read it, and that is unsafe while another machine has it open. So a project
// that is only read is taken into memory past SQLite. The log's layout is in section 4 of its "Database File Format".

import { existsSync, fstatSync, readFileSync, readSync, realpathSync } from 'node:fs';
import { InputError } from '../../core/errors.ts';
import { codeOf } from '../files/fault.ts';
import { holdDescriptor } from './descriptor.ts';

const LOG_HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
/** Its last bit is set where checksums are over big-endian words. */
const LOG_MAGIC = 0x377f0682;
const MOST_TRIES = 20;

function readLog(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return Buffer.alloc(0);
    throw error;
  }
}

/** The file with the pages of every whole commit in its log. What a crash left after those fails its checksum. */
function withLog(file: Buffer, log: Buffer): Buffer {
  if (log.length < LOG_HEADER_BYTES || (log.readUInt32BE(0) & ~1) !== LOG_MAGIC) return file;
  const view = new DataView(log.buffer, log.byteOffset, log.length);
  const isLittleEndian = log.readUInt32BE(0) === LOG_MAGIC;
  const pageBytes = log.readUInt32BE(8);
  let [first, second] = [0, 0];
  const sum = (from: number, bytes: number): void => {
    for (let at = from; at < from + bytes; at += 8) {
      first = (first + view.getUint32(at, isLittleEndian) + second) >>> 0;
      second = (second + view.getUint32(at + 4, isLittleEndian) + first) >>> 0;
    }
  };
  const isSumAt = (at: number): boolean => first === log.readUInt32BE(at) && second === log.readUInt32BE(at + 4);
  sum(0, 24);
  if (!isSumAt(24) || pageBytes % 512 !== 0) return file;

  const frames: number[] = [];
  let committed = { frames: 0, pages: 0 };
  const frameBytes = FRAME_HEADER_BYTES + pageBytes;
  for (let at = LOG_HEADER_BYTES; at + frameBytes <= log.length; at += frameBytes) {
    sum(at, 8);
    sum(at + FRAME_HEADER_BYTES, pageBytes);
    const hasSalt = log.readBigUInt64BE(at + 8) === log.readBigUInt64BE(16);
    if (!hasSalt || !isSumAt(at + 16) || log.readUInt32BE(at) === 0) break;
    frames.push(at);
    if (log.readUInt32BE(at + 4) > 0) committed = { frames: frames.length, pages: log.readUInt32BE(at + 4) };
  }
  if (committed.frames === 0) return file;
  const whole = Buffer.concat([file], Math.min(committed.pages * pageBytes, file.length + log.length));
  for (const at of frames.slice(0, committed.frames))
    log.copy(whole, (log.readUInt32BE(at) - 1) * pageBytes, at + FRAME_HEADER_BYTES, at + frameBytes);
  return whole;
}

/** Undefined if the log was begun anew meanwhile, since the file may then be half of one state and half of another. */
function readOnce(path: string): Buffer | undefined {
  const descriptor = holdDescriptor(path);
  try {
    const logPath = `${path}-wal`;
    const headerOf = (log: Buffer): string => log.toString('hex', 0, LOG_HEADER_BYTES);
    const [header, { size, mtimeMs }] = [headerOf(readLog(logPath)), fstatSync(descriptor.number)];
    const file = Buffer.alloc(size);
    for (let filled = 0, got = 1; got > 0 && filled < size; filled += got)
      got = readSync(descriptor.number, file, filled, size - filled, filled);
    const log = readLog(logPath);
    const isSameLog = [log, readLog(logPath)].every((later) => headerOf(later) === header);
    return isSameLog && fstatSync(descriptor.number).mtimeMs === mtimeMs ? withLog(file, log) : undefined;
  } finally {
    descriptor.release();
  }
}

/** A project as it is now, as the bytes of a database that has no log. Nothing is written, and nothing is locked. */
export function snapshotOf(path: string): Buffer {
  if (!existsSync(path)) return Buffer.alloc(0);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const bytes = readOnce(realpathSync(path));
    // Bytes 18 and 19 say whether there is a log.
    if (bytes) return bytes.length < 20 ? bytes : bytes.fill(1, 18, 20);
  }
  throw new InputError(`${path} kept changing while it was being read. Try again in a moment.`);
}
