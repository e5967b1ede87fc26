// A sound's guide is made, and kept, ten seconds at a time.
import type { Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { GUIDE_ROW_SECONDS, GUIDE_WIDTH, type Guide } from '../neural/guide.ts';
import type { AccuratePart } from '../neural/model-file.ts';
import { projected } from '../neural/projection.ts';
import { WHISPER_RATE } from './config.ts';
import { layerRows, standardised } from './guide-features.ts';
import type { Whisper } from './whisper.ts';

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
  const view = new DataView(new ArrayBuffer(rows * ROW_BYTES));
  for (let row = 0, at = 0; row < rows; row++, at += ROW_BYTES) {
    const own = values.subarray(row * GUIDE_WIDTH, (row + 1) * GUIDE_WIDTH);
    const scale = own.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-9) / 127;
    view.setFloat32(at, scale, true);
    for (let i = 0; i < GUIDE_WIDTH; i++) view.setInt8(at + SCALE_BYTES + i, Math.round(own[i] / scale));
  }
  return new Uint8Array(view.buffer);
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
