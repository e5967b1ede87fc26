/** Writes a transform of `input` to `output`, from index `at`. */
export type Transform = (input: Float32Array, output: Float32Array, at?: number) => void;

/** The first `count` coefficients of the orthonormal DCT-II of `length` values. */
export function dct(length: number, count: number): Transform {
  const basis = Float64Array.from({ length: count * length }, (_, i) => {
    const k = Math.floor(i / length);
    return Math.sqrt((k === 0 ? 1 : 2) / length) * Math.cos((Math.PI * k * ((i % length) + 0.5)) / length);
  });
  return (input, output, at = 0) => {
    for (let k = 0; k < count; k++) {
      let sum = 0;
      for (let n = 0; n < length; n++) sum += basis[k * length + n] * input[n];
      output[at + k] = sum;
    }
  };
}
