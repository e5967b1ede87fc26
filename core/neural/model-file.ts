import { z } from 'zod';
import { InputError } from '../errors.ts';
import { NUMBER_OPTIONS } from '../options.ts';
import { GUIDE_WIDTH } from './guide.ts';
import { CLASSES } from './outputs.ts';
import { weightCount } from './shape.ts';

/**
 * A model file is the magic text, the version and the header's length (32-bit little-endian each), a JSON header, and
 * little-endian floats. In the header `{"floats": [first, count]}` stands for an array of those floats.
 */
const MAGIC = 'JUNCTURE-MODEL\r\n';
const VERSION = 1;
const HEADER_AT = MAGIC.length + 8;

export const PARAMETERISATIONS = ['mfcc', 'lfcc', 'hfcc', 'plp', 'wpf', 'sbc', 'mwp-ace'] as const;
/** Thirteen coefficients and their deltas. */
export const HMM_WIDTH = 26;
export const HMM_STATES = 4;
const MOST_GAUSSIANS = NUMBER_OPTIONS.gaussians.max;
/** The paper's classes: affricates, fricatives, nasals, glides, stops, vowels and silence. */
export const TRANSITION_CLASSES = ['AFF', 'FRI', 'NAS', 'GLI', 'STO', 'VOW', 'SIL'] as const;

function allFinite(values: Float32Array): boolean {
  let sum = 0;
  for (let i = 0, count = values.length; i < count; i++) sum += values[i];
  return Number.isFinite(sum);
}

const floats = z.custom<Float32Array>((value) => value instanceof Float32Array && allFinite(value));
const channels = z.int().min(8).max(256).multipleOf(8);

/** What is fitted to one network. The lists are logistic regressions from a boundary's cues to its being right. */
const calibration = z.object({
  /** For the segmenter's peaks, and the confidence from which it proposes one. */
  peaks: z.array(z.number()).min(7).max(8),
  threshold: z.number().min(0).max(1),
  /** How much the aligner believes the network's boundaries, beside its classes and the phones' lengths. */
  trust: z.number().min(0).max(10),
  /** For the aligner's boundaries. */
  aligned: z.array(z.number()).length(12),
});

export type Calibration = z.output<typeof calibration>;

/** That of the first bundled network, and so of every model that was adapted from it and carries none. */
export const FIRST_CALIBRATION: Calibration = {
  peaks: [1.73, 2.13, -1.53, -0.3, 1.23, -0.13, 0.03],
  threshold: 0.45,
  trust: 1,
  aligned: [-0.85, 0.96, -0.07, 0.03, 0.15, 0.2, -0.21, 0.76, 0, 0, 0, 1],
};

const shape = z.object({
  front: z.tuple([channels, channels]),
  channels,
  dilations: z.array(z.int().min(1).max(32)).max(24),
});

/** The second network, which is also given the guide. */
const guidedNetwork = z
  .object({
    shape: shape.refine((own) => own.channels === GUIDE_WIDTH),
    weights: floats,
    /** Names the map that made the guide which it learned from. It can use no other. */
    guideId: z.string(),
  })
  .refine((network) => network.weights.length === weightCount(network.shape));

/** What `--accurate` adds: the map from an encoder's features to the guide, and the network that is given it. */
const accuratePart = z.object({
  encoder: z.object({ name: z.string(), sha256: z.string() }),
  means: floats,
  deviations: floats,
  matrix: floats,
  guided: guidedNetwork,
});

const neuralModel = z
  .object({
    method: z.literal('neural'),
    shape,
    weights: floats,
    /** The typical length of each class of sound. */
    classSeconds: z.array(z.number().min(0.005).max(10)).length(CLASSES),
    calibration: calibration.default(FIRST_CALIBRATION),
    /** Whether it is run in bytes. Without this it is run in floats, and so gives what it always gave. */
    quantised: z.boolean().optional(),
    /** The second network as it was adapted with this one, if that was done with `--accurate`. */
    guided: guidedNetwork.optional(),
  })
  .refine(({ shape, weights }) => weights.length === weightCount(shape));

const hmmState = z
  .object({ stay: z.number().gt(0).lt(1), weights: floats, means: floats, variances: floats })
  .refine(
    ({ weights, means, variances }) =>
      weights.length >= 1 &&
      weights.length <= MOST_GAUSSIANS &&
      means.length === weights.length * HMM_WIDTH &&
      variances.length === means.length &&
      weights.every((weight) => weight > 0) &&
      variances.every((variance) => variance > 0),
  );

const hmmSet = z.object({
  parameterisation: z.enum(PARAMETERISATIONS),
  /** By IPA label; the blank one is silence. */
  phones: z
    .array(z.object({ label: z.string(), states: z.array(hmmState).length(HMM_STATES) }))
    .refine((phones) => phones.length > 1 && phones.some(({ label }) => label === '')),
});

const hmmModel = z.object({ method: z.literal('hmm'), set: hmmSet });

const vsmsfModel = z
  .object({
    method: z.literal('vsmsf'),
    /** The best over all boundaries comes first. */
    sets: z.array(hmmSet).min(1).max(PARAMETERISATIONS.length),
    /** The index of the best set, by the class before a boundary times seven plus the class after it. */
    choices: z.array(z.int().min(0)).length(TRANSITION_CLASSES.length ** 2),
  })
  .refine(({ sets, choices }) => choices.every((choice) => choice < sets.length));

const model = z.discriminatedUnion('method', [neuralModel, hmmModel, vsmsfModel]);

export type NeuralModel = z.output<typeof neuralModel>;
export type GuidedNetwork = z.output<typeof guidedNetwork>;
export type AccuratePart = z.output<typeof accuratePart>;
export type HmmState = z.output<typeof hmmState>;
export type HmmSet = z.output<typeof hmmSet>;
export type HmmModel = z.output<typeof hmmModel>;
export type VsmsfModel = z.output<typeof vsmsfModel>;
export type Model = z.output<typeof model>;
export type Parameterisation = (typeof PARAMETERISATIONS)[number];

export function writeModel(content: Model | AccuratePart): Uint8Array {
  const arrays: Float32Array[] = [];
  let count = 0;
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (!(value instanceof Float32Array)) return value;
    arrays.push(value);
    count += value.length;
    return { floats: [count - value.length, value.length] };
  });
  const header = new TextEncoder().encode(json);
  const bytes = new Uint8Array(HEADER_AT + header.length + 4 * count);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  view.setUint32(MAGIC.length, VERSION, true);
  view.setUint32(MAGIC.length + 4, header.length, true);
  let at = HEADER_AT;
  for (const part of [
    header,
    ...arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
  ]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

function parseContent(bytes: Uint8Array, headerLength: number): unknown {
  const data = new Float32Array(new Uint8Array(bytes.subarray(HEADER_AT + headerLength)).buffer);
  let next = 0;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_AT, HEADER_AT + headerLength)), (_, value) => {
    if (!Array.isArray(value?.floats)) return value;
    const [first, count] = value.floats;
    // Arrays follow one another, so a small file cannot describe a huge model.
    if (first !== next || !(count >= 0 && first + count <= data.length)) throw new RangeError('Floats are missing.');
    next += count;
    return data.subarray(first, next);
  });
}

function readChecked<Content>(schema: z.ZodType<Content>, bytes: Uint8Array, name: string): Content {
  if (bytes.length < HEADER_AT || new TextDecoder().decode(bytes.subarray(0, MAGIC.length)) !== MAGIC) {
    throw new InputError(
      `${name}: this is not a Juncture model. Give a file made by \`juncture train\` or exported from a project.`,
    );
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint32(MAGIC.length, true);
  if (version !== VERSION) {
    throw new InputError(
      `${name}: the model has format ${version}, and this Juncture reads format ${VERSION}. Update Juncture.`,
    );
  }
  try {
    return schema.parse(parseContent(bytes, view.getUint32(MAGIC.length + 4, true)));
  } catch (cause) {
    throw new InputError(`${name}: the model is damaged or cut short. Copy, export or train it again.`, { cause });
  }
}

export function readModel(bytes: Uint8Array, name: string): Model {
  return readChecked(model, bytes, name);
}

export function readAccuratePart(bytes: Uint8Array, name: string): AccuratePart {
  return readChecked(accuratePart, bytes, name);
}

export function neuralModelOf(given: Model): NeuralModel {
  if (given.method === 'neural') return given;
  throw new InputError(
    `This needs a neural model, and the one given is for \`align --method ${given.method}\`. Give another, or none.`,
  );
}
