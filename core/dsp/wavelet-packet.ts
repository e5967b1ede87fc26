import type { Transform } from './dct.ts';

/**
 * The mean power of a frame in each band of a periodic wavelet packet decomposition. Each band must be a node of the
 * tree that halves the range from 0 to `topHz`. `filterAt` gives the low-pass filter of a level, counting from 0.
 */
export function packetPowers(
  length: number,
  edgesHz: readonly number[],
  topHz: number,
  filterAt: (level: number) => Float64Array,
): Transform {
  const levels = Array.from({ length: Math.log2(length) }, (_, level) => level);
  const halves = levels.map((level) => [0, 1].map(() => new Float32Array(length >> (level + 1))));
  const extended = new Float64Array(2 * length + 64);
  const filters: { low: Float64Array; high: Float64Array }[] = [];

  function split(values: Float32Array, level: number): Float32Array[] {
    if (!filters[level]) {
      const low = filterAt(level);
      filters[level] = { low, high: low.map((_, n) => (n % 2 === 0 ? 1 : -1) * low[low.length - 1 - n]) };
    }
    const { low, high } = filters[level];
    const [smooth, detail] = halves[level];
    for (let n = 0; n < values.length + low.length; n++) extended[n] = values[n & (values.length - 1)];
    for (let i = 0; i < smooth.length; i++) {
      let lowSum = 0;
      let highSum = 0;
      for (let n = 0; n < low.length; n++) {
        lowSum += low[n] * extended[2 * i + n];
        highSum += high[n] * extended[2 * i + n];
      }
      smooth[i] = lowSum;
      detail[i] = highSum;
    }
    return halves[level];
  }

  return (frame, powers, at = 0) => {
    const visit = (values: Float32Array, level: number, node: number): void => {
      const widthHz = topHz / 2 ** level;
      const lowHz = node * widthHz;
      if (lowHz + widthHz <= edgesHz[0] || lowHz >= edgesHz[edgesHz.length - 1]) return;
      const band = edgesHz.indexOf(lowHz);
      if (band >= 0 && edgesHz[band + 1] === lowHz + widthHz) {
        let energy = 0;
        for (let i = 0; i < values.length; i++) energy += values[i] * values[i];
        powers[at + band] = energy / values.length;
        return;
      }
      // Decimation mirrors the spectrum of every other node, whose low-pass half is then the higher one.
      const [smooth, detail] = split(values, level);
      visit(smooth, level + 1, 2 * node + (node % 2));
      visit(detail, level + 1, 2 * node + 1 - (node % 2));
    };
    visit(frame, 0, 0);
  };
}
