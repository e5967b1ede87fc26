import type { Heard } from '../../neural/listen.ts';
import { OUTPUT, TICKS_PER_FRAME } from '../../neural/outputs.ts';
import { mixtureScorer } from './class-mixture.ts';
import { cepstraOfInput, FIT_WIDTH } from './fit-features.ts';
import { type ClassMixture, PAUSE, type PhoneModel } from './phone-model.ts';
import { TUNING } from './tuning.ts';

/** What a side of a boundary scores when nothing is known of it: about what the right class does. */
const UNKNOWN_SIDE = -1.5;
const STRAY_PART: ClassMixture = { outputs: new Int32Array(), weights: new Float32Array() };
const NO_SIDE: ClassMixture = { ...STRAY_PART };

/** The values that are kept for every frame. */
interface Tracks {
  /** Per tick, the log odds of a boundary, and of one in a narrow transcription. */
  boundary: Float32Array;
  narrow: Float32Array;
  cepstra: Float32Array;
  expected: Float32Array;
}

/** What the network heard in a run of frames. Frames and ticks count from the first of the run. */
export class Evidence {
  readonly firstFrame: number;
  readonly frames: number;
  /** `FIT_WIDTH` values per frame, for the phone models fitted to a corpus. */
  readonly cepstra: Float32Array;
  /** Per frame, the log probability that the right state is expected to have: minus the entropy. */
  readonly expected: Float32Array;
  readonly #tracks: Tracks;
  readonly #score: (mixture: ClassMixture) => Float32Array;
  readonly #scores = new Map<ClassMixture, Float32Array>();

  private constructor(firstFrame: number, tracks: Tracks, score: (mixture: ClassMixture) => Float32Array) {
    this.firstFrame = firstFrame;
    this.frames = tracks.expected.length;
    this.cepstra = tracks.cepstra;
    this.expected = tracks.expected;
    this.#tracks = tracks;
    this.#score = score;
  }

  static of({ firstFrame, frames, input, output: shared }: Heard): Evidence {
    const output = shared.slice();
    const [boundary, narrow] = [OUTPUT.boundary, OUTPUT.narrow].map((head) => {
      const logits = new Float32Array(frames * TICKS_PER_FRAME);
      for (let tick = 0; tick < logits.length; tick++)
        logits[tick] = output[Math.floor(tick / TICKS_PER_FRAME) * OUTPUT.width + head + (tick % TICKS_PER_FRAME)];
      return logits;
    });
    const expected = mixtureScorer.expectedLog(output);
    return new Evidence(firstFrame, { boundary, narrow, cepstra: cepstraOfInput(input), expected }, (mixture) => {
      if (mixture === NO_SIDE) return new Float32Array(frames).fill(UNKNOWN_SIDE);
      if (mixture === STRAY_PART) return expected.map((score) => score - TUNING.anySoundMargin);
      return mixtureScorer.logMixture(output, mixture, Math.exp(TUNING.floor));
    });
  }

  /** Frames `from` to `to` of the recording, out of the successive runs that hold them. */
  static excerpt(runs: readonly Evidence[], from: number, to: number): Evidence {
    if (runs.length === 1 && runs[0].firstFrame === from && runs[0].frames === to - from) return runs[0];
    const joined = (width: number, valuesOf: (run: Evidence) => Float32Array): Float32Array => {
      const values = new Float32Array((to - from) * width);
      for (const run of runs) {
        const first = Math.max(from, run.firstFrame);
        const own = valuesOf(run).subarray((first - run.firstFrame) * width, (to - run.firstFrame) * width);
        values.set(own, (first - from) * width);
      }
      return values;
    };
    const tracks = {
      boundary: joined(TICKS_PER_FRAME, (run) => run.#tracks.boundary),
      narrow: joined(TICKS_PER_FRAME, (run) => run.#tracks.narrow),
      cepstra: joined(FIT_WIDTH, (run) => run.cepstra),
      expected: joined(1, (run) => run.expected),
    };
    return new Evidence(from, tracks, (mixture) => joined(1, (run) => run.#scoresOf(mixture)));
  }

  /** The log odds of a boundary at a tick. */
  boundary(tick: number, narrow = false): number {
    const logits = narrow ? this.#tracks.narrow : this.#tracks.boundary;
    return logits[Math.max(0, Math.min(logits.length - 1, tick))];
  }

  /** The log probability of a third of a phone, per frame. */
  part(phone: PhoneModel, part: number): Float32Array {
    return this.#scoresOf(phone.parts[part] ?? STRAY_PART);
  }

  /** The log probability, per frame, that a boundary there has this on one side. */
  side(mixture: ClassMixture | undefined): Float32Array {
    return this.#scoresOf(mixture ?? NO_SIDE);
  }

  /** Whether a frame more likely holds speech than silence, noise or music. */
  isSpeech(frame: number): boolean {
    return this.part(PAUSE, 0)[frame] < -Math.LN2;
  }

  #scoresOf(mixture: ClassMixture): Float32Array {
    const scores = this.#scores.get(mixture) ?? this.#score(mixture);
    this.#scores.set(mixture, scores);
    return scores;
  }
}
