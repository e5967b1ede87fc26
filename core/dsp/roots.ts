const MAX_ITERATIONS = 80;
/** On the squared step. Convergence is cubic, so the last step leaves an error far below its own size. */
const TOLERANCE = 1e-8;

/**
 * Finds all the roots of polynomials of one degree by the Aberth-Ehrlich iteration. Each search starts from the roots
 * last found, which for neighbouring frames of speech are close.
 */
export class RootFinder {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;

  constructor(degree: number) {
    this.real = new Float64Array(degree);
    this.imaginary = new Float64Array(degree);
    this.#restart();
  }

  /** `coefficients` run from the highest power down. Returns whether the roots were found. */
  solve(coefficients: Float64Array): boolean {
    // Estimates in exact conjugate pairs could never part into two real roots, so they are nudged.
    for (let i = 0; i < this.real.length; i++) this.imaginary[i] += 1e-3;
    if (this.#iterate(coefficients)) return true;
    this.#restart();
    if (this.#iterate(coefficients)) return true;
    this.#restart();
    return false;
  }

  #restart(): void {
    for (let i = 0; i < this.real.length; i++) {
      const angle = (2 * Math.PI * (i + 0.3)) / this.real.length;
      this.real[i] = 0.9 * Math.cos(angle);
      this.imaginary[i] = 0.9 * Math.sin(angle);
    }
  }

  #iterate(coefficients: Float64Array): boolean {
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      let largest = 0;
      for (let i = 0; i < this.real.length; i++) largest = Math.max(largest, this.#step(coefficients, i));
      if (!(largest > TOLERANCE)) return largest <= TOLERANCE;
    }
    return false;
  }

  /** Moves one root by p / (p′ − p Σ 1 / (z − zⱼ)), and returns the squared length of the move. */
  #step(coefficients: Float64Array, index: number): number {
    const { real, imaginary } = this;
    const x = real[index];
    const y = imaginary[index];
    let valueX = coefficients[0];
    let valueY = 0;
    let slopeX = 0;
    let slopeY = 0;
    let pullX = 0;
    let pullY = 0;
    for (let k = 0; k < real.length; k++) {
      const nextSlopeX = slopeX * x - slopeY * y + valueX;
      slopeY = slopeX * y + slopeY * x + valueY;
      slopeX = nextSlopeX;
      const nextValueX = valueX * x - valueY * y + coefficients[k + 1];
      valueY = valueX * y + valueY * x;
      valueX = nextValueX;
      if (k === index) continue;
      const dx = x - real[k];
      const dy = y - imaginary[k];
      const inverse = 1 / (dx * dx + dy * dy);
      pullX += dx * inverse;
      pullY -= dy * inverse;
    }
    const belowX = slopeX - (valueX * pullX - valueY * pullY);
    const belowY = slopeY - (valueX * pullY + valueY * pullX);
    const inverse = 1 / (belowX * belowX + belowY * belowY);
    const stepX = (valueX * belowX + valueY * belowY) * inverse;
    const stepY = (valueY * belowX - valueX * belowY) * inverse;
    real[index] -= stepX;
    imaginary[index] -= stepY;
    return stepX * stepX + stepY * stepY;
  }
}
