import type { Candidate } from '../../annotation/segmentation.ts';
import { LiveActivity } from '../activity.ts';
import type { Change } from '../detection.ts';
import type { MethodOptions } from '../method.ts';
import { candidateOf, type UtteranceOptions } from '../utterances.ts';
import { SCHUR_RATE } from './bands.ts';
import { schur } from './method.ts';
import type { SchurOptions } from './options.ts';
import { LIVE, SchurStream } from './stream.ts';

/** An offset is followed with a time constant of a tenth of a second. */
const OFFSET_RATE = 10 / SCHUR_RATE;

export interface LiveBoundary extends Candidate {
  /** Of the sound that had arrived after it, when it was settled. */
  delaySeconds: number;
}

/**
 * `schur` for sound at 12 kHz that is still arriving. A recording's offset, level and background are taken from all of an
 * utterance; here they come from what has been heard so far. The boundaries do not depend on the size of the blocks.
 */
export class LiveSchur {
  readonly delaySeconds: number;
  readonly #options: UtteranceOptions;
  readonly #stream: SchurStream;
  readonly #activity = new LiveActivity(SCHUR_RATE);
  readonly #step: Float32Array;
  #offset?: number;
  #heard = 0;

  constructor(given: MethodOptions = {}) {
    const options = schur.options.parse(given) as SchurOptions & Record<keyof UtteranceOptions, number>;
    this.#options = options;
    this.#stream = new SchurStream(options, LIVE);
    this.#step = new Float32Array(options.stepSamples);
    this.delaySeconds = this.#stream.delaySeconds - options.shiftMs / 1000;
  }

  get seconds(): number {
    return this.#heard / SCHUR_RATE;
  }

  /** Takes the next samples, and returns the boundaries that are now settled. */
  push(samples: Float32Array): LiveBoundary[] {
    const settled: LiveBoundary[] = [];
    for (const sample of samples) {
      this.#offset ??= sample;
      this.#offset += OFFSET_RATE * (sample - this.#offset);
      this.#activity.push(sample - this.#offset);
      this.#step[this.#heard++ % this.#step.length] = sample - this.#offset;
      if (this.#heard % this.#step.length === 0) settled.push(...this.#inSpeech(this.#stream.push(this.#step)));
    }
    return settled;
  }

  /** Ends the sound, and returns the boundaries that were still held. */
  end(): LiveBoundary[] {
    return this.#inSpeech(this.#stream.end());
  }

  #inSpeech(changes: readonly Change[]): LiveBoundary[] {
    const { backgroundDb, shiftMs } = this.#options;
    return changes
      .map(({ time, ratio }) => candidateOf({ time: time + shiftMs / 1000, ratio }))
      .filter(({ time }) => time > 0 && time < this.seconds)
      .filter(({ time }) => backgroundDb === 0 || this.#activity.isActiveAt(time, backgroundDb))
      .map((found) => ({ ...found, delaySeconds: this.seconds - found.time }));
  }
}
