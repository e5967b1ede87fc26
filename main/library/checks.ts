// The library's arguments come from programs that no compiler may have checked. A misspelt option must not pass in silence.
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { isEncoding } from '../../core/formats/code-pages.ts';
import { WRITABLE_FORMATS } from '../../core/formats/format-list.ts';
import { MOST_POINTS } from '../../core/measuring/timing.ts';
import { optionSchema } from '../../core/option-schema.ts';
import { FLAGS, MATCH_MODES, SPEAKER_SOURCES } from '../../core/options.ts';
import { NOTATIONS } from '../../core/phones/notation.ts';
import { PRESETS } from '../../core/scoring/experiment.ts';

const [text, flag, call] = [
  z.string(),
  z.boolean(),
  z.custom((value) => typeof value === 'function', 'It must be a function.'),
];
const tier = text.or(z.array(text));
const channel = optionSchema('channel');
const encoding = text.refine(isEncoding, 'There is no such encoding.');
const running = { signal: z.instanceof(AbortSignal), onProgress: call };
const listening = { ...running, channel, model: text, accurate: flag, narrow: flag };
const lexicon = { language: text, dictionary: text, letters: text };
const pronouncing = { ...lexicon, phoneSet: z.enum(NOTATIONS), stress: flag, encoding };
const speakers = { speakers: text, speakersFrom: z.enum(SPEAKER_SOURCES), sameSpeakers: flag };

const OPTIONS = {
  segment: {
    ...listening,
    method: text,
    preset: z.enum(PRESETS),
    option: z.record(text, z.union([z.number(), flag, text])),
    threshold: optionSchema('threshold'),
    confidence: flag,
  },
  align: {
    ...{ ...listening, ...pronouncing, ...speakers },
    ...{ phones: flag, tier, confidence: flag, syllables: flag, fit: flag },
    method: z.enum(['neural', 'hmm', 'vsmsf']),
  },
  transcribe: {
    ...{ ...listening, ...pronouncing, recogniser: text, prompt: text },
    leastPause: optionSchema('leastPauseSeconds'),
    longest: optionSchema('longestSeconds'),
    speakerCount: optionSchema('speakerCount').or(z.literal('auto')),
  },
  measure: {
    ...{
      ...running,
      ...lexicon,
      ...speakers,
      onWarning: call,
      channel,
      tier,
      tracks: flag,
      context: flag,
      voice: flag,
    },
    ...{ label: text, before: text, after: text, word: text, speaker: text, match: z.enum(MATCH_MODES) },
    minMs: optionSchema('durationMs'),
    maxMs: optionSchema('durationMs'),
    pitchFloor: optionSchema('pitchFloorHz'),
    pitchCeiling: optionSchema('pitchCeilingHz'),
    formantCeiling: optionSchema('formantCeilingHz').or(z.literal('auto')),
    formants: optionSchema('formantCount'),
    points: z.array(optionSchema('pointPercent')).max(MOST_POINTS),
    step: optionSchema('trackStepMs'),
    leaveOut: z.array(z.enum(FLAGS)),
  },
  readAnnotation: { encoding, sampleRate: optionSchema('sampleRate'), onWarning: call },
  writeAnnotation: { format: z.enum(WRITABLE_FORMATS.map(({ id }) => id)), sampleRate: optionSchema('sampleRate') },
} satisfies Record<string, z.ZodRawShape>;

export function checkOptions(name: keyof typeof OPTIONS, options: unknown): void {
  const [issue] = z.strictObject(OPTIONS[name]).partial().safeParse(options).error?.issues ?? [];
  if (!issue) return;
  if (issue.code === 'unrecognized_keys')
    throw new InputError(
      `${name} has no option "${issue.keys[0]}". Its options are ${Object.keys(OPTIONS[name]).sort().join(', ')}.`,
    );
  throw new InputError(
    `${name}: ${issue.path.length > 0 ? `the option ${issue.path.join('.')} is` : 'the options are'} wrong. ${issue.message}`,
  );
}

/** A message of the command line's, with its flags as the library calls them. A command in backticks stays as it is. */
export function inLibraryTerms(message: string): string {
  return message.replace(/`[^`]*`|(?<=^|\s)--([a-z]+(?:-[a-z]+)*)/g, (all, name?: string) =>
    name ? `\`${name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())}\`` : all,
  );
}
