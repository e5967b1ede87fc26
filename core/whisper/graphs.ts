// Whisper (Radford and others, 2023) as ONNX graphs. Each layer is a graph of its own, so that only one layer's weights
// are ever held twice, and the encoder can stop at any depth.
import { ROW_POSITIONS, tensorShapes, type WhisperConfig, WINDOW_ROWS } from './config.ts';
import { Graph } from './onnx.ts';
import type { Tensors } from './safetensors.ts';

/** Changes whenever the graphs do, so that none is kept from an earlier Juncture. */
export const GRAPHS_VERSION = 1;

export type Part =
  | { kind: 'convolutions' | 'short-convolutions' | 'encoder-norm' | 'logits' }
  | { kind: 'encoder' | 'memory' | 'decoder'; layer: number };

export const partName = (part: Part): string => ('layer' in part ? `${part.kind}-${part.layer}` : part.kind);

/** Floats give the checkpoint's own results. Bytes are twice as fast, in a third of the memory. */
export type Precision = 'floats' | 'bytes';

/** Weights take seven bits, since the sums of AVX2 overflow with eight. */
const LARGEST_WEIGHT = 63;
const ROWS_AT_ONCE = 64;

/** Turns each row into whole numbers, in place, and writes the scale that gives it back. */
function quantise(rows: Float32Array, width: number, scales: Float32Array): void {
  for (let start = 0; start < rows.length; start += width) {
    let largest = 1e-12;
    for (let i = start; i < start + width; i++) largest = Math.max(largest, Math.abs(rows[i]));
    const scale = largest / LARGEST_WEIGHT;
    for (let i = start; i < start + width; i++) rows[i] = Math.floor(rows[i] / scale + 0.5);
    scales[start / width] = scale;
  }
}

class Builder {
  readonly graph = new Graph();
  readonly #tensors: Tensors;
  readonly #shapes: Map<string, number[]>;
  readonly #precision: Precision;

  constructor(config: WhisperConfig, tensors: Tensors, precision: Precision) {
    this.#tensors = tensors;
    this.#precision = precision;
    this.#shapes = tensorShapes(config);
  }

  tensor(name: string): string {
    return this.graph.constant(this.#tensors.read(name), this.#shapes.get(name));
  }

  norm(x: string, name: string): string {
    return this.graph.apply('LayerNormalization', [x, this.tensor(`${name}.weight`), this.tensor(`${name}.bias`)]);
  }

  /** The linear layers of these names, with their outputs side by side. */
  linear(x: string, ...names: string[]): string {
    const { graph } = this;
    const [outputs, inputs] = this.#shapes.get(`${names[0]}.weight`) as number[];
    const all = names.length * outputs;
    const bias = new Float32Array(all);
    const scales = new Float32Array(all).fill(1);
    const weights = new (this.#precision === 'bytes' ? Int8Array : Float32Array)(inputs * all);
    for (const [index, name] of names.entries()) {
      if (this.#shapes.has(`${name}.bias`)) bias.set(this.#tensors.read(`${name}.bias`), index * outputs);
      for (let first = 0; first < outputs; first += ROWS_AT_ONCE) {
        const rows = this.#tensors.read(`${name}.weight`, first, Math.min(ROWS_AT_ONCE, outputs - first));
        const at = index * outputs + first;
        if (this.#precision === 'bytes') quantise(rows, inputs, scales.subarray(at));
        for (let input = 0; input < inputs; input++)
          for (let row = 0; row * inputs < rows.length; row++)
            weights[input * all + at + row] = rows[row * inputs + input];
      }
    }
    const matrix = graph.constant(weights, [inputs, all]);
    const product =
      this.#precision === 'bytes'
        ? this.#byteProduct(x, matrix, graph.constant(scales))
        : graph.apply('MatMul', [x, matrix]);
    return graph.apply('Add', [product, graph.constant(bias)]);
  }

  /** The runtime gives all rows one scale, and a few rows are far larger than the rest. So each is scaled by itself first. */
  #byteProduct(x: string, matrix: string, scales: string): string {
    const { graph } = this;
    const largest = graph.apply('ReduceMax', [graph.apply('Abs', [x]), graph.integers(-1)]);
    const size = graph.apply('Add', [largest, graph.constant(Float32Array.of(1e-12))]);
    const product = graph.apply('com.microsoft.DynamicQuantizeMatMul', [graph.apply('Div', [x, size]), matrix, scales]);
    return graph.apply('Mul', [product, size]);
  }

  /** The queries, keys and values of a layer's attention to itself. */
  projections(x: string, layer: string): string[] {
    const names = ['q', 'k', 'v'].map((each) => `${layer}.self_attn.${each}_proj`);
    return this.graph.split(this.linear(this.norm(x, `${layer}.self_attn_layer_norm`), ...names), names.length);
  }

  feedForward(x: string, layer: string): string {
    const hidden = this.graph.apply('Gelu', [this.linear(this.norm(x, `${layer}.final_layer_norm`), `${layer}.fc1`)]);
    return this.graph.apply('Add', [x, this.linear(hidden, `${layer}.fc2`)]);
  }

  /** From [1, rows, width] to [1, heads, rows, head width]. */
  byHead(x: string, heads: number): string {
    const { graph } = this;
    return graph.apply('Transpose', [graph.apply('Reshape', [x, graph.integers(0, 0, heads, -1)])], {
      perm: [0, 2, 1, 3],
    });
  }

  /** Attention, as the rows that it gives and as its weights. */
  attend(queries: string, keys: string, values: string, headWidth: number, mask?: string): [string, string] {
    const { graph } = this;
    const alpha = { float: headWidth ** -0.5 };
    const scores = graph.apply('com.microsoft.FusedMatMul', [queries, keys], { alpha, transB: 1 });
    const weights = graph.apply('Softmax', [mask ? graph.apply('Add', [scores, mask]) : scores]);
    const mixed = graph.apply('Transpose', [graph.apply('MatMul', [weights, values])], { perm: [0, 2, 1, 3] });
    return [graph.apply('Reshape', [mixed, graph.integers(0, 0, -1)]), weights];
  }
}

/** For less than a whole window, it is given the positions that it adds. */
function convolutions(build: Builder, { melBands, width }: WhisperConfig, isWhole: boolean): void {
  const { graph } = build;
  let x = graph.input('mel', [1, melBands, isWhole ? 2 * WINDOW_ROWS : 'frames']);
  for (const stride of [1, 2]) {
    const weights = ['weight', 'bias'].map((each) => build.tensor(`model.encoder.conv${stride}.${each}`));
    x = graph.apply('Gelu', [graph.apply('Conv', [x, ...weights], { pads: [1, 1], strides: [stride] })]);
  }
  const rows = graph.apply('Transpose', [x], { perm: [0, 2, 1] });
  const positions = isWhole ? build.tensor(ROW_POSITIONS) : graph.input('positions', ['rows', width]);
  graph.output('y', graph.apply('Add', [rows, positions]));
}

function encoderLayer(build: Builder, { width, encoder }: WhisperConfig, index: number): void {
  const { graph } = build;
  const layer = `model.encoder.layers.${index}`;
  const x = graph.input('x', [1, 'rows', width]);
  const heard = graph.apply('com.microsoft.MultiHeadAttention', build.projections(x, layer), {
    num_heads: encoder.heads,
  });
  graph.output(
    'y',
    build.feedForward(graph.apply('Add', [x, build.linear(heard, `${layer}.self_attn.out_proj`)]), layer),
  );
}

/** The keys and values by which a layer of the decoder attends to the encoder's output. */
function memory(build: Builder, { width, decoder }: WhisperConfig, index: number): void {
  const { graph } = build;
  const x = graph.input('x', [1, WINDOW_ROWS, width]);
  const attention = `model.decoder.layers.${index}.encoder_attn`;
  graph.output('soundKeys', build.byHead(build.linear(x, `${attention}.k_proj`), decoder.heads));
  graph.output('soundValues', build.byHead(build.linear(x, `${attention}.v_proj`), decoder.heads));
}

function decoderLayer(build: Builder, { width, decoder: { heads } }: WhisperConfig, index: number): void {
  const { graph } = build;
  const layer = `model.decoder.layers.${index}`;
  const headWidth = width / heads;
  const x = graph.input('x', [1, 'tokens', width]);
  const [queries, newKeys, newValues] = build.projections(x, layer).map((each) => build.byHead(each, heads));
  const after = (name: string, added: string): string =>
    graph.apply('Concat', [graph.input(name, [1, heads, 'past', headWidth]), added], { axis: 2 });
  const [keys, values] = [after('pastKeys', newKeys), after('pastValues', newValues)];
  const [read] = build.attend(queries, keys, values, headWidth, graph.input('mask', ['tokens', 'all']));
  const afterText = graph.apply('Add', [x, build.linear(read, `${layer}.self_attn.out_proj`)]);

  const asking = build.linear(
    build.norm(afterText, `${layer}.encoder_attn_layer_norm`),
    `${layer}.encoder_attn.q_proj`,
  );
  const [soundKeys, soundValues] = ['soundKeys', 'soundValues'].map((name) =>
    graph.input(name, [1, heads, WINDOW_ROWS, headWidth]),
  );
  const [heard, attention] = build.attend(build.byHead(asking, heads), soundKeys, soundValues, headWidth);
  const afterSound = graph.apply('Add', [afterText, build.linear(heard, `${layer}.encoder_attn.out_proj`)]);
  graph.output('y', build.feedForward(afterSound, layer));
  graph.output('keys', keys);
  graph.output('values', values);
  graph.output('attention', attention);
}

/** The ONNX file of one part of a checkpoint. */
export function buildPart(config: WhisperConfig, tensors: Tensors, part: Part, precision: Precision): Uint8Array {
  const build = new Builder(config, tensors, precision);
  const { graph } = build;
  const rows = (): string => graph.input('x', [1, 'rows', config.width]);
  if (part.kind === 'convolutions') convolutions(build, config, true);
  else if (part.kind === 'short-convolutions') convolutions(build, config, false);
  else if (part.kind === 'encoder') encoderLayer(build, config, part.layer);
  else if (part.kind === 'encoder-norm') graph.output('y', build.norm(rows(), 'model.encoder.layer_norm'));
  else if (part.kind === 'memory') memory(build, config, part.layer);
  else if (part.kind === 'decoder') decoderLayer(build, config, part.layer);
  else graph.output('y', build.linear(build.norm(rows(), 'model.decoder.layer_norm'), 'model.decoder.embed_tokens'));
  return graph.finish();
}
