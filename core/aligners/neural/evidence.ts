import type { SignalSource } from '../../audio/signal.ts';
import { listen, type Weights } from '../../neural/listen.ts';
import { OUTPUT, TICKS_PER_FRAME } from '../../neural/outputs.ts';
import { mixtureScorer } from './class-mixture.ts';
import { cepstraOfInput, FIT_WIDTH } from './fit-features.ts';
import type { ClassMixture, PhoneModel } from './phone-model.ts';
import { TUNING } from './tuning.ts';

/** What a side of a boundary scores when nothing is known of it: about what the right class does. */
const UNKNOWN_SIDE = -1.5;
/** Beyond the network's reach, so that the search and the placing both keep a checked boundary. */
const ANCHOR_LOGIT = 60;
const STRAY_PART: ClassMixture = { outputs: new Int32Array(), weights: new Float32Array() };
const NO_SIDE: ClassMixture = { ...STRAY_PART };

/** What the network heard in a run of frames. Frames and ticks count from the first of the run. */
export class Evidence {
  readonly firstFrame: number;
  readonly frames: number;
  readonly output: Float32Array;
  /** `FIT_WIDTH` values per frame, for the phone models fitted to a corpus. */
  readonly cepstra: Float32Array;
  /** Per frame, the log probability that the right state is expected to have: minus the entropy. */
  readonly expected: Float32Array;
  readonly #anchors = new Set<number>();
  readonly #scores = new Map<ClassMixture, Float32Array>();

  constructor(firstFrame: number, output: Float32Array, cepstra: Float32Array) {
    this.firstFrame = firstFrame;
    this.frames = output.length / OUTPUT.width;
    this.output = output;
    this.cepstra = cepstra;
    this.expected = mixtureScorer.expectedLog(output);
  }

  /** Hears frames `from` to `to`, taking from `earlier` those that it already has. */
  static hear(source: SignalSource, weights: Weights, from: number, to: number, earlier?: Evidence): Evidence {
    const output = new Float32Array((to - from) * OUTPUT.width);
    const cepstra = new Float32Array((to - from) * FIT_WIDTH);
    const reused = earlier ? earlier.firstFrame + earlier.frames - from : 0;
    if (earlier) {
      output.set(earlier.output.subarray((from - earlier.firstFrame) * OUTPUT.width));
      cepstra.set(earlier.cepstra.subarray((from - earlier.firstFrame) * FIT_WIDTH));
    }
    for (const heard of listen(source, weights, from + reused, to)) {
      output.set(heard.output, (heard.firstFrame - from) * OUTPUT.width);
      cepstra.set(cepstraOfInput(heard.input), (heard.firstFrame - from) * FIT_WIDTH);
    }
    return new Evidence(from, output, cepstra);
  }

  anchor(tick: number): void {
    this.#anchors.add(tick);
  }

  isAnchor(tick: number): boolean {
    return this.#anchors.size > 0 && this.#anchors.has(tick);
  }

  /** The log odds of a boundary at a tick. */
  boundary(tick: number, narrow = false): number {
    if (this.isAnchor(tick)) return ANCHOR_LOGIT;
    const inside = Math.max(0, Math.min(this.frames * TICKS_PER_FRAME - 1, tick));
    const head = narrow ? OUTPUT.narrow : OUTPUT.boundary;
    return this.output[Math.floor(inside / TICKS_PER_FRAME) * OUTPUT.width + head + (inside % TICKS_PER_FRAME)];
  }

  /** The log probability of a third of a phone, per frame. */
  part(phone: PhoneModel, part: number): Float32Array {
    return this.#scoresOf(phone.parts[part] ?? STRAY_PART);
  }

  /** The log probability, per frame, that a boundary there has this on one side. */
  side(mixture: ClassMixture | undefined): Float32Array {
    return this.#scoresOf(mixture ?? NO_SIDE);
  }

  #scoresOf(mixture: ClassMixture): Float32Array {
    const scores = this.#scores.get(mixture) ?? this.#score(mixture);
    this.#scores.set(mixture, scores);
    return scores;
  }

  #score(mixture: ClassMixture): Float32Array {
    if (mixture === NO_SIDE) return new Float32Array(this.frames).fill(UNKNOWN_SIDE);
    if (mixture === STRAY_PART) return this.expected.map((expected) => expected - TUNING.strayMargin);
    return mixtureScorer.logMixture(this.output, mixture, Math.exp(TUNING.floor));
  }
}
