/** Audio files built byte by byte from their specifications. */

type Part = string | Uint8Array | number[];

export const bytesOf = (...parts: Part[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part))));

export function bigEndian(value: number, size: number): Buffer {
  return Buffer.from(
    Array.from({ length: size }, (_, i) => Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * (size - 1 - i))))),
  );
}

export const littleEndian = (value: number, size: number): Buffer => bigEndian(value, size).reverse();

export const chunk = (id: string, body: Uint8Array, size = body.length, order = littleEndian): Buffer =>
  bytesOf(id, order(size, 4), body, body.length % 2 ? [0] : []);

export function formatChunk(
  tag: number,
  bits: number,
  { channels = 1, rate = 16000, extensible = false } = {},
): Buffer {
  const block = (channels * bits) / 8;
  const fields = [
    [extensible ? 0xfffe : tag, 2],
    [channels, 2],
    [rate, 4],
    [rate * block, 4],
    [block, 2],
    [bits, 2],
  ];
  const extension = extensible
    ? [
        [22, 2],
        [bits, 2],
        [0, 4],
        [tag, 16],
      ]
    : [];
  return chunk('fmt ', bytesOf(...[...fields, ...extension].map(([value, size]) => littleEndian(value, size))));
}

export const wav = (...chunks: Uint8Array[]): Buffer => chunk('RIFF', bytesOf('WAVE', ...chunks));

export function wavOf(channels: Float32Array[], rate = 16000): Buffer {
  const samples = Float32Array.from(
    { length: channels.length * channels[0].length },
    (_, i) => channels[i % channels.length][Math.floor(i / channels.length)],
  );
  return wav(formatChunk(3, 32, { channels: channels.length, rate }), chunk('data', new Uint8Array(samples.buffer)));
}

/** At 16 kHz. */
export function aiff(data: Uint8Array, bits: number, compression?: string): Buffer {
  const rate = [0x40, 0x0c, 0xfa, 0, 0, 0, 0, 0, 0, 0];
  const common = bytesOf(
    bigEndian(1, 2),
    bigEndian((8 * data.length) / bits, 4),
    bigEndian(bits, 2),
    rate,
    compression ? `${compression}\0\0` : '',
  );
  const big = (id: string, body: Uint8Array) => chunk(id, body, body.length, bigEndian);
  return big(
    'FORM',
    bytesOf(compression ? 'AIFC' : 'AIFF', big('COMM', common), big('SSND', bytesOf(Buffer.alloc(8), data))),
  );
}

export const au = (data: Uint8Array, encoding: number): Buffer =>
  bytesOf('.snd', ...[24, data.length, encoding, 16000, 1].map((value) => bigEndian(value, 4)), data);

export const sphere = (data: Uint8Array, ...fields: string[]): Buffer =>
  bytesOf(['NIST_1A', '   1024', 'sample_rate -i 16000', ...fields, 'end_head\n'].join('\n').padEnd(1024), data);
