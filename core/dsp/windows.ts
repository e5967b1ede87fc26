/** A symmetric window from its shape over positions 0 to 1. */
function symmetric(length: number, shape: (position: number) => number): Float32Array {
  return Float32Array.from({ length }, (_, n) => shape(length > 1 ? n / (length - 1) : 0.5));
}

export function hamming(length: number): Float32Array {
  return symmetric(length, (position) => 0.54 - 0.46 * Math.cos(2 * Math.PI * position));
}

/** Praat's Gaussian window, which reaches zero at its ends. Its effective length is half of `length`. */
export function gaussian(length: number): Float32Array {
  const edge = Math.exp(-12);
  return Float32Array.from(
    { length },
    (_, n) => (Math.exp(-48 * ((n - (length - 1) / 2) / (length + 1)) ** 2) - edge) / (1 - edge),
  );
}

export function hann(length: number): Float32Array {
  return symmetric(length, (position) => 0.5 - 0.5 * Math.cos(2 * Math.PI * position));
}
