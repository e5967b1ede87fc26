// A sound's guide is made, and kept, ten seconds at a time.
import type { Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { GUIDE_ROW_SECONDS, GUIDE_WIDTH, type Guide, guideOfFrames } from '../neural/guide.ts';
import type { AccuratePart } from '../neural/model-file.ts';
import { projected } from '../neural/projection.ts';
import { WHISPER_RATE } from './config.ts';
import { layerRows, sideBySide, standardised } from './guide-features.ts';
import type { Whisper } from './whisper.ts';
import type { Placed } from './windows.ts';

const BLOCK_ROWS = 500;
/** The encoder hears this much more on either side of a block. */
const CONTEXT_ROWS = 35;
const ROW_SAMPLES = Math.round(GUIDE_ROW_SECONDS * WHISPER_RATE);
/** A row is kept as its scale, in a float, and a byte for each value. */
const SCALE_BYTES = 4;
const ROW_BYTES = SCALE_BYTES + GUIDE_WIDTH;
/** The aligner may go this far beyond an utterance, and the network hears a little more. */
const MARGIN_SECONDS = 1.5;
const BLOCKS_IN_MEMORY = 8;

const rowCount = ({ length }: SignalSource): number => Math.ceil(length / ROW_SAMPLES);
const rowsOfBlock = (source: SignalSource, block: number): number =>
  Math.min(BLOCK_ROWS, rowCount(source) - block * BLOCK_ROWS);
const leadOf = (block: number): number => (block === 0 ? 0 : CONTEXT_ROWS);

export function bytesOfBlock(source: SignalSource, block: number): number {
  return rowsOfBlock(source, block) * ROW_BYTES;
}

/** The blocks that are needed to hear some stretches, in order. */
export function blocksUnder(source: SignalSource, spans: readonly Partial<Span>[]): number[] {
  const last = Math.ceil(rowCount(source) / BLOCK_ROWS) - 1;
  const blockAt = (time: number): number => Math.floor(time / GUIDE_ROW_SECONDS / BLOCK_ROWS);
  const blocks = new Set<number>();
  for (const { start = 0, end = Number.POSITIVE_INFINITY } of spans) {
    const to = Math.min(last, blockAt(end + MARGIN_SECONDS));
    for (let block = Math.max(0, blockAt(start - MARGIN_SECONDS)); block <= to; block++) blocks.add(block);
  }
  return [...blocks].sort((a, b) => a - b);
}

/** All of the sound that a block depends on. */
export function soundOfBlock(source: SignalSource, block: number): Float32Array {
  const first = (block * BLOCK_ROWS - leadOf(block)) * ROW_SAMPLES;
  return source.read(first, Math.min(source.length, ((block + 1) * BLOCK_ROWS + CONTEXT_ROWS) * ROW_SAMPLES) - first);
}

/** Writes rows of a guide into a block as it is kept, from its row `first` on. */
function putRows(bytes: Uint8Array, values: Float32Array, first = 0): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let from = 0, at = first * ROW_BYTES; from < values.length; from += GUIDE_WIDTH, at += ROW_BYTES) {
    const own = values.subarray(from, from + GUIDE_WIDTH);
    const scale = own.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-9) / 127;
    view.setFloat32(at, scale, true);
    for (let i = 0; i < GUIDE_WIDTH; i++) view.setInt8(at + SCALE_BYTES + i, Math.round(own[i] / scale));
  }
  return bytes;
}

/** A block as it is kept. `onLayer` may throw to stop. */
export async function encodeBlock(
  whisper: Whisper,
  part: AccuratePart,
  source: SignalSource,
  block: number,
  onLayer?: () => void,
): Promise<Uint8Array> {
  const [lead, rows, width] = [leadOf(block), rowsOfBlock(source, block), part.means.length];
  const heard = await layerRows(whisper, soundOfBlock(source, block), onLayer);
  const values = projected(standardised(heard.subarray(lead * width, (lead + rows) * width), part), part.matrix);
  return putRows(new Uint8Array(rows * ROW_BYTES), values);
}

/** The rows whose times lie within a span, from the first up to the end. */
const rowsWithin = ({ start, end }: Span): number[] => [start, end].map((time) => Math.ceil(time / GUIDE_ROW_SECONDS));

/**
 * The blocks under the stretches of a draft's window, with what the encoder heard there: its `layers` are `GUIDE_LAYERS`.
 * Their other rows are those that `kept` gives, or else zero, and there the second network does with the sound alone.
 */
export function draftedBlocks(
  part: AccuratePart,
  source: SignalSource,
  window: readonly Placed[],
  layers: readonly Float32Array[],
  kept: (block: number) => Uint8Array | undefined,
): Map<number, Uint8Array> {
  const values = projected(standardised(sideBySide(layers, part.means.length / layers.length), part), part.matrix);
  const range = { first: 0, end: values.length / GUIDE_WIDTH };
  const blocks = new Map<number, Uint8Array>();
  for (const { stretch, at } of window) {
    const [first, end] = rowsWithin(stretch).map((row) => Math.min(row, rowCount(source)));
    for (let row = first; row < end; row += BLOCK_ROWS - (row % BLOCK_ROWS)) {
      const block = Math.floor(row / BLOCK_ROWS);
      const bytes = blocks.get(block) ?? kept(block) ?? new Uint8Array(bytesOfBlock(source, block));
      const frames = Math.min(end, (block + 1) * BLOCK_ROWS) - row;
      // A frame is read at its middle.
      const start = at - stretch.start + (row - 0.5) * GUIDE_ROW_SECONDS;
      const own = guideOfFrames(values, range, { start, step: GUIDE_ROW_SECONDS, frames });
      blocks.set(block, putRows(bytes, own, row % BLOCK_ROWS));
    }
  }
  return blocks;
}

/** A guide that is zero outside some spans. */
export function guideWithin(guide: Guide, spans: readonly Span[]): Guide {
  return {
    ...guide,
    read(first: number, end: number): Float32Array | undefined {
      const all = guide.read(first, end);
      if (!all) return undefined;
      const values = new Float32Array(all.length);
      for (const span of spans) {
        const [from, to] = rowsWithin(span).map((row) => (Math.min(end, Math.max(first, row)) - first) * GUIDE_WIDTH);
        values.set(all.subarray(from, to), from);
      }
      return values;
    },
  };
}

function valuesOf(bytes: Uint8Array): Float32Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float32Array((bytes.length / ROW_BYTES) * GUIDE_WIDTH);
  for (let at = 0, to = 0; at < bytes.length; at += ROW_BYTES) {
    const scale = view.getFloat32(at, true);
    for (let i = 0; i < GUIDE_WIDTH; i++) values[to++] = scale * view.getInt8(at + SCALE_BYTES + i);
  }
  return values;
}

/** The guide of a source, from those of its blocks that `kept` gives. */
export function guideOfBlocks(source: SignalSource, kept: (block: number) => Uint8Array | undefined): Guide {
  const recent = new Map<number, Float32Array | undefined>();
  function blockValues(block: number): Float32Array | undefined {
    if (recent.has(block)) return recent.get(block);
    const bytes = kept(block);
    recent.set(block, bytes && valuesOf(bytes));
    if (recent.size > BLOCKS_IN_MEMORY) recent.delete([...recent.keys()][0]);
    return recent.get(block);
  }
  return {
    start: 0,
    rows: rowCount(source),
    read(first: number, end: number): Float32Array | undefined {
      const values = new Float32Array((end - first) * GUIDE_WIDTH);
      for (let row = first; row < end; row += BLOCK_ROWS - (row % BLOCK_ROWS)) {
        const block = blockValues(Math.floor(row / BLOCK_ROWS));
        if (!block) return undefined;
        const from = (row % BLOCK_ROWS) * GUIDE_WIDTH;
        values.set(block.subarray(from, from + (end - row) * GUIDE_WIDTH), (row - first) * GUIDE_WIDTH);
      }
      return values;
    },
  };
}
