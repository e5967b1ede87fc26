import type { Span } from '../../annotation/tier.ts';
import type { SignalSource } from '../../audio/signal.ts';
import type { AcousticModel } from './acoustic-model.ts';
import { framesIn } from './acoustic-model.ts';
import { FramePosteriors } from './frame-posteriors.ts';

/** The search seldom stays undecided for longer, and what was forgotten is scored again. */
const KEPT_SECONDS = 120;

/** The posteriors of frames `from` to `to` of a source, made a block at a time as they are asked for. */
export class PosteriorCache {
  readonly model: AcousticModel;
  readonly from: number;
  readonly to: number;
  /** Per frame from `from`, 1 for speech. It is known of every block that has been scored. */
  readonly speech: Uint8Array;
  readonly #blocksFrom: (from: number) => Iterator<FramePosteriors>;
  readonly #blocks = new Map<number, FramePosteriors>();
  #stream: { next: number; blocks: Iterator<FramePosteriors> } | undefined;

  private constructor(
    model: AcousticModel,
    from: number,
    to: number,
    blocksFrom: (frame: number) => Iterator<FramePosteriors>,
  ) {
    this.model = model;
    this.from = from;
    this.to = to;
    this.speech = new Uint8Array(to - from);
    this.#blocksFrom = blocksFrom;
  }

  static of(source: SignalSource, model: AcousticModel, from: number, to: number): PosteriorCache {
    return new PosteriorCache(model, from, to, function* (first) {
      for (const scores of model.posteriors(source, first, to)) yield FramePosteriors.of(model, scores);
    });
  }

  /** For all the pieces of a span, each of which would otherwise have the model run on its context anew. */
  static around(source: SignalSource, model: AcousticModel, { start, end }: Span): PosteriorCache {
    const total = model.frameCount(source);
    const first = Math.min(total - 1, Math.floor(start / model.frameSeconds));
    return PosteriorCache.of(source, model, first, Math.min(total, Math.ceil(end / model.frameSeconds) + 1));
  }

  /** Some of its frames, in blocks that count from the first of them. */
  within(from: number, to: number): PosteriorCache {
    const { blockFrames } = this.model;
    const blockAt = (frame: number): FramePosteriors => this.excerpt(frame, Math.min(to, frame + blockFrames));
    return new PosteriorCache(this.model, from, to, function* (first) {
      for (let frame = first; frame < to; frame += blockFrames) yield blockAt(frame);
    });
  }

  /** The frame after the block that holds this one. */
  blockEnd(frame: number): number {
    return Math.min(this.to, this.from + (this.#indexOf(frame) + 1) * this.model.blockFrames);
  }

  excerpt(from: number, to: number): FramePosteriors {
    const first = this.#indexOf(from);
    const blocks = Array.from({ length: this.#indexOf(to - 1) - first + 1 }, (_, i) => this.#block(first + i));
    return FramePosteriors.excerpt(blocks, from, to);
  }

  *blocks(): Generator<FramePosteriors> {
    for (let from = this.from; from < this.to; from = this.blockEnd(from))
      yield this.excerpt(from, this.blockEnd(from));
  }

  speechFrames(from: number, to: number): number {
    return this.speech.subarray(from - this.from, to - this.from).reduce((a, b) => a + b, 0);
  }

  #indexOf(frame: number): number {
    return Math.floor((frame - this.from) / this.model.blockFrames);
  }

  #block(index: number): FramePosteriors {
    const block = this.#blocks.get(index) ?? this.#score(index);
    // A map keeps the order of insertion, so its first block is the one that was used longest ago.
    this.#blocks.delete(index);
    this.#blocks.set(index, block);
    if (this.#blocks.size * this.model.blockFrames > framesIn(this.model, KEPT_SECONDS))
      this.#blocks.delete([...this.#blocks.keys()][0]);
    return block;
  }

  #score(index: number): FramePosteriors {
    const blocks =
      this.#stream?.next === index ? this.#stream.blocks : this.#blocksFrom(this.from + index * this.model.blockFrames);
    this.#stream = { next: index + 1, blocks };
    const block: FramePosteriors = blocks.next().value;
    for (let frame = 0; frame < block.frames; frame++)
      this.speech[block.firstFrame - this.from + frame] = Number(block.isSpeech(frame));
    return block;
  }
}
