/** Keeps the square roots real and the divisions finite on a pure tone or a full-scale step. */
const NEARLY_ONE = 1 - 1e-9;

const bounded = (value: number): number => (value > NEARLY_ONE ? NEARLY_ONE : Math.max(value, -NEARLY_ONE));

/** The normalised adaptive innovation filter of Makowski and Hossa, eq. 1 to 5. */
export class SchurLattice {
  /** ρ, one per section. */
  readonly reflections: Float64Array;
  /** c: the energy of the signal, forgotten at the rate λ. */
  energy = 0;
  /** δ, added at every sample so that silence stays flat. */
  noise: number;
  readonly #backward: Float64Array;
  readonly #forgetting: number;

  /** `memory` is T = 1 / (1 − λ), in samples. */
  constructor(order: number, memory: number, noise: number) {
    this.reflections = new Float64Array(order);
    this.#backward = new Float64Array(order);
    this.#forgetting = 1 - 1 / memory;
    this.noise = noise;
  }

  /** Takes in a sample, and returns the normalised error of the last section. */
  push(sample: number): number {
    this.energy = this.#forgetting * this.energy + sample * sample + this.noise;
    let forward = bounded(sample / Math.sqrt(this.energy));
    let backward = forward;
    for (let section = 0; section < this.reflections.length; section++) {
      const delayed = this.#backward[section];
      const forwardRoot = Math.sqrt(1 - forward * forward);
      const delayedRoot = Math.sqrt(1 - delayed * delayed);
      const rho = bounded(this.reflections[section] * forwardRoot * delayedRoot - forward * delayed);
      const rhoRoot = Math.sqrt(1 - rho * rho);
      this.reflections[section] = rho;
      this.#backward[section] = backward;
      backward = bounded((rho * forward + delayed) / (rhoRoot * forwardRoot));
      // The paper prints one root inside the other here.
      forward = bounded((forward + rho * delayed) / (rhoRoot * delayedRoot));
    }
    return forward;
  }
}
