import { z } from 'zod';
import { InputError } from '../errors.ts';
import type { Tensors } from './safetensors.ts';

export const WHISPER_RATE = 16_000;
export const WINDOW_SECONDS = 30;
/** The encoder gives a row for each of these. */
export const ROW_SECONDS = 0.02;
export const WINDOW_ROWS = 1500;

/** The encoder's or the decoder's layers. */
export interface Stack {
  layers: number;
  heads: number;
  /** The width between the two halves of a layer's feed-forward network. */
  hidden: number;
}

/** The sizes of a checkpoint. */
export interface WhisperConfig {
  width: number;
  melBands: number;
  vocabularySize: number;
  mostTokens: number;
  encoder: Stack;
  decoder: Stack;
}

const size = z.number().int().positive().max(1_000_000);
const schema = z.object({
  d_model: size,
  num_mel_bins: size,
  vocab_size: size,
  max_source_positions: z.literal(WINDOW_ROWS),
  max_target_positions: size.min(64),
  encoder_layers: size.max(256),
  encoder_attention_heads: size,
  encoder_ffn_dim: size,
  decoder_layers: size.max(256),
  decoder_attention_heads: size,
  decoder_ffn_dim: size,
  activation_function: z.literal('gelu').optional(),
  scale_embedding: z.literal(false).optional(),
});

/** Reads a checkpoint's config.json, and refuses one of any other kind of model. */
export function whisperConfig(json: unknown): WhisperConfig {
  const kind = z.object({ model_type: z.string() }).safeParse(json).data?.model_type;
  if (kind !== 'whisper')
    throw new InputError(
      `It is not a Whisper checkpoint: its config.json names ${kind ? `the kind "${kind}"` : 'no kind of model'}.`,
    );
  const { data, error } = schema.safeParse(json);
  if (!data)
    throw new InputError(`Its config.json has no value for ${error.issues[0].path.join('.')} that Juncture can use.`);
  const stack = (side: 'encoder' | 'decoder'): Stack => {
    const heads = data[`${side}_attention_heads`];
    if (data.d_model % heads !== 0)
      throw new InputError(`Its config.json shares a width of ${data.d_model} among ${heads} heads.`);
    return { layers: data[`${side}_layers`], heads, hidden: data[`${side}_ffn_dim`] };
  };
  return {
    width: data.d_model,
    melBands: data.num_mel_bins,
    vocabularySize: data.vocab_size,
    mostTokens: data.max_target_positions,
    encoder: stack('encoder'),
    decoder: stack('decoder'),
  };
}

export const ROW_POSITIONS = 'model.encoder.embed_positions.weight';
export const TOKEN_EMBEDDINGS = 'model.decoder.embed_tokens.weight';
export const TOKEN_POSITIONS = 'model.decoder.embed_positions.weight';

/** The shape of each tensor that a checkpoint must have, by its name. */
export function tensorShapes(config: WhisperConfig): Map<string, number[]> {
  const { width } = config;
  const shapes = new Map<string, number[]>([
    ['model.encoder.embed_positions.weight', [WINDOW_ROWS, width]],
    [TOKEN_EMBEDDINGS, [config.vocabularySize, width]],
    [TOKEN_POSITIONS, [config.mostTokens, width]],
  ]);
  const biased = (name: string, ...shape: number[]): void => {
    shapes.set(`${name}.weight`, shape).set(`${name}.bias`, [shape[0]]);
  };
  biased('model.encoder.conv1', width, config.melBands, 3);
  biased('model.encoder.conv2', width, width, 3);
  for (const side of ['encoder', 'decoder'] as const) {
    const { layers, hidden } = config[side];
    biased(`model.${side}.layer_norm`, width);
    for (let index = 0; index < layers; index++) {
      const layer = `model.${side}.layers.${index}`;
      for (const attention of side === 'encoder' ? ['self_attn'] : ['self_attn', 'encoder_attn']) {
        biased(`${layer}.${attention}_layer_norm`, width);
        for (const each of ['q', 'v', 'out']) biased(`${layer}.${attention}.${each}_proj`, width, width);
        shapes.set(`${layer}.${attention}.k_proj.weight`, [width, width]);
      }
      biased(`${layer}.final_layer_norm`, width);
      biased(`${layer}.fc1`, hidden, width);
      biased(`${layer}.fc2`, width, hidden);
    }
  }
  return shapes;
}

export function checkTensors(config: WhisperConfig, tensors: Tensors): void {
  for (const [name, shape] of tensorShapes(config)) tensors.check(name, shape);
}

export function weightCount(config: WhisperConfig): number {
  return [...tensorShapes(config).values()].reduce((sum, shape) => sum + shape.reduce((all, each) => all * each), 0);
}

const RUNTIME_BYTES = 400e6;

/** About how much memory it takes to run: the runtime, a byte and a quarter for each weight, and one window's keys and values. */
export function neededBytes(config: WhisperConfig): number {
  return RUNTIME_BYTES + 1.25 * weightCount(config) + 4 * 4 * config.decoder.layers * WINDOW_ROWS * config.width;
}
