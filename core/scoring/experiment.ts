import { InputError } from '../errors.ts';
import { allows, NUMBER_OPTIONS } from '../options.ts';
import type { OneSidedTest, PairedTest } from './paired.ts';
import type { Report } from './report.ts';
import type { OperatingPoint } from './sweep.ts';

export const PRESETS = ['tuned', 'paper'] as const;
/** Any other noise is the path of a recording. */
export const NOISES = ['white', 'babble'] as const;
export const DEFAULT_SNRS_DB = [20, 10, 5];
/** The spacing of the boundaries that show what can be scored with no regard to the sound. */
export const BLIND_GRID_MS = 40;

export type Preset = (typeof PRESETS)[number];
export type OptionValue = number | boolean | string;
export type Settings = Record<string, OptionValue>;

/** The values to try for an option, in each method that has it. */
export interface Sweep {
  option: string;
  values: OptionValue[];
}

/** What is added to the speech; null for nothing. */
export type Condition = { noise: string; snrDb: number } | null;

/** One way of running a method. */
export interface Variant {
  name: string;
  preset: Preset;
  /** The swept options, in the order of the sweeps. */
  settings: Settings;
  /** All that it changes of the defaults: the preset, and then the settings. */
  options: Settings;
}

export interface SystemScore extends Variant {
  kind: 'method' | 'tier';
  report: Report;
  /** For a method: its scores at every threshold, and the best confidence to propose from. */
  roc: OperatingPoint[];
  best: OperatingPoint | null;
  /** Against the best system in the same condition. */
  paired: PairedTest | null;
  condition: Condition;
  /** What the thresholds of `roc` are: least confidences, or values of the option `threshold`. */
  rocOver: 'confidence' | 'threshold';
  /** Against the one before it among those of the same paper, preset and condition. */
  oneSided: OneSidedTest | null;
  /** Its place in the order asked for. */
  order: number;
}

export function optionValue(text: string): OptionValue {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isNaN(Number(text)) ? text : Number(text);
}

/** Values with commas or spaces between them. */
export function optionValues(text: string): OptionValue[] {
  return text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(optionValue);
}

export function checkedSnrs(values: readonly OptionValue[]): number[] {
  return values.map((db) => {
    if (typeof db === 'number' && allows('snrDb', db)) return db;
    throw new InputError(
      `A signal-to-noise ratio must be from ${NUMBER_OPTIONS.snrDb.min} to ${NUMBER_OPTIONS.snrDb.max} dB, and ${db} is not.`,
    );
  });
}

export const noiseTitle = (noise: string): string => noise.replace(/^.*[\\/]/, '');

export function conditionTitle(condition: Condition): string {
  return condition ? `${noiseTitle(condition.noise)} ${condition.snrDb} dB` : 'clean';
}

/** Systems in the order asked for, by condition. */
export function byCondition(systems: readonly SystemScore[]): SystemScore[][] {
  const ordered = systems.toSorted((a, b) => a.order - b.order);
  return [...Map.groupBy(ordered, ({ condition }) => JSON.stringify(condition)).values()];
}

/** What a method or a tier is called: by its name on the command line, by its title in the window. */
export type Naming = (system: Pick<SystemScore, 'name' | 'kind'>) => string;

export function systemTitle(system: SystemScore, nameOf: Naming, settings: Settings = system.settings): string {
  const values = Object.entries(settings).map(([option, value]) => `${option}=${value}`);
  return [nameOf(system), ...(system.preset === 'paper' ? ['(paper)'] : []), ...values].join(' ');
}
