export interface ByteSource {
  size: number;
  /** Fewer than `length` bytes only at the end of the source. */
  read(offset: number, length: number): Uint8Array;
}

export interface AudioInfo {
  sampleRate: number;
  channels: number;
  /** Samples per channel. */
  frames: number;
  duration: number;
  /** Container and coding, in words for the user. */
  format: string;
}

/** A recording of any length, read by range. */
export interface AudioReader {
  info: AudioInfo;
  /** One sentence per repair made in reading. */
  warnings: string[];
  /** One array of `count` samples per channel; those outside the recording are zero. */
  read(start: number, count: number): Float32Array[];
  close(): void;
}
