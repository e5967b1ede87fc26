import type { Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';

const MARGIN_MS = 60;
const BURST_MS = 3;
const STEADY_MS = 10;
const LEAST_POWER = 1e-9;

const decibels = (power: number, reference: number): number => 10 * Math.log10(power / reference);

/** The power in and around a stop, by the millisecond. */
export class StopLevels {
  readonly #firstMs: number;
  /** Running sums of the power of the signal, and of its second difference, in which a burst stands out from voicing. */
  readonly #whole: Float64Array;
  readonly #high: Float64Array;

  constructor(source: SignalSource, { start, end }: Span) {
    const perMs = source.sampleRate / 1000;
    this.#firstMs = Math.floor(1000 * start) - MARGIN_MS;
    const length = Math.ceil(1000 * end) + MARGIN_MS - this.#firstMs;
    const samples = source.read(this.#firstMs * perMs - 2, length * perMs + 2);
    this.#whole = new Float64Array(length + 1);
    this.#high = new Float64Array(length + 1);
    for (let ms = 0, i = 2; ms < length; ms++) {
      let [whole, high] = [LEAST_POWER, LEAST_POWER];
      for (const last = i + perMs; i < last; i++) {
        whole += samples[i] ** 2;
        high += (samples[i] - 2 * samples[i - 1] + samples[i - 2]) ** 2;
      }
      this.#whole[ms + 1] = this.#whole[ms] + whole;
      this.#high[ms + 1] = this.#high[ms] + high;
    }
  }

  /** In decibels, how far the high frequencies rise at this time. */
  riseAt(time: number): number {
    const at = this.#indexOf(time);
    return decibels(meanOf(this.#high, at, at + BURST_MS), meanOf(this.#high, at - STEADY_MS, at));
  }

  /** In decibels, how far they fall within the stop, below the loudest that they are around it. */
  dip(): number {
    const length = this.#high.length - STEADY_MS;
    let [loudest, quietest] = [0, Number.POSITIVE_INFINITY];
    for (let at = 0; at < length; at++) {
      const power = meanOf(this.#high, at, at + STEADY_MS);
      if (at >= MARGIN_MS && at < length - MARGIN_MS) quietest = Math.min(quietest, power);
      else loudest = Math.max(loudest, power);
    }
    return decibels(loudest, quietest);
  }

  /** In decibels, how much louder the stop is until this time than what comes before it. */
  gainUntil(time: number): number {
    return decibels(meanOf(this.#whole, MARGIN_MS, this.#indexOf(time)), meanOf(this.#whole, 0, MARGIN_MS - STEADY_MS));
  }

  #indexOf(time: number): number {
    return Math.round(1000 * time) - this.#firstMs;
  }
}

function meanOf(sums: Float64Array, from: number, to: number): number {
  return (sums[to] - sums[from]) / (to - from);
}
