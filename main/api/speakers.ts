import { randomUUID } from 'node:crypto';
import { Hono } from 'hono';
import { z } from 'zod';
import { withRows } from '../../core/corpus/speaker-table.ts';
import { writeSpeakerTable } from '../../core/corpus/speakers-csv.ts';
import { writeAtomic } from '../files/write.ts';
import { commitSettings } from '../project/history.ts';
import { readSettings, settingsSchema } from '../project/settings.ts';
import { body, type ProjectEnv } from './request.ts';
import { absolutePath, dialect } from './schemas.ts';

const rows = settingsSchema.shape.speakers;
const edit = z.object({ rows, removed: z.array(z.string()).default([]), id: z.string().min(1).default(randomUUID) });

/** The project's table of speakers. */
export const speakerRoutes = new Hono<ProjectEnv>()
  .post('/rows', body(edit), async (c) => {
    const { store, project } = c.var.open;
    const { rows, removed, id } = c.req.valid('json');
    await store.write(() => {
      const speakers = withRows(readSettings(project).speakers, rows, removed);
      commitSettings(project, { id, label: 'Edit the table of speakers', corpusWide: true }, { speakers });
    });
    return c.json({});
  })
  .post('/export', body(z.object({ path: absolutePath, rows, dialect })), (c) => {
    const asked = c.req.valid('json');
    writeAtomic(asked.path, writeSpeakerTable(asked.rows, asked.dialect));
    return c.json({});
  });
