import { isAbsolute } from 'node:path';
import { z } from 'zod';
import type { AcousticSettings } from '../../core/acoustics/settings.ts';
import type { Change } from '../../core/annotation/change.ts';
import { MARK_STATES, TIER_ROLES } from '../../core/annotation/tier.ts';
import { DOUBT_REASONS, VERDICTS } from '../../core/annotation/tier-doubt.ts';
import { optionSchema } from '../../core/option-schema.ts';
import { allows, DIALECTS, describeRule } from '../../core/options.ts';
import { settingsSchema } from '../project/settings.ts';

export const id = z.number().int().positive();
export const seconds = z.number();
export const direction = z.enum(['undo', 'redo']);
/** The steps of undo that a window has made. */
export const ownSteps = z.array(z.string()).max(1000);
export const absolutePath = z
  .string()
  .refine((path) => isAbsolute(path) && !path.includes('\0'), 'Give the whole path, from the top of the disk.');
export const personName = z.string().trim().min(1).max(100);
export const choice = settingsSchema.pick({ method: true, options: true, threshold: true });
/** Some recordings, or when absent all. */
export const recordings = z.array(id).optional();

export const dialect = z.enum(DIALECTS).optional();

/** Counted from 0. */
export const channel = z
  .number()
  .refine((index) => allows('channel', index + 1), 'It must be a whole number from 0 up.');

export const toleranceSeconds = z
  .number()
  .refine((seconds) => allows('toleranceMs', 1000 * seconds), `In ms, it must be ${describeRule('toleranceMs')}.`);

export const acoustics = z.object({
  pitchFloorHz: optionSchema('pitchFloorHz'),
  pitchCeilingHz: optionSchema('pitchCeilingHz'),
  formantCeilingHz: optionSchema('formantCeilingHz'),
  formantCount: optionSchema('formantCount'),
}) satisfies z.ZodType<AcousticSettings>;

export const marks = z
  .array(
    z.object({
      time: seconds,
      text: z.string(),
      typed: z.boolean(),
      state: z.enum(MARK_STATES),
      confidence: z.number().min(0).max(1).nullable(),
      method: z.string().nullable(),
      proposedTime: seconds.nullable(),
      unsaid: z.literal(true).optional(),
      drafted: z.literal(true).optional(),
      checker: z.string().min(1).optional(),
    }),
  )
  .readonly();

export const doubts = z
  .array(
    z.object({
      start: seconds,
      end: seconds,
      reason: z.enum(DOUBT_REASONS),
      text: z.string(),
      detail: z.string(),
      verdict: z.enum(VERDICTS),
    }),
  )
  .readonly();

const tierInfo = z
  .object({
    id,
    name: z.string(),
    kind: z.enum(['interval', 'point']),
    position: z.number(),
    labeller: z.string().nullable(),
    role: z.enum(TIER_ROLES).optional(),
    speaker: z.string().min(1).optional(),
    channel: channel.or(z.literal('mix')).optional(),
    language: z.string().min(1).optional(),
    formerSpeakers: z.array(z.string()).readonly().optional(),
  })
  .nullable();

export const change = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('tier'), tier: id, before: tierInfo, after: tierInfo }),
  z.object({ kind: z.literal('marks'), tier: id, remove: marks, add: marks }),
  z.object({
    kind: z.literal('rejections'),
    tier: id,
    remove: z.array(seconds).readonly(),
    add: z.array(seconds).readonly(),
  }),
  z.object({ kind: z.literal('doubts'), tier: id, remove: doubts, add: doubts }),
]) satisfies z.ZodType<Change>;

export const bulkChoice = z.object({ scope: id.nullable(), least: z.number(), speaker: z.string().optional() });

/** What can head a line of the corrections. */
export const word = z.string().regex(/^[^\t\r\n]+$/);

export const tokenPlace = z.object({ recording: id, tier: id, start: seconds, end: seconds });
