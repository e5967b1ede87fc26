import { Hono } from 'hono';
import { z } from 'zod';
import { writeSpeakerTable } from '../../core/corpus/speakers-csv.ts';
import { writeAtomic } from '../files/write.ts';
import { settingsSchema, writeSpeakerRows } from '../project/settings.ts';
import { body, type ProjectEnv } from './request.ts';
import { absolutePath } from './schemas.ts';

const rows = settingsSchema.shape.speakers;

/** The project's table of speakers. */
export const speakerRoutes = new Hono<ProjectEnv>()
  .post('/rows', body(z.object({ rows })), async (c) => {
    const { store, project } = c.var.open;
    await store.write(() => writeSpeakerRows(project, c.req.valid('json').rows));
    return c.json({});
  })
  .post('/export', body(z.object({ path: absolutePath, rows })), (c) => {
    writeAtomic(c.req.valid('json').path, writeSpeakerTable(c.req.valid('json').rows));
    return c.json({});
  });
