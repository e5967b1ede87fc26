import type { Change } from '../detection.ts';
import { powerShare } from '../options.ts';
import { BANDS, BandPowers, SCHUR_RATE } from './bands.ts';
import { type Boundary, type DetectionRule, Detector, logRatioOf } from './detector.ts';
import { SchurLattice } from './lattice.ts';
import type { SchurOptions } from './options.ts';
import { RingBuffer, RunningMean } from './ring-buffer.ts';

const [FAST_ORDER, SLOW_ORDER] = [10, 14];
/** M and g of eq. 12 and 13, and the frame of the voice activity detector. */
const FRAME_MS = 20;
/** r and Ω of eq. 37. */
const FRICATIVE_MS = 30;
const FRICATIVE_SHARE = 1.2;
const LONGEST_GROUP_MS = 90;
/** How far a stream looks ahead, and what it may take for granted. */
export interface Pace {
  /** The first detection runs at least this far behind the input, so that it knows how loud the coming speech is. */
  lookAheadMs: number;
  /** Each later stage runs this much further behind, and so knows the boundaries that the one before it found. */
  stageMs: number;
  /** Whether the level is unknown. Otherwise the signal has a power of 1. */
  followsLevel: boolean;
}

const RECORDED: Pace = { lookAheadMs: 300, stageMs: 200, followsLevel: false };
export const LIVE: Pace = { lookAheadMs: 40, stageMs: LONGEST_GROUP_MS + 10, followsLevel: true };
/** By about this much the loudest frame of an utterance is above its mean power. */
const CREST_DB = 10;
/** Keeps the filters finite while all has been digital silence. */
const LEAST_NOISE = 1e-30;
/** The loudest level is forgotten at this rate, so that one bang does not silence the rest of a stream. */
const FORGETTING_DB_PER_SECOND = 1;

/** Unless the stream is live, every boundary comes out within this time of going in. */
export const SCHUR_LATENCY_SECONDS = (RECORDED.lookAheadMs + 3 * RECORDED.stageMs + 10) / 1000;

interface Stage {
  detector: Detector;
  powers: RingBuffer;
  /** In steps: from the time of a change to the two rows that are compared, and how far the stage runs behind. */
  before: number;
  after: number;
  lag: number;
}

/**
 * The segmenter of Makowski and Hossa as a stream at 12 kHz. Its memory is fixed, and its boundaries do not depend on
 * how the samples are divided into blocks.
 */
export class SchurStream {
  readonly stepSeconds: number;
  /** How much more signal has gone in when a boundary comes out. */
  readonly delaySeconds: number;
  /** Hears the first detection's greatest change at each step, as the logarithm of a ratio of powers. */
  onCurve?: (value: number) => void;
  readonly #options: SchurOptions;
  readonly #followsLevel: boolean;
  /** The delay in steps. */
  readonly #held: number;
  readonly #lattices: SchurLattice[];
  readonly #bands: BandPowers[];
  readonly #stages: Stage[];
  /** The squares of the signal and of the fast filter's error: summed over this step, and averaged over a frame. */
  readonly #squares = new Float64Array(2);
  readonly #frameMeans: RunningMean;
  /** Per step: the power of the last frame, and U. */
  readonly #levels: RingBuffer;
  readonly #boundaries: Boundary[] = [];
  #loudest = 0;
  #filled = 0;
  #released = -1;

  constructor(options: SchurOptions, { lookAheadMs, stageMs, followsLevel }: Pace = RECORDED) {
    this.#options = options;
    this.#followsLevel = followsLevel;
    this.stepSeconds = options.stepSamples / SCHUR_RATE;
    const noise = followsLevel ? LEAST_NOISE : powerShare(options.noiseFloorDb);
    const smoothing = Math.max(1, this.#steps(options.smoothingMs));
    this.#lattices = [
      new SchurLattice(FAST_ORDER, (options.fastMemoryMs * SCHUR_RATE) / 1000, noise),
      new SchurLattice(SLOW_ORDER, (options.slowMemoryMs * SCHUR_RATE) / 1000, noise),
    ];
    this.#bands = this.#lattices.map((lattice) => new BandPowers(lattice, smoothing, options.gain));
    this.#frameMeans = new RunningMean(2, this.#steps(FRAME_MS));
    const firstLagMs = Math.max(lookAheadMs, (options.smoothingMs + options.fastDistanceMs) / 2);
    this.#held = this.#steps(firstLagMs + 3 * stageMs);
    this.delaySeconds = this.#held * this.stepSeconds;
    const capacity = this.#held + this.#steps(stageMs);
    this.#levels = new RingBuffer(2, capacity);

    // Table 1: each threshold falls by the paper's amount.
    const { threshold, slowThreshold, errorThreshold, spacingMs } = options;
    const rule = (groupMs: number, holdMs: number, fallMs: number, high: number, low: number): DetectionRule => {
      const [group, spacing, hold, fall] = [groupMs, Math.max(groupMs, spacingMs), holdMs, fallMs].map((ms) =>
        this.#steps(ms),
      );
      return { group, spacing, hold, fall, high, low };
    };
    const rules = [
      rule(options.groupMs, 54, 40, logRatioOf(threshold), logRatioOf(threshold - 0.08)),
      rule(35, 75, 60, logRatioOf(slowThreshold), logRatioOf(slowThreshold - 0.22)),
      rule(35, 60, 50, Math.LN10 * errorThreshold, Math.LN10 * (errorThreshold - 0.03)), // eq. 27 is in log₁₀
    ];
    const distancesMs = [options.fastDistanceMs, options.slowDistanceMs, FRAME_MS];
    const delaysMs = [options.smoothingMs / 2, options.smoothingMs / 2 + options.slowDelayMs, FRAME_MS / 2];
    this.#stages = [BANDS, BANDS, 1].map((width, i) => ({
      detector: new Detector(rules[i], width, this.#steps(LONGEST_GROUP_MS), this.#boundaries),
      powers: new RingBuffer(width, capacity),
      before: this.#steps(delaysMs[i] - distancesMs[i] / 2),
      after: this.#steps(delaysMs[i] + distancesMs[i] / 2),
      lag: this.#steps(firstLagMs + i * stageMs),
    }));
  }

  /** Takes the next samples, and returns the boundaries that are now settled. */
  push(samples: Float32Array): Change[] {
    const settled: Change[] = [];
    const [fast, slow] = this.#lattices;
    for (let n = 0; n < samples.length; n++) {
      this.#squares[0] += samples[n] * samples[n];
      this.#squares[1] += fast.push(samples[n]) ** 2;
      slow.push(samples[n]);
      if (++this.#filled < this.#options.stepSamples) continue;
      this.#filled = 0;
      this.#analyse();
      this.#detect(this.#levels.count - 1, settled);
    }
    return settled;
  }

  /** Ends the stream, and returns the boundaries that were still held. */
  end(): Change[] {
    const settled: Change[] = [];
    const { count } = this.#levels;
    for (let now = count; now < count + this.#held; now++) this.#detect(now, settled);
    return settled;
  }

  #steps(ms: number): number {
    return Math.round(ms / 1000 / this.stepSeconds);
  }

  #analyse(): void {
    const [power, errorVariance] = this.#frameMeans.push(this.#squares);
    this.#squares.fill(0);
    for (let i = 0; i < this.#bands.length; i++) this.#bands[i].step(this.#stages[i].powers.append());
    this.#stages[2].powers.append()[0] = errorVariance + 1e-9; // eq. 13
    const levels = this.#levels.append();
    levels[0] = power;
    levels[1] = this.#bands[0].highShare;
    this.#loudest = Math.max(power, this.#loudest * powerShare(FORGETTING_DB_PER_SECOND * this.stepSeconds));
    if (!this.#followsLevel) return;
    // The filters are blind to the level but for δ. Scaling the samples instead would itself look like a change.
    const meanPower = (this.#loudest / this.#options.stepSamples) * powerShare(CREST_DB);
    for (const lattice of this.#lattices)
      lattice.noise = meanPower * powerShare(this.#options.noiseFloorDb) + LEAST_NOISE;
  }

  #detect(now: number, settled: Change[]): void {
    const levels = this.#levels;
    const least = this.#loudest * powerShare(this.#options.speechDb);
    const frame = this.#steps(FRAME_MS);
    for (const stage of this.#stages) {
      const step = now - stage.lag;
      if (step === levels.count) stage.detector.close();
      if (step < 0 || step >= levels.count) continue;
      // The filters' own start, in the first frame, is no change in the signal.
      const isSpeech =
        step + stage.before > frame + this.#steps(this.#options.smoothingMs) &&
        Math.max(levels.at(step)[0], levels.at(step + frame)[0]) > least;
      const greatest = stage.detector.push(
        step,
        stage.powers.at(step + stage.before),
        stage.powers.at(step + stage.after),
        isSpeech,
      );
      if (stage === this.#stages[0]) this.onCurve?.(isSpeech ? Math.log(greatest) : 0);
    }
    const horizon = now - this.#held;
    for (const { step, ratio } of this.#boundaries) {
      if (step <= this.#released || step > horizon) continue;
      this.#released = step;
      if (!this.#isInsideFricative(step)) settled.push({ time: (step + 1) * this.stepSeconds, ratio });
    }
    while (this.#boundaries[1]?.step <= this.#released) this.#boundaries.shift();
  }

  /** Eq. 37. */
  #isInsideFricative(step: number): boolean {
    const { fricatives, smoothingMs } = this.#options;
    const shareAt = (ms: number): number => this.#levels.at(step + this.#steps(ms + smoothingMs / 2))[1];
    return fricatives && Math.min(shareAt(-FRICATIVE_MS / 2), shareAt(FRICATIVE_MS / 2)) > FRICATIVE_SHARE;
  }
}
