import { create } from 'zustand';
import { DEFAULT_TOLERANCE_MS } from '../../../core/options.ts';
import { checkedSnrs, DEFAULT_SNRS_DB, optionValues, type Preset } from '../../../core/scoring/experiment.ts';
import { methodsOf, PAPERS, type PaperName } from '../../../core/scoring/papers.ts';
import type { Evaluation, JobInput, MethodInfo, OptionInfo } from '../../api/types.ts';

export interface Form {
  reference: string | null;
  methods: string[];
  tiers: string[];
  onlyDone: boolean | null;
  toleranceMs: number;
  paper: PaperName | null;
  presets: Preset[];
  noises: string[];
  /** Lists of values are held as they are typed. */
  snrsDb: string;
  sweeps: { option: string; values: string }[];
  /** With the choices and the model that it was made with. */
  result: { project: string; evaluation: Evaluation; choices: string; model: number | null } | null;
}

const USUAL_METHODS = ['neural', 'spectral'];

/** The form as a paper's experiment has it, or as it is at first. */
export function formOf(
  paper: PaperName | null,
): Pick<Form, 'paper' | 'methods' | 'presets' | 'noises' | 'snrsDb' | 'sweeps'> {
  const noise = paper ? PAPERS[paper].noise : undefined;
  return {
    paper,
    methods: paper ? [] : USUAL_METHODS,
    presets: [paper ? 'paper' : 'tuned'],
    noises: noise?.noises ?? [],
    snrsDb: (noise?.snrsDb ?? DEFAULT_SNRS_DB).join(', '),
    sweeps: [],
  };
}

export const useForm = create<Form>(() => ({
  reference: null,
  tiers: [],
  onlyDone: null,
  toleranceMs: DEFAULT_TOLERANCE_MS,
  ...formOf(null),
  result: null,
}));

export function toggled<Item>(items: readonly Item[], item: Item, on: boolean): Item[] {
  return on ? [...items, item] : items.filter((other) => other !== item);
}

/** The options of the methods that would run. Where several have one of a name, the first describes it. */
export function optionsOf({ paper, methods }: Form, all: readonly MethodInfo[]): Map<string, OptionInfo> {
  const names = [...(paper ? methodsOf(PAPERS[paper]) : []), ...methods];
  const own = names.flatMap((name) => Object.entries(all.find((method) => method.name === name)?.options ?? {}));
  return new Map(own.filter(([option], i) => own.findIndex(([other]) => other === option) === i));
}

/** What the form says of how the methods are to be run. */
export function experimentOf(
  form: Form,
  all: readonly MethodInfo[],
): Pick<JobInput<'evaluate'>, 'methods' | 'paper' | 'presets' | 'noises' | 'snrsDb' | 'sweeps'> {
  const options = optionsOf(form, all);
  return {
    methods: form.methods,
    paper: form.paper ?? undefined,
    presets: form.presets,
    noises: form.noises,
    snrsDb: form.noises.length > 0 ? checkedSnrs(optionValues(form.snrsDb)) : [],
    sweeps: form.sweeps
      .map(({ option, values }) => ({ option, values: optionValues(values) }))
      .filter(({ option, values }) => options.has(option) && values.length > 0),
  };
}
