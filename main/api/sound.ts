import { Hono } from 'hono';
import { z } from 'zod';
import { PITCH_EDITS } from '../../core/annotation/own-measures.ts';
import type { Track } from '../../core/dsp/track.ts';
import { CEILINGS_HZ, LONGEST_VOWEL_SECONDS } from '../../core/measuring/ceilings.ts';
import { soundTasks } from '../operations/sound/job.ts';
import { body, bytes, type RecordingEnv } from './request.ts';
import * as schemas from './schemas.ts';

/** These bound what one request can cost. The window asks for less. */
const MOST_SAMPLES = 2 ** 23;
const LONGEST_ANALYSIS_SECONDS = 120;

const channel = schemas.channel.nullish().transform((value) => value ?? undefined);

const windowSeconds = z.number().min(0.001).max(0.1);

const span = z.object({ start: schemas.seconds, end: schemas.seconds });

const samples = z.object({
  channel,
  first: z.number().int(),
  count: z.number().int().min(1).max(MOST_SAMPLES),
  speed: z.number().min(0.2).max(1).default(1),
});

export const spectrogram = z
  .object({
    channel,
    start: schemas.seconds,
    step: z.number().positive(),
    columns: z.number().int().min(1).max(8192),
    rows: z.number().int().min(1).max(2048),
    windowSeconds,
    maxHz: z.number().min(100).max(200_000),
    preEmphasisDbPerOctave: z.number().min(0).max(12),
  })
  .refine(({ step, columns }) => step * columns <= LONGEST_ANALYSIS_SECONDS, 'The range is too long.');

const tracks = schemas.acoustics
  .extend({
    channel,
    start: schemas.seconds,
    end: schemas.seconds,
    pitch: z.boolean(),
    formants: z.boolean(),
    intensity: z.boolean(),
    pulses: z.boolean().default(false),
    pitchEdits: z.array(z.object({ time: schemas.seconds, text: z.enum(PITCH_EDITS) })).optional(),
    choices: z
      .array(span.extend({ choice: schemas.acoustics.shape.formantCeilingHz.or(z.literal('left out')) }))
      .optional(),
  })
  .refine(
    ({ start, end }) => end > start && end - start <= LONGEST_ANALYSIS_SECONDS,
    'The range is empty or too long.',
  );

const slice = z
  .object({ channel, start: schemas.seconds, end: schemas.seconds, windowSeconds })
  .refine(
    ({ start, end }) => end >= start && end - start <= LONGEST_ANALYSIS_SECONDS,
    'The range is backwards or too long.',
  );

const vowel = schemas.acoustics
  .extend({
    channel,
    start: schemas.seconds,
    end: schemas.seconds,
    ceilingsHz: z.array(schemas.acoustics.shape.formantCeilingHz).max(CEILINGS_HZ.length),
  })
  .refine(({ start, end }) => end > start && end - start <= LONGEST_VOWEL_SECONDS, 'The range is empty or too long.');

const stop = span
  .extend({
    closure: span.optional(),
    sound: z.object({ voiced: z.boolean(), place: z.number() }),
    isAffricate: z.boolean(),
    pauseSeconds: z.number().min(0),
    next: span.extend({ isVowel: z.boolean() }).optional(),
  })
  .refine(
    ({ start, end }) => end > start && end - start <= LONGEST_ANALYSIS_SECONDS,
    'The range is empty or too long.',
  );

/** JSON has no NaN, so an undefined value travels as null. */
function plain({ start, step, values }: Track): { start: number; step: number; values: (number | null)[] } {
  return {
    start,
    step,
    values: Array.from(values, (value) => (Number.isNaN(value) ? null : Math.round(value * 10) / 10)),
  };
}

/** What the editor draws and plays. */
export const soundRoutes = new Hono<RecordingEnv>()
  .post('/samples', body(samples), async (c) => {
    const { open, recording } = c.var;
    return bytes(
      await open.pools.interactive.run(soundTasks.samples, { ...open.audioOf(recording), ...c.req.valid('json') }),
    );
  })
  .post('/peaks', body(z.object({ channel })), async (c) => {
    const { open, recording } = c.var;
    return bytes(
      await open.pools.interactive.run(soundTasks.peaks, { ...open.audioOf(recording), ...c.req.valid('json') }),
    );
  })
  .post('/spectrogram', body(spectrogram), async (c) => {
    const { open, recording } = c.var;
    return bytes(
      await open.pools.interactive.run(soundTasks.spectrogram, { ...open.audioOf(recording), ...c.req.valid('json') }),
    );
  })
  .post('/tracks', body(tracks), async (c) => {
    const { open, recording } = c.var;
    const found = await open.pools.interactive.run(soundTasks.tracks, {
      ...open.audioOf(recording),
      ...c.req.valid('json'),
    });
    return c.json({
      pitch: found.pitch ? plain(found.pitch) : null,
      formants: found.formants?.map(plain) ?? [],
      intensity: found.intensity ? plain(found.intensity) : null,
      pulses: found.pulses ?? [],
    });
  })
  .post('/formant-analyses', body(vowel), async (c) => {
    const { open, recording } = c.var;
    const input = { ...open.audioOf(recording), ...c.req.valid('json') };
    const found = await open.pools.interactive.run(soundTasks.formantAnalyses, input);
    return c.json(found.map(({ ceilingHz, frequencies }) => ({ ceilingHz, formants: frequencies.map(plain) })));
  })
  .post('/voice-onset', body(z.object({ channel, stop })), async (c) => {
    const { open, recording } = c.var;
    const input = { ...open.audioOf(recording), ...c.req.valid('json') };
    return c.json((await open.pools.interactive.run(soundTasks.voiceOnset, input)) ?? null);
  })
  .post('/slice', body(slice), async (c) => {
    const { open, recording } = c.var;
    const found = await open.pools.interactive.run(soundTasks.slice, {
      ...open.audioOf(recording),
      ...c.req.valid('json'),
    });
    return c.json({ stepHz: found.stepHz, levels: Array.from(found.levels, (db) => Math.round(db * 10) / 10) });
  });
