import { asciiAt, headerAt, unreadCoding } from './bytes.ts';
import type { Coding, PcmLayout } from './pcm.ts';
import type { ByteSource } from './reader.ts';

const CODINGS: Record<number, Coding> = {
  1: 'mulaw',
  2: 's8',
  3: 's16',
  4: 's24',
  5: 's32',
  6: 'f32',
  7: 'f64',
  27: 'alaw',
};

/** Sun and NeXT audio, and its little-endian form. */
export function auLayout(source: ByteSource, name: string): PcmLayout {
  const littleEndian = asciiAt(source, 0, 4) === 'dns.';
  const view = headerAt(source, 0, 24, name);
  const [dataOffset, size, encoding, sampleRate, channels] = [4, 8, 12, 16, 20].map((at) =>
    view.getUint32(at, littleEndian),
  );
  const coding = CODINGS[encoding];
  if (!coding) throw unreadCoding(name, `AU encoding ${encoding}`);
  // The format allows the size to be left open.
  const dataBytes = size === 0xffffffff || size === 0 ? undefined : size;
  return { container: 'AU', coding, littleEndian, sampleRate, channels, dataOffset, dataBytes, warnings: [] };
}
