import { EigenvalueDecomposition } from 'ml-matrix';

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The `count` leading principal components of series, taken about zero. Each is signed so that its loadings sum upwards. */
export function principalComponents(series: readonly Float32Array[], count: number): Float32Array[] {
  const products = series.map((a, i) => series.slice(0, i + 1).map((b) => dot(a, b)));
  const scatter = series.map((_, i) => series.map((_, j) => products[Math.max(i, j)][Math.min(i, j)]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scatter, { assumeSymmetric: true });
  const leading = [...series.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]).slice(0, count);
  return leading.map((index) => {
    const loadings = eigenvectorMatrix.getColumn(index);
    const sign = loadings.reduce((a, b) => a + b) < 0 ? -1 : 1;
    const component = new Float32Array(series[0].length);
    series.forEach((one, k) => {
      for (let i = 0; i < one.length; i++) component[i] += sign * loadings[k] * one[i];
    });
    return component;
  });
}
