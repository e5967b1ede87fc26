import { ROW_POSITIONS, TOKEN_EMBEDDINGS, TOKEN_POSITIONS, type WhisperConfig, WINDOW_ROWS } from './config.ts';
import { buildPart, type Part, type Precision, partName } from './graphs.ts';
import { logMel } from './log-mel.ts';
import type { Tensors } from './safetensors.ts';

export interface FloatTensor {
  data: Float32Array;
  dims: readonly number[];
}

export interface LoadedGraph {
  run(inputs: Record<string, FloatTensor>): Promise<Record<string, FloatTensor>>;
}

/** What runs ONNX graphs. `build` makes a graph's file, and need not be called if one was kept under that name. */
export interface Runtime {
  load(name: string, build: () => Uint8Array): Promise<LoadedGraph>;
}

export interface EncodeOptions {
  /** The layers whose outputs are wanted, from 1. Layer 0 is the convolutions, with the positions added. */
  layers?: readonly number[];
  /** Whether to run on to the end, for the decoder. By default it does so only if no layer is asked for. */
  toEnd?: boolean;
  /** Hears only so many rows, and not the silence that fills up the window. That costs less, but the decoder cannot use it. */
  rows?: number;
  /** Called after each layer, and may throw to stop. */
  onProgress?: (fraction: number) => void;
}

/** Each has a row of the model's width for every 20 ms of the window. */
export interface Encoded {
  layers: Float32Array[];
  output?: Float32Array;
}

/** For each layer of the decoder, the keys and values by which it attends to one window. */
export type Memory = Record<string, FloatTensor>[];

/** The decoder after some tokens. Going on from one leaves it as it is. */
export interface DecoderState {
  memory: Memory;
  past: { keys: FloatTensor; values: FloatTensor }[];
  /** The scores of the next token. */
  logits: Float32Array;
  /** For each layer, the attention that each head paid to each row of the window, as [1, heads, new tokens, rows]. */
  attention: FloatTensor[];
}

/** A checkpoint's encoder and decoder. Each layer is loaded when it is first needed. */
export class Whisper {
  readonly config: WhisperConfig;
  readonly #tensors: Tensors;
  readonly #runtime: Runtime;
  readonly #precision: Precision;
  readonly #graphs = new Map<string, LoadedGraph>();

  constructor(config: WhisperConfig, tensors: Tensors, runtime: Runtime, precision: Precision = 'bytes') {
    this.#precision = precision;
    this.config = config;
    this.#tensors = tensors;
    this.#runtime = runtime;
  }

  /** Runs the encoder on up to 30 s at 16 kHz, and no deeper than is needed. */
  async encode(samples: Float32Array, options: EncodeOptions = {}): Promise<Encoded> {
    const { layers = [], toEnd = layers.length === 0, rows, onProgress } = options;
    const { encoder } = this.config;
    const depth = toEnd ? encoder.layers : Math.max(...layers);
    if (Math.max(depth, ...layers) > encoder.layers) throw new RangeError(`The encoder has ${encoder.layers} layers.`);
    const encoded: Encoded = { layers: [] };
    let x = await this.#convolve(samples, rows);
    for (let done = 0; done <= depth; done++) {
      if (done > 0) x = (await this.#run({ kind: 'encoder', layer: done - 1 }, { x })).y;
      for (const [index, wanted] of layers.entries()) if (wanted === done) encoded.layers[index] = x.data;
      onProgress?.((done + 1) / (depth + 1));
    }
    if (toEnd) encoded.output = (await this.#run({ kind: 'encoder-norm' }, { x })).y.data;
    return encoded;
  }

  /** The decoder before its first token, for the window of which this is the encoder's output. */
  async begin(output: Float32Array): Promise<DecoderState> {
    const { width, decoder } = this.config;
    const x = { data: output, dims: [1, WINDOW_ROWS, width] };
    const memory: Memory = [];
    for (let layer = 0; layer < decoder.layers; layer++) memory.push(await this.#run({ kind: 'memory', layer }, { x }));
    const none = { data: new Float32Array(0), dims: [1, decoder.heads, 0, width / decoder.heads] };
    const past = memory.map(() => ({ keys: none, values: none }));
    return { memory, past, logits: new Float32Array(0), attention: [] };
  }

  async advance({ memory, past }: DecoderState, tokens: readonly number[]): Promise<DecoderState> {
    const { width } = this.config;
    const before = past[0].keys.dims[2];
    const all = before + tokens.length;
    let x: FloatTensor = { data: this.#embed(tokens, before), dims: [1, tokens.length, width] };
    const mask = { data: new Float32Array(tokens.length * all), dims: [tokens.length, all] };
    for (let row = 0; row < tokens.length; row++) mask.data.fill(-1e30, row * all + before + row + 1, (row + 1) * all);
    const next: Omit<DecoderState, 'logits'> = { memory, past: [], attention: [] };
    for (const [layer, { keys: pastKeys, values: pastValues }] of past.entries()) {
      const inputs = { x, mask, pastKeys, pastValues, ...memory[layer] };
      const { y, keys, values, attention } = await this.#run({ kind: 'decoder', layer }, inputs);
      x = y;
      next.past.push({ keys, values });
      next.attention.push(attention);
    }
    const last = { data: x.data.slice(-width), dims: [1, 1, width] };
    return { ...next, logits: (await this.#run({ kind: 'logits' }, { x: last })).y.data };
  }

  async #convolve(samples: Float32Array, rows?: number): Promise<FloatTensor> {
    const { melBands, width } = this.config;
    const frames = 2 * (rows ?? WINDOW_ROWS);
    const mel = { data: logMel(samples, melBands, frames), dims: [1, melBands, frames] };
    if (rows === undefined) return (await this.#run({ kind: 'convolutions' }, { mel })).y;
    const positions = { data: this.#tensors.read(ROW_POSITIONS, 0, rows), dims: [rows, width] };
    return (await this.#run({ kind: 'short-convolutions' }, { mel, positions })).y;
  }

  #embed(tokens: readonly number[], position: number): Float32Array {
    const { width } = this.config;
    const rows = this.#tensors.read(TOKEN_POSITIONS, position, tokens.length);
    for (const [row, token] of tokens.entries()) {
      const embedding = this.#tensors.read(TOKEN_EMBEDDINGS, token, 1);
      for (let i = 0; i < width; i++) rows[row * width + i] += embedding[i];
    }
    return rows;
  }

  async #run(part: Part, inputs: Record<string, FloatTensor>): Promise<Record<string, FloatTensor>> {
    const name = `${partName(part)}-${this.#precision}`;
    const graph =
      this.#graphs.get(name) ??
      (await this.#runtime.load(name, () => buildPart(this.config, this.#tensors, part, this.#precision)));
    this.#graphs.set(name, graph);
    return graph.run(inputs);
  }
}
