import type { SignalSource } from '../../audio/signal.ts';
import { listen, NETWORK_FRAMES, type Weights } from '../../neural/listen.ts';
import { Evidence } from './evidence.ts';

/** Two minutes. The search seldom stays undecided for longer, and what was forgotten is heard again. */
const KEPT_BLOCKS = 12;

/** What the network hears in frames `from` to `to` of a source, made a block at a time as it is asked for. */
export class Hearing {
  readonly from: number;
  readonly to: number;
  /** Per frame from `from`, 1 for speech. It is known of every block that has been heard. */
  readonly speech: Uint8Array;
  readonly #hear: (from: number) => Iterator<Evidence>;
  readonly #blocks = new Map<number, Evidence>();
  #stream: { next: number; blocks: Iterator<Evidence> } | undefined;

  /** `hear` gives the blocks from a frame on. */
  constructor(from: number, to: number, hear: (from: number) => Iterator<Evidence>) {
    this.from = from;
    this.to = to;
    this.speech = new Uint8Array(to - from);
    this.#hear = hear;
  }

  static of(source: SignalSource, weights: Weights, from: number, to: number): Hearing {
    return new Hearing(from, to, function* (first) {
      for (const heard of listen(source, weights, first, to)) yield Evidence.of(heard);
    });
  }

  /** The frame after the block that holds this one. */
  blockEnd(frame: number): number {
    return Math.min(this.to, this.from + (this.#indexOf(frame) + 1) * NETWORK_FRAMES);
  }

  excerpt(from: number, to: number): Evidence {
    const first = this.#indexOf(from);
    const blocks = Array.from({ length: this.#indexOf(to - 1) - first + 1 }, (_, i) => this.#block(first + i));
    return Evidence.excerpt(blocks, from, to);
  }

  speechFrames(from: number, to: number): number {
    return this.speech.subarray(from - this.from, to - this.from).reduce((a, b) => a + b, 0);
  }

  #indexOf(frame: number): number {
    return Math.floor((frame - this.from) / NETWORK_FRAMES);
  }

  #block(index: number): Evidence {
    const block = this.#blocks.get(index) ?? this.#listen(index);
    // A map keeps the order of insertion, so its first block is the one that was used longest ago.
    this.#blocks.delete(index);
    this.#blocks.set(index, block);
    if (this.#blocks.size > KEPT_BLOCKS) this.#blocks.delete([...this.#blocks.keys()][0]);
    return block;
  }

  #listen(index: number): Evidence {
    const blocks = this.#stream?.next === index ? this.#stream.blocks : this.#hear(this.from + index * NETWORK_FRAMES);
    this.#stream = { next: index + 1, blocks };
    const block: Evidence = blocks.next().value;
    for (let frame = 0; frame < block.frames; frame++)
      this.speech[block.firstFrame - this.from + frame] = Number(block.isSpeech(frame));
    return block;
  }
}
