import type { AcousticModel, ClassMixture, FrameScores } from './acoustic-model.ts';
import { CEPSTRA, TICK_SECONDS, ticksPerFrameOf } from './acoustic-model.ts';
import type { PhoneModel } from './phone-model.ts';
import { PhoneModels } from './phone-model.ts';

/** What a side of a boundary scores when nothing is known of it: about what the right class does. */
const UNKNOWN_SIDE = -1.5;
const GARBAGE_PART: ClassMixture = { outputs: new Int32Array(), weights: new Float32Array() };
const NO_SIDE: ClassMixture = { ...GARBAGE_PART };

type Tracks = Pick<FrameScores, 'boundary' | 'narrow' | 'cepstra' | 'expected' | 'dissent'>;

/** The scores of phones and boundaries in a run of frames. Frames and ticks count from the first of the run. */
export class FramePosteriors {
  readonly model: AcousticModel;
  readonly ticksPerFrame: number;
  readonly firstFrame: number;
  readonly frames: number;
  readonly cepstra: Float32Array;
  readonly expected: Float32Array;
  readonly dissent: FrameScores['dissent'];
  readonly #tracks: Tracks;
  readonly #score: (mixture: ClassMixture) => Float32Array;
  readonly #scores = new Map<ClassMixture, Float32Array>();

  #silence: Float32Array | undefined;

  private constructor(
    model: AcousticModel,
    firstFrame: number,
    tracks: Tracks,
    score: (mixture: ClassMixture) => Float32Array,
  ) {
    this.model = model;
    this.ticksPerFrame = ticksPerFrameOf(model);
    this.firstFrame = firstFrame;
    this.frames = tracks.expected.length;
    this.cepstra = tracks.cepstra;
    this.expected = tracks.expected;
    this.dissent = tracks.dissent;
    this.#tracks = tracks;
    this.#score = score;
  }

  static of(model: AcousticModel, scores: FrameScores): FramePosteriors {
    const { firstFrame, expected } = scores;
    const { anySoundMargin, floor } = model.tuning;
    return new FramePosteriors(model, firstFrame, scores, (mixture) => {
      if (mixture === NO_SIDE) return new Float32Array(expected.length).fill(UNKNOWN_SIDE);
      if (mixture === GARBAGE_PART) return expected.map((score) => score - anySoundMargin);
      return scores.logMixture(mixture, Math.exp(floor));
    });
  }

  /** Frames `from` to `to` of the recording, out of the successive runs that hold them. */
  static excerpt(runs: readonly FramePosteriors[], from: number, to: number): FramePosteriors {
    if (runs.length === 1 && runs[0].firstFrame === from && runs[0].frames === to - from) return runs[0];
    const joined = (width: number, valuesOf: (run: FramePosteriors) => Float32Array | undefined): Float32Array => {
      const values = new Float32Array((to - from) * width);
      for (const run of runs) {
        const first = Math.max(from, run.firstFrame);
        const own = valuesOf(run)?.subarray((first - run.firstFrame) * width, (to - run.firstFrame) * width);
        if (own) values.set(own, (first - from) * width);
      }
      return values;
    };
    const { model, ticksPerFrame } = runs[0];
    const tracks = {
      boundary: joined(ticksPerFrame, (run) => run.#tracks.boundary),
      narrow: joined(ticksPerFrame, (run) => run.#tracks.narrow),
      cepstra: joined(CEPSTRA, (run) => run.cepstra),
      expected: joined(1, (run) => run.expected),
      dissent: runs.some(({ dissent }) => dissent)
        ? {
            boundary: joined(ticksPerFrame, (run) => run.dissent?.boundary),
            states: joined(1, (run) => run.dissent?.states),
          }
        : undefined,
    };
    return new FramePosteriors(model, from, tracks, (mixture) => joined(1, (run) => run.#scoresOf(mixture)));
  }

  /** The log odds of a boundary at a tick. */
  boundary(tick: number, narrow = false): number {
    const logits = narrow ? this.#tracks.narrow : this.#tracks.boundary;
    return logits[Math.max(0, Math.min(logits.length - 1, tick))];
  }

  /** The log probability of a third of a phone, per frame. */
  part(phone: PhoneModel, part: number): Float32Array {
    return this.#scoresOf(phone.parts[part] ?? GARBAGE_PART);
  }

  /** The log probability, per frame, that a boundary there has this on one side. */
  side(mixture: ClassMixture | undefined): Float32Array {
    return this.#scoresOf(mixture ?? NO_SIDE);
  }

  /** Whether a frame more likely holds speech than silence, noise or music. */
  isSpeech(frame: number): boolean {
    this.#silence ??= this.part(PhoneModels.of(this.model).pause, 0);
    return this.#silence[frame] < -Math.LN2;
  }

  /** The time of a tick in the recording. */
  secondsAt(tick: number): number {
    return this.firstFrame * this.model.frameSeconds + tick * TICK_SECONDS;
  }

  #scoresOf(mixture: ClassMixture): Float32Array {
    const scores = this.#scores.get(mixture) ?? this.#score(mixture);
    this.#scores.set(mixture, scores);
    return scores;
  }
}
