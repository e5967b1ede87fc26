/** Weights on a run of neighbouring spectrum bins. */
export interface Filter {
  firstBin: number;
  weights: Float32Array;
}

export function hzToMel(hz: number): number {
  return 2595 * Math.log10(1 + hz / 700);
}

export function melToHz(mel: number): number {
  return 700 * (10 ** (mel / 2595) - 1);
}

/** Samples a frequency response at the bins from `lowHz` to `highHz`. A filter narrower than a bin gets the nearest. */
export function sampledFilter(lowHz: number, highHz: number, binHz: number, gain: (hz: number) => number): Filter {
  const firstBin = Math.max(0, Math.floor(lowHz / binHz) + 1);
  const length = Math.ceil(highHz / binHz - 1e-9) - firstBin;
  if (length < 1) {
    const middleHz = (lowHz + highHz) / 2;
    return { firstBin: Math.round(middleHz / binHz), weights: Float32Array.of(gain(middleHz)) };
  }
  return { firstBin, weights: Float32Array.from({ length }, (_, i) => gain((firstBin + i) * binHz)) };
}

export function triangularFilter(lowHz: number, peakHz: number, highHz: number, binHz: number, height = 1): Filter {
  return sampledFilter(
    lowHz,
    highHz,
    binHz,
    (hz) => height * Math.min((hz - lowHz) / (peakHz - lowHz), (highHz - hz) / (highHz - peakHz)),
  );
}

/** Triangles that each span three successive `edgesHz`: of height one, or of area one. */
export function triangularBank(edgesHz: readonly number[], binHz: number, equalArea = false): Filter[] {
  return edgesHz
    .slice(2)
    .map((highHz, i) =>
      triangularFilter(edgesHz[i], edgesHz[i + 1], highHz, binHz, equalArea ? 2 / (highHz - edgesHz[i]) : 1),
    );
}

/** The `bands + 2` edges of a bank evenly spaced in mel. */
export function melEdges(bands: number, lowHz: number, highHz: number): number[] {
  const low = hzToMel(lowHz);
  const step = (hzToMel(highHz) - low) / (bands + 1);
  return Array.from({ length: bands + 2 }, (_, i) => melToHz(low + i * step));
}

/** Writes the output of each filter to `energies`, from index `at`. */
export function applyBank(bank: readonly Filter[], spectrum: Float32Array, energies: Float32Array, at = 0): void {
  for (let band = 0; band < bank.length; band++) {
    const { firstBin, weights } = bank[band];
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * spectrum[firstBin + i];
    energies[at + band] = sum;
  }
}
