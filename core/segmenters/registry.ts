import type { SignalSource } from '../audio/signal.ts';
import { InputError } from '../errors.ts';
import { SAMPLE_RATE } from '../neural/input.ts';
import type { Model } from '../neural/model-file.ts';
import type { Method, MethodOptions } from './method.ts';
import { neuralOptions, segmentNeural } from './neural.ts';
import type { Segmentation } from './segmentation.ts';
import { SIGNAL_METHODS } from './signal-methods.ts';

/** A method as the registry holds it: `neural` also needs its model, which the others ignore. */
export interface RegisteredMethod extends Omit<Method, 'segment'> {
  segment(
    source: SignalSource,
    options: MethodOptions,
    progress?: (fraction: number) => void,
    model?: Model,
  ): Segmentation;
}

const neural: RegisteredMethod = {
  name: 'neural',
  title: 'Learned model',
  description:
    'A small network trained on labelled speech. It needs the fewest corrections, and its confidence is calibrated.',
  options: neuralOptions,
  paper: {},
  sampleRate: () => SAMPLE_RATE,
  segment(source, options, progress, model): Segmentation {
    if (!model) throw new Error('Method neural needs a model.');
    return segmentNeural(source, neuralOptions.parse(options), model, progress);
  },
};

export const METHODS: readonly RegisteredMethod[] = [neural, ...SIGNAL_METHODS];

export function methodNamed(name: string): RegisteredMethod {
  const method = METHODS.find((each) => each.name === name);
  if (method) return method;
  throw new InputError(`There is no method "${name}". The methods are ${METHODS.map((each) => each.name).join(', ')}.`);
}

/** The options with their defaults filled in; a wrong one is named with its rule. */
export function checkedOptions(method: Method, options: MethodOptions): MethodOptions {
  const known = Object.keys(method.options.shape);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) throw new InputError(`Method ${method.name} has no option "${unknown}". It has ${known.join(', ')}.`);
  const { data, error } = method.options.safeParse(options);
  if (data) return data;
  const key = String(error.issues[0].path[0]);
  throw new InputError(`Option ${key} of method ${method.name} cannot be ${options[key]}. ${error.issues[0].message}.`);
}
