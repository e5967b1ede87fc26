import type { ByteSource } from './reader.ts';

/** A recording that can be decoded only from its beginning. */
export interface CompressedAudio {
  format: string;
  sampleRate: number;
  channels: number;
  /** The length, where the file is whole and shows it without being decoded. */
  frames?: number;
  /** What the header promises, where it promises anything. */
  promisedFrames?: number;
  /** Set where the samples are integers of this size. */
  bits?: number;
  warnings: string[];
  /** Blocks in order, with the encoder's delay removed. */
  decode(): AsyncGenerator<DecodedBlock>;
}

export interface DecodedBlock {
  channelData: Float32Array[];
  samplesDecoded: number;
  errors: unknown[];
}

interface StreamDecoder {
  ready: Promise<void>;
  decode(bytes: Uint8Array): DecodedBlock | Promise<DecodedBlock>;
  flush(): Promise<DecodedBlock>;
  free(): void;
}

/** Small, since a few bytes of compressed silence can stand for seconds of samples. */
const FEED_BYTES = 16384;

export async function* decodeStream(
  decoder: StreamDecoder,
  source: ByteSource,
  offset: number,
): AsyncGenerator<DecodedBlock> {
  await decoder.ready;
  try {
    for (let at = offset; at < source.size; at += FEED_BYTES) yield await decoder.decode(source.read(at, FEED_BYTES));
    yield await decoder.flush();
  } finally {
    decoder.free();
  }
}
