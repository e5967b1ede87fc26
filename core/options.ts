// What each option may be, for the command line, the API and the window's fields alike. These are plain data, since
// loading a library of schemas would slow the start of every command.

export interface NumberRule {
  min: number;
  max: number;
  isWhole?: true;
  /** Whether `min` itself is too little. */
  isAboveMin?: true;
}

export const DEFAULT_TOLERANCE_MS = 20;

export const NUMBER_OPTIONS = {
  /** Counted from 1. */
  channel: { min: 1, max: Number.POSITIVE_INFINITY, isWhole: true },
  sampleRate: { min: 1000, max: 1_000_000, isWhole: true },
  threshold: { min: 0, max: 1 },
  leastPauseSeconds: { min: 0.05, max: 10 },
  longestSeconds: { min: 1, max: 600 },
  speakerCount: { min: 1, max: 12, isWhole: true },
  pitchFloorHz: { min: 20, max: 1000 },
  pitchCeilingHz: { min: 50, max: 4000 },
  formantCeilingHz: { min: 1000, max: 12000 },
  formantCount: { min: 1, max: 10 },
  pointPercent: { min: 0, max: 100 },
  trackStepMs: { min: 1, max: 100 },
  durationMs: { min: 0, max: Number.POSITIVE_INFINITY },
  toleranceMs: { min: 0, max: 1000, isAboveMin: true },
  snrDb: { min: -20, max: 80 },
  seed: { min: 0, max: 2 ** 31, isWhole: true },
  sampleSize: { min: 1, max: 100_000, isWhole: true },
  gaussians: { min: 1, max: 6, isWhole: true },
  jobs: { min: 1, max: 1024, isWhole: true },
  port: { min: 0, max: 65535, isWhole: true },
} as const satisfies Record<string, NumberRule>;

export type NumberOption = keyof typeof NUMBER_OPTIONS;

/** `excel` is for Excel, and `plain` for R or Python. With neither, a table is safe to open anywhere, if not at its best. */
export const DIALECTS = ['excel', 'plain'] as const;
export const MATCH_MODES = ['is', 'contains', 'pattern'] as const;
/** Where the speaker of a recording's unnamed tiers comes from: its folder, or its file name up to `_`, `-` or a space. */
export const SPEAKER_SOURCES = ['folder', 'prefix'] as const;

export function allows(option: NumberOption, value: number): boolean {
  const { min, max, isWhole, isAboveMin }: NumberRule = NUMBER_OPTIONS[option];
  const isNumber = isWhole ? Number.isSafeInteger(value) : Number.isFinite(value);
  return isNumber && (isAboveMin ? value > min : value >= min) && value <= max;
}

/** The rule in words, such as "a number from 1 to 10". */
export function describeRule(option: NumberOption): string {
  const { min, max, isWhole, isAboveMin }: NumberRule = NUMBER_OPTIONS[option];
  const upper = Number.isFinite(max) ? `to ${max}` : 'up';
  return `a ${isWhole ? 'whole ' : ''}number from ${isAboveMin ? 'above ' : ''}${min} ${upper}`;
}

/** Of a sample for a second labeller. */
export const USUAL_SEED = 1;

/** The large model that `--accurate` listens with. */
export const ACCURATE_ENCODER = 'openai/whisper-small';

/** Why a row of measurements should not be trusted. */
export const FLAGS = [
  'overlap',
  'crosstalk',
  'sliver',
  'clipped',
  'spaced-microphones',
  'below-pitch-floor',
  'octave-jump',
  'implausible',
  'unusual',
  'unsure-vot',
] as const;
export type Flag = (typeof FLAGS)[number];
