import { RootFinder } from './roots.ts';

type Complex = readonly [real: number, imaginary: number];

const PHASE_POINTS = 64;

function squareRoot([real, imaginary]: Complex): Complex {
  const size = Math.hypot(real, imaginary);
  return [Math.sqrt((size + real) / 2), (imaginary < 0 ? -1 : 1) * Math.sqrt((size - real) / 2)];
}

function convolve(a: readonly number[], b: readonly number[]): number[] {
  return Array.from({ length: a.length + b.length - 1 }, (_, n) =>
    a.reduce((sum, value, k) => sum + value * (b[n - k] ?? 0), 0),
  );
}

/**
 * The real factors, with their zeros inside the unit circle, of Daubechies' P(y) = Σ C(N-1+k, k) yᵏ, where
 * y = (2 - z - 1/z) / 4. Reversing a factor moves its zeros outside and leaves its magnitude.
 */
function minimumPhaseFactors(moments: number): number[][] {
  if (moments === 1) return [];
  const coefficients = [1];
  for (let k = 1; k < moments; k++) coefficients.unshift((coefficients[0] * (moments - 1 + k)) / k);
  const finder = new RootFinder(moments - 1);
  // A second search, from the roots of the first, polishes them.
  for (let pass = 0; pass < 2; pass++) finder.solve(Float64Array.from(coefficients));
  return Array.from(finder.real, (real, i): Complex => [1 - 2 * real, -2 * finder.imaginary[i]])
    .filter(([, imaginary]) => imaginary > -1e-6)
    .sort((a, b) => a[1] - b[1])
    .map(([real, imaginary]) => {
      const root = squareRoot([real * real - imaginary * imaginary - 1, 2 * real * imaginary]);
      const sign = Math.hypot(real + root[0], imaginary + root[1]) < 1 ? 1 : -1;
      const zero = [real + sign * root[0], imaginary + sign * root[1]];
      return imaginary < 1e-6 ? [1, -zero[0]] : [1, -2 * zero[0], zero[0] ** 2 + zero[1] ** 2];
    });
}

function lowPass(moments: number, factors: readonly number[][]): Float64Array {
  const taps = [...factors, ...new Array<number[]>(moments).fill([1, 1])].reduce(convolve, [1]);
  const sum = taps.reduce((a, b) => a + b);
  return Float64Array.from(taps, (tap) => (Math.SQRT2 * tap) / sum);
}

/** How far the phase of a minimum-phase factor is from a straight line, at one frequency. */
function phaseOf(factor: readonly number[], angle: number): number {
  const part = (wave: (x: number) => number): number => factor.reduce((sum, tap, n) => sum + tap * wave(n * angle), 0);
  return Math.atan2(part(Math.sin), part(Math.cos));
}

/** The low-pass filter of the Daubechies wavelet with `moments` vanishing moments, and twice as many taps. */
export function daubechies(moments: number): Float64Array {
  return lowPass(moments, minimumPhaseFactors(moments));
}

/** The symlet: of all filters with the magnitude of `daubechies`, the one nearest to linear phase. */
export function symlet(moments: number): Float64Array {
  const factors = minimumPhaseFactors(moments);
  const isReversed = (choice: number, index: number): boolean => ((choice >> index) & 1) === 1;
  // Reversing every factor only mirrors the filter, so the last one stays as it is.
  const bends = Array.from({ length: Math.ceil(2 ** factors.length / 2) }, (_, choice) => {
    let bend = 0;
    for (let point = 0; point < PHASE_POINTS; point++) {
      const angle = (Math.PI * point) / PHASE_POINTS;
      bend +=
        factors.reduce((sum, factor, i) => sum + (isReversed(choice, i) ? -1 : 1) * phaseOf(factor, angle), 0) ** 2;
    }
    return bend;
  });
  const best = bends.indexOf(Math.min(...bends));
  return lowPass(
    moments,
    factors.map((factor, i) => (isReversed(best, i) ? factor.toReversed() : factor)),
  );
}
