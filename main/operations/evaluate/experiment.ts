import type { IntervalTier, Point } from '../../../core/annotation/annotation.ts';
import { InputError } from '../../../core/errors.ts';
import {
  type Condition,
  DEFAULT_SNRS_DB,
  type Preset,
  type Settings,
  type Sweep,
  type Variant,
} from '../../../core/scoring/experiment.ts';
import { PAPERS, type PaperName } from '../../../core/scoring/papers.ts';
import { checkedOptions } from '../../../core/segmenters/checked-options.ts';
import { methodNamed } from '../../../core/segmenters/registry.ts';
import type { AudioRef } from '../../files/sound.ts';
import type { Packed } from '../../workers/packed.ts';

export interface ExperimentRequest {
  methods: string[];
  presets?: Preset[];
  sweeps?: Sweep[];
  noises?: string[];
  snrsDb?: number[];
  /** Runs that paper's methods too, as it did, but for what the rest of the request says. */
  paper?: PaperName;
  skipSa?: boolean;
}

export interface Plan {
  variants: Variant[];
  /** The clean speech first. */
  conditions: Condition[];
  /** Whether TIMIT's SA sentences are left out. */
  skipSa: boolean;
}

const MOST_SYSTEMS = 2000;

function variantsOf(name: string, presets: readonly Preset[], sweeps: readonly Sweep[]): Variant[] {
  const method = methodNamed(name);
  let all: Settings[] = [{}];
  for (const { option, values } of sweeps.filter(({ option }) => Object.hasOwn(method.options.shape, option))) {
    checkSize(all.length * values.length);
    all = all.flatMap((settings) => [...new Set(values)].map((value) => ({ ...settings, [option]: value })));
  }
  const own: readonly Preset[] = Object.keys(method.paper).length > 0 ? presets : ['tuned'];
  return own.flatMap((preset) =>
    all.map((settings) => {
      const options = { ...(preset === 'paper' ? (method.paper as Settings) : {}), ...settings };
      checkedOptions(method, options);
      return { name, preset, settings, options };
    }),
  );
}

function checkSize(systems: number): void {
  if (systems > MOST_SYSTEMS)
    throw new InputError(
      `That makes ${systems} runs over the corpus, and the most is ${MOST_SYSTEMS}. Sweep fewer values.`,
    );
}

function conditionsOf({ paper, noises, snrsDb }: ExperimentRequest): Condition[] {
  const own = paper && PAPERS[paper].noise;
  const levels = new Set(snrsDb?.length ? snrsDb : (own?.snrsDb ?? DEFAULT_SNRS_DB));
  const kinds = new Set(noises ?? own?.noises ?? (snrsDb?.length ? ['white'] : []));
  return [null, ...[...kinds].flatMap((noise) => [...levels].map((snrDb) => ({ noise, snrDb })))];
}

/** Every run that a request stands for. A wrong method, option or value is refused before any is made. */
export function planExperiment(request: ExperimentRequest): Plan {
  const { paper, sweeps = [] } = request;
  const twice = sweeps.find(({ option }, i) => sweeps.findIndex((other) => other.option === option) < i);
  if (twice) throw new InputError(`Option ${twice.option} is swept twice. Give all its values at once.`);
  const presets: Preset[] = request.presets?.length ? request.presets : [paper ? 'paper' : 'tuned'];
  const runs = [...(paper ? PAPERS[paper].runs : []), { methods: request.methods }];
  const planned = runs.flatMap(({ methods, sweeps: own = [] }) => {
    const kept = own.filter(({ option }) => !sweeps.some((other) => other.option === option));
    // The last sweep is the one that is drawn, so those that only set a value go first.
    const all = [...kept, ...sweeps].sort((a, b) => Number(a.values.length > 1) - Number(b.values.length > 1));
    return methods.flatMap((name) => variantsOf(name, presets, all));
  });
  const variants = [...new Map(planned.map((variant) => [JSON.stringify(variant), variant])).values()];
  const idle = sweeps.find(({ option }) => !variants.some(({ settings }) => Object.hasOwn(settings, option)));
  if (idle) {
    const known = new Set(variants.flatMap(({ name }) => Object.keys(methodNamed(name).options.shape)));
    throw new InputError(`None of these methods has an option "${idle.option}". They have ${[...known].join(', ')}.`);
  }
  const conditions = conditionsOf(request);
  checkSize(variants.length * conditions.length);
  return { variants, conditions, skipSa: request.skipSa ?? paper !== undefined };
}

/** One speaker's labels in one recording. */
export interface Case {
  name: string;
  duration: number;
  audio: AudioRef;
  reference: Packed<IntervalTier>;
  /** Where each of the speaker's utterances and pauses begins, if the reference is named after one. */
  utterances?: readonly Point[];
  /** Those that are scored as they stand, in the order of the experiment's. */
  tiers: Packed<IntervalTier>[];
}

export interface EvaluationRequest extends ExperimentRequest {
  reference: string;
  /** To score as they stand. */
  tiers: string[];
  onlyDone: boolean;
  toleranceSeconds: number;
}
