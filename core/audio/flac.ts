import { headerAt } from './bytes.ts';
import { type CompressedAudio, type DecodedBlock, decodeStream } from './compressed.ts';
import { type FlacStream, flacFrames, greatestFrameBytes } from './flac-frames.ts';
import type { ByteSource } from './reader.ts';

const MAX_METADATA_BLOCKS = 1000;
const ID3V1_BYTES = 128;
/** A greater leap in the frames' numbers is no gap, but a stream that was joined or renumbered. */
const MAX_GAP_SAMPLES = 2 ** 20;

function afterMetadata(source: ByteSource, marker: number, name: string): number {
  let offset = marker + 4;
  for (let blocks = 0, isLast = false; !isLast && blocks < MAX_METADATA_BLOCKS; blocks++) {
    const header = headerAt(source, offset, 4, name).getUint32(0);
    isLast = header >>> 31 === 1;
    offset += 4 + (header & 0xffffff);
  }
  return offset;
}

/** Silence stands in for damaged frames, so that later times stay right. */
async function* decodeFrames(source: ByteSource, offset: number, stream: FlacStream): AsyncGenerator<DecodedBlock> {
  const decoder = new (await import('@wasm-audio-decoders/flac')).FLACDecoder();
  await decoder.ready;
  try {
    let position = 0;
    for (const { firstSample, samples, bytes } of flacFrames(source, offset, stream)) {
      const gap = firstSample - position;
      if (gap > 0 && gap < MAX_GAP_SAMPLES) yield { channelData: [], samplesDecoded: gap, errors: ['damaged frame'] };
      yield await decoder.decodeFrames([bytes]);
      position = firstSample + samples;
    }
  } finally {
    decoder.free();
  }
}

/** The decoder puts full scale at 2ⁿ⁻¹ − 1; every other reader puts it at 2ⁿ⁻¹. */
function toExactScale(block: DecodedBlock, bits: number): DecodedBlock {
  const scale = 2 ** (bits - 1);
  for (const samples of block.channelData)
    for (let i = 0; i < samples.length; i++) samples[i] = Math.round(samples[i] * (scale - 1)) / scale;
  return block;
}

/** FLAC (RFC 9639). `offset` is where the stream starts, and `marker` where "fLaC" stands, which in Ogg is later. */
export function openFlac(source: ByteSource, offset: number, marker: number, name: string): CompressedAudio {
  const info = headerAt(source, marker + 8, 18, name);
  const packed = info.getUint32(10);
  const stream = { channels: ((packed >>> 9) & 7) + 1, bits: ((packed >>> 4) & 31) + 1, blockSize: info.getUint16(2) };
  const total = (packed & 15) * 2 ** 32 + info.getUint32(14);
  const first = marker === offset ? afterMetadata(source, marker, name) : undefined;
  const tail = source.size - greatestFrameBytes(stream, stream.blockSize) - ID3V1_BYTES;
  const last = first === undefined ? undefined : [...flacFrames(source, Math.max(first, tail), stream)].at(-1);
  return {
    format: `FLAC, ${stream.bits}-bit`,
    sampleRate: packed >>> 12,
    channels: stream.channels,
    frames: last && last.firstSample + last.samples === total ? total : undefined,
    promisedFrames: total,
    bits: stream.bits,
    warnings: [],
    async *decode(): AsyncGenerator<DecodedBlock> {
      const blocks =
        first === undefined
          ? decodeStream(new (await import('@wasm-audio-decoders/flac')).FLACDecoder(), source, offset)
          : decodeFrames(source, first, stream);
      for await (const block of blocks) yield toExactScale(block, stream.bits);
    },
  };
}
