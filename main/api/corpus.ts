import { Hono } from 'hono';
import { z } from 'zod';
import type { BulkChoice } from '../../core/corpus/proposals.ts';
import { replacer } from '../../core/corpus/replace.ts';
import { type ReviewItem, riskiest } from '../../core/corpus/review-item.ts';
import { querySchema } from '../../core/corpus/search.ts';
import { learnTasks } from '../operations/learn/job.ts';
import { maskTasks } from '../operations/mask/job.ts';
import { listBoundaries, listDoubts, type Scope } from '../project/queue.ts';
import { readSettings } from '../project/settings.ts';
import type { OpenProject } from '../workspace/open-project.ts';
import { workspaceTasks } from '../workspace/store.ts';
import { body, type ProjectEnv } from './request.ts';
import * as schemas from './schemas.ts';

const QUEUE_LENGTH = 40;
const FINDINGS_SHOWN = 500;
const LABELS_PLOTTED = 60;

const scope = schemas.id.nullable();
const reviewed = z.object({ scope, query: querySchema.nullable(), speaker: z.string().optional() });
const place = z.object({
  kind: z.enum(['proposal', 'miss', 'doubt']),
  recording: schemas.id,
  tier: z.number(),
  time: schemas.seconds,
});
const tier = z.object({ tier: z.string(), speaker: z.string().optional() });

export async function scopeOf(
  open: OpenProject,
  { scope, speaker }: Pick<BulkChoice, 'scope' | 'speaker'>,
): Promise<Scope> {
  return { recording: scope, tiers: speaker ? await open.ask('tierIdsOf', speaker) : undefined };
}

/** Questions about the whole corpus. None of them changes it. */
export const corpusRoutes = new Hono<ProjectEnv>()
  .post(
    '/search',
    body(
      z.object({ query: querySchema, limit: z.number().int().min(1).max(100_000), replacement: z.string().nullable() }),
    ),
    async (c) => {
      const { query, limit, replacement } = c.req.valid('json');
      const found = await c.var.open.ask('search', query, limit);
      const replace = replacement === null ? undefined : replacer(query, replacement);
      return c.json({ ...found, hits: found.hits.map((hit) => ({ ...hit, becomes: replace?.(hit.label) ?? null })) });
    },
  )
  .post(
    '/queue',
    body(
      reviewed.extend({
        skip: z.number().int().min(0).max(100_000),
        withDoubts: z.boolean().default(false),
      }),
    ),
    async (c) => {
      const { open } = c.var;
      const asked = c.req.valid('json');
      const limit = QUEUE_LENGTH + asked.skip;
      if (asked.query) return c.json(await open.ask('doubtsOfHits', asked.query, limit));
      const within = await scopeOf(open, asked);
      // A client that knows only boundaries gets no other kind of item.
      const doubts: ReviewItem[] = asked.withDoubts ? listDoubts(open.project, within, limit) : [];
      const room = limit - doubts.length;
      // Twice the limit, since a boundary that two tiers share is listed twice.
      return c.json(doubts.concat(riskiest(listBoundaries(open.project, within, 2 * room), room)));
    },
  )
  .post('/queue-size', body(reviewed.extend({ skipped: z.array(place).max(100_000).default([]) })), async (c) => {
    const { open } = c.var;
    const { query, skipped, ...asked } = c.req.valid('json');
    if (query) return c.json(await open.ask('countOfHits', query, skipped));
    const counted = { ...(await scopeOf(open, asked)), skipped };
    return c.json(await open.store.readInWorker(workspaceTasks.countReviewQueue, counted));
  })
  .post('/bulk-preview', body(schemas.bulkChoice), async (c) => {
    const { open } = c.var;
    const choice = c.req.valid('json');
    const { recordings, ...preview } = await open.ask('previewBulk', choice);
    const counted = { ...(await scopeOf(open, choice)), below: choice.least };
    const { all: toReview } = await open.store.readInWorker(workspaceTasks.countReviewQueue, counted);
    return c.json({ ...preview, recordings: recordings.length, toReview });
  })
  .get('/masks', async (c) => c.json(await c.var.open.store.readInWorker(maskTasks.listPlaces, undefined)))
  .get('/material', async (c) => c.json(await c.var.open.store.readInWorker(learnTasks.countMaterial, undefined)))
  .get('/checks', async (c) => {
    const { phoneTier, wordTier, inventory } = readSettings(c.var.open.project);
    return c.json(await c.var.open.ask('runChecks', { phoneTier, wordTier, inventory }, FINDINGS_SHOWN));
  })
  .post('/labels', body(tier), async (c) => c.json(await c.var.open.ask('labelsInUse', c.req.valid('json').tier)))
  .post('/unsaid', body(tier), async (c) => c.json(await c.var.open.ask('unsaidIntervals', c.req.valid('json'))))
  .post('/durations', body(tier), async (c) =>
    c.json(await c.var.open.ask('durationsByLabel', c.req.valid('json'), LABELS_PLOTTED)),
  );
