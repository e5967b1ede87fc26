// Trains the linear map from the encoder's features to the guide, by AdamW.
import { gaussian, type Random } from '../../../core/dsp/random.ts';
import { EXAMPLE_FRAMES, type TrainingExample } from '../../../core/learning/trainer.ts';
import { forEachShare, GUIDE_WIDTH, guideOfFrames, rowsUnder } from '../../../core/neural/guide.ts';
import { type Address, FLOAT_BYTES, KernelMemory } from '../../../core/neural/kernels.ts';
import { addProjected } from '../../../core/neural/projection.ts';
import { FEATURE_STEPS } from '../../../core/whisper/guide-features.ts';
import { EXAMPLES_PER_REPLICA, PROJECTION } from './recipe.ts';

const MOMENTUM = 0.9;
const VARIANCE_MOMENTUM = 0.99;
/** At the quickest tempo a frame is about as long as a row. */
const MOST_ROWS = EXAMPLE_FRAMES + 4;
const ROW_BYTES = GUIDE_WIDTH * FLOAT_BYTES;
const GAIN = PROJECTION.gain / FEATURE_STEPS;

export class ProjectionTrainer {
  readonly #space = new KernelMemory();
  readonly #width: number;
  readonly #size: number;
  readonly #weights: Address;
  readonly #gradient: Address;
  readonly #rows: Address;
  /** Those of each example of a batch, which wait there for its gradient. */
  readonly #features: Address[];
  readonly #moments: Float32Array;
  #examples = 0;

  constructor(width: number, random: Random) {
    const space = this.#space;
    this.#width = width;
    this.#size = width * GUIDE_WIDTH;
    this.#weights = space.hold(Array.from({ length: this.#size }, () => (0.3 * gaussian(random)) / Math.sqrt(width)));
    this.#gradient = space.reserve(this.#size);
    this.#rows = space.reserve(MOST_ROWS * GUIDE_WIDTH);
    this.#features = Array.from({ length: EXAMPLES_PER_REPLICA }, () => space.reserve(MOST_ROWS * width));
    this.#moments = new Float32Array(2 * this.#size);
  }

  /** Live views of all that must be saved and restored to resume a training. */
  get state(): { weights: Float32Array; moments: Float32Array } {
    return { weights: this.#space.view(this.#weights, this.#size), moments: this.#moments };
  }

  /** A live view of the gradient so far, so that replicas can add theirs to it. */
  get gradient(): Float32Array {
    return this.#space.view(this.#gradient, this.#size);
  }

  /** Some such weights as the matrix that is applied to features in bytes. */
  static matrixOf(weights: Float32Array): Float32Array {
    return weights.map((weight) => GAIN * weight);
  }

  /** The example with its guide, made from the features of its clip. One that `isCut` is zero on one side of a random row. */
  guided(example: TrainingExample, all: Int8Array, random: Random, isCut = false): TrainingExample {
    const [space, width] = [this.#space, this.#width];
    const range = rowsUnder(example.times, all.length / width);
    const rows = range.end - range.first;
    const features = this.#features[this.#examples++];
    const { dropout } = PROJECTION;
    const kept = new Float32Array(width).map(() => (random() < dropout ? 0 : GAIN / (1 - dropout)));
    const floats = space.view(features, rows * width);
    for (let at = 0, from = range.first * width; at < floats.length; at += width, from += width)
      for (let i = 0; i < width; i++) floats[at + i] = kept[i] * all[from + i];
    if (isCut) {
      const cut = width * Math.floor(random() * rows);
      floats.fill(0, ...(random() < 0.5 ? [0, cut] : [cut]));
    }
    const values = space.view(this.#rows, rows * GUIDE_WIDTH).fill(0);
    addProjected(space.kernels, rows, width, features, this.#weights, this.#rows);
    return {
      ...example,
      guide: guideOfFrames(values, range, example.times),
      onGuideGradient: (gradient) => {
        values.fill(0);
        forEachShare(example.times, range, (frame, row, share) => {
          for (let i = 0; i < GUIDE_WIDTH; i++)
            values[row * GUIDE_WIDTH + i] += share * gradient[frame * GUIDE_WIDTH + i];
        });
        for (let first = 0; first < width; first += GUIDE_WIDTH) {
          const [from, to] = [features + first * FLOAT_BYTES, this.#gradient + first * ROW_BYTES];
          const sizes = [GUIDE_WIDTH, GUIDE_WIDTH, rows] as const;
          space.kernels.multiplyAdd(
            ...sizes,
            from,
            FLOAT_BYTES,
            width * FLOAT_BYTES,
            this.#rows,
            ROW_BYTES,
            to,
            ROW_BYTES,
          );
        }
      },
    };
  }

  /** Moves the weights down the gradient of the examples since the last time. `step` counts from 0. */
  update(step: number, networkRate: number): void {
    const size = this.#size;
    const { weights, moments } = this.state;
    const { gradient } = this;
    const rate = PROJECTION.rate * networkRate;
    const unbiased = (rate * Math.sqrt(1 - VARIANCE_MOMENTUM ** (step + 1))) / (1 - MOMENTUM ** (step + 1));
    for (let i = 0; i < size; i++) {
      moments[i] += (1 - MOMENTUM) * (gradient[i] - moments[i]);
      moments[size + i] += (1 - VARIANCE_MOMENTUM) * (gradient[i] * gradient[i] - moments[size + i]);
      weights[i] -=
        rate * PROJECTION.decay * weights[i] + (unbiased * moments[i]) / (Math.sqrt(moments[size + i]) + 1e-6);
    }
    gradient.fill(0);
    this.#examples = 0;
  }
}
