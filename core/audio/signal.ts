/** One channel of sound held in memory, with full scale at ±1. */
export interface Signal {
  samples: Float32Array;
  sampleRate: number;
}

/** One channel of sound of any length, read by range. */
export interface SignalSource {
  sampleRate: number;
  /** In samples. */
  length: number;
  /** Always a fresh array of `count` samples; those outside the recording are zero. */
  read(start: number, count: number): Float32Array;
}

/** The one rule from seconds to samples: sample n covers the time from n to n + 1 periods. */
export function toSamples(seconds: number, sampleRate: number): number {
  return Math.round(seconds * sampleRate);
}

export function sourceOf({ samples, sampleRate }: Signal): SignalSource {
  return {
    sampleRate,
    length: samples.length,
    read(start: number, count: number): Float32Array {
      const range = new Float32Array(count);
      const from = Math.max(0, start);
      const to = Math.min(samples.length, start + count);
      if (to > from) range.set(samples.subarray(from, to), from - start);
      return range;
    },
  };
}

const BUFFER_SECONDS = { behind: 1, ahead: 4 };

/** The same source for many short reads that mostly go forwards. It reads a few seconds at a time. */
export function buffered(source: SignalSource): SignalSource {
  const [behind, ahead] = [BUFFER_SECONDS.behind, BUFFER_SECONDS.ahead].map((seconds) =>
    toSamples(seconds, source.sampleRate),
  );
  let block: Float32Array = new Float32Array(0);
  let first = 0;
  return {
    ...source,
    read(start: number, count: number): Float32Array {
      if (count > ahead) return source.read(start, count);
      if (start < first || start + count > first + block.length) {
        first = start - behind;
        block = source.read(first, behind + count + ahead);
      }
      return block.slice(start - first, start - first + count);
    },
  };
}
