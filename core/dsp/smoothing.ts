/** Convolves each of `width` interleaved series with a centred kernel. The end values repeat beyond the ends. */
export function convolve(values: Float32Array, kernel: ArrayLike<number>, width = 1): Float32Array {
  const count = values.length / width;
  const smoothed = new Float32Array(values.length);
  const reach = kernel.length >> 1;
  for (let index = 0; index < count; index++) {
    const to = index * width;
    for (let k = 0; k < kernel.length; k++) {
      const from = Math.min(count - 1, Math.max(0, index + k - reach)) * width;
      const weight = kernel[k];
      for (let i = 0; i < width; i++) smoothed[to + i] += weight * values[from + i];
    }
  }
  return smoothed;
}

/** `deviation` is in steps; zero leaves the values as they are. */
export function gaussianSmooth(values: Float32Array, deviation: number, width = 1): Float32Array {
  if (deviation <= 0) return values;
  const reach = Math.ceil(3 * deviation);
  const shape = Float64Array.from({ length: 2 * reach + 1 }, (_, k) => Math.exp(-0.5 * ((k - reach) / deviation) ** 2));
  const sum = shape.reduce((a, b) => a + b);
  return convolve(
    values,
    shape.map((weight) => weight / sum),
    width,
  );
}

/** The mean of each of `width` interleaved series over `reach` steps on either side, or as many as there are. */
export function movingMean(values: Float32Array, reach: number, width = 1): Float32Array {
  const count = values.length / width;
  const sums = prefixSums(values, width);
  const means = new Float32Array(values.length);
  for (let index = 0; index < count; index++) {
    const from = Math.max(0, index - reach);
    const to = Math.min(count, index + reach + 1);
    for (let i = 0; i < width; i++)
      means[index * width + i] = (sums[to * width + i] - sums[from * width + i]) / (to - from);
  }
  return means;
}

/** Row n holds the sums of the first n rows of `width` values. */
export function prefixSums(values: ArrayLike<number>, width = 1): Float64Array {
  const sums = new Float64Array(values.length + width);
  for (let i = 0; i < values.length; i++) sums[i + width] = sums[i] + values[i];
  return sums;
}
