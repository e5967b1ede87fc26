import { Hono } from 'hono';
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { recorded } from '../operations/report/job.ts';
import type { JobState } from '../workers/job.ts';
import { isEncodedJson } from '../workers/packed.ts';
import { JOB_KINDS, type JobName } from './job-kinds.ts';
import { body, checked, encoded, type ProjectEnv } from './request.ts';

const oneJob = z.object({ id: z.number() });

export const jobRoutes = new Hono<ProjectEnv>()
  .post('/start', body(z.object({ name: z.enum(Object.keys(JOB_KINDS) as JobName[]), input: z.unknown() })), (c) => {
    const [{ open }, kind] = [c.var, c.req.valid('json').name];
    const { title, schema, run } = JOB_KINDS[kind];
    const input = checked<object>(schema.safeParse(c.req.valid('json').input));
    return c.json(
      open.start(title, (job) => recorded<unknown>(open, job, { kind, input }, () => run(open, job, input as never)))
        .state,
    );
  })
  // Under Electron a request's own signal never aborts, so cancelling is a route.
  .post('/cancel', body(oneJob), (c) => {
    c.var.open.job(c.req.valid('json').id)?.cancel();
    return c.json({});
  })
  .post('/wait', body(oneJob), async (c) => {
    const job = c.var.open.job(c.req.valid('json').id);
    if (!job) throw new InputError('This job is no longer known. Start it again.');
    await job.finished;
    const { state, result = null } = job;
    if (!isEncodedJson(result)) return c.json({ state, result: result as object | null });
    const json = Buffer.concat([
      Buffer.from(`{"state":${JSON.stringify(state)},"result":`),
      result.json,
      Buffer.from('}'),
    ]);
    return encoded<{ state: JobState; result: object }>({ json });
  });
