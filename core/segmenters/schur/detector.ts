/** One column of the paper's table 1. Times are in steps, and thresholds are natural logarithms of a ratio of powers. */
export interface DetectionRule {
  /** dₘ: extrema closer than this are one boundary. */
  group: number;
  /** The least distance from any other boundary. */
  spacing: number;
  /** d_b and d_c: after a boundary the threshold holds, then falls. */
  hold: number;
  fall: number;
  /** Θ₀ and Θₘ. */
  high: number;
  low: number;
}

export interface Boundary {
  step: number;
  ratio: number;
}

/** R of eq. 11 as the logarithm of the ratio of the two powers (eq. 31). */
export const logRatioOf = (r: number): number => 2 * Math.atanh(r / 2);

export function fallingThreshold({ hold, fall, high, low }: DetectionRule, stepsSinceBoundary: number): number {
  return high + (low - high) * Math.min(1, Math.max(0, (stepsSinceBoundary - hold) / fall));
}

/** Turns the extrema of a set of change functions into boundaries, step by step (section 3 of Makowski and Hossa). */
export class Detector {
  readonly #rule: DetectionRule;
  readonly #longestGroup: number;
  /** Shared by the three detections, in order. */
  readonly #boundaries: Boundary[];
  /** Per function, the ratio of the greater power to the lesser at the last two steps. */
  readonly #last: Float64Array;
  readonly #beforeLast: Float64Array;
  #lastMean = 0;
  #onset = 0;
  #group?: { first: number; last: number; ratio: number; best: number; bestMean: number };
  /** The best step since the group's last extremum, which counts only if another extremum follows. */
  #between = { step: 0, mean: -1 };

  constructor(rule: DetectionRule, width: number, longestGroup: number, boundaries: Boundary[]) {
    this.#rule = rule;
    this.#longestGroup = longestGroup;
    this.#boundaries = boundaries;
    this.#last = new Float64Array(width).fill(Infinity);
    this.#beforeLast = new Float64Array(width);
  }

  /** Takes the powers before and after `step`, and returns their greatest ratio. */
  push(step: number, before: Float64Array, after: Float64Array, isSpeech: boolean): number {
    let [extremum, greatest, mean] = [1, 1, 0];
    for (let k = 0; k < this.#last.length; k++) {
      const ratio = after[k] > before[k] ? after[k] / before[k] : before[k] / after[k];
      const last = this.#last[k];
      if (last > this.#beforeLast[k] && last >= ratio && last < Infinity) extremum = Math.max(extremum, last);
      this.#beforeLast[k] = last;
      this.#last[k] = ratio;
      greatest = Math.max(greatest, ratio);
      mean += (ratio - 1) / (ratio + 1);
    }
    if (!isSpeech) this.#onset = step;
    this.#judge(step - 1, isSpeech ? Math.log(extremum) : 0, this.#lastMean);
    this.#lastMean = mean;
    return greatest;
  }

  close(): void {
    const group = this.#group;
    this.#group = undefined;
    if (!group || this.#boundaries.some(({ step }) => Math.abs(step - group.best) < this.#rule.spacing)) return;
    this.#boundaries.push({ step: group.best, ratio: group.ratio });
    this.#boundaries.sort((a, b) => a.step - b.step);
  }

  #judge(step: number, extremum: number, mean: number): void {
    const open = this.#group;
    if (open && (step - open.last > this.#rule.group || step - open.first > this.#longestGroup)) this.close();
    if (!this.#group || mean > this.#between.mean) this.#between = { step, mean };
    if (extremum < Math.min(this.#rule.low, this.#rule.high)) return;
    const previous = this.#boundaries.findLast((boundary) => boundary.step <= step)?.step ?? -Infinity;
    const ratio = extremum / fallingThreshold(this.#rule, step - Math.max(previous, this.#onset));
    if (ratio < 1 || step - previous < this.#rule.spacing) return;
    this.#group ??= { first: step, last: step, ratio, best: step, bestMean: -1 };
    const group = this.#group;
    group.last = step;
    group.ratio = Math.max(group.ratio, ratio);
    if (this.#between.mean > group.bestMean) [group.best, group.bestMean] = [this.#between.step, this.#between.mean];
  }
}
