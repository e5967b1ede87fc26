import { basename } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { writeAtomic } from '../files/write.ts';
import { dictionaryOf, lastFit } from '../jobs/corpus/align.ts';
import { activeModel, listModels, readModelBytes } from '../project/models.ts';
import { readRecording } from '../project/recordings.ts';
import { writeDictionaryText } from '../project/settings.ts';
import { body, type DeskEnv } from './checked.ts';
import { absolutePath, id, seconds } from './schemas.ts';

const stretches = z.array(z.object({ start: seconds, end: seconds, labels: z.array(z.string()).max(1000) })).max(100);

/** The project's dictionary and models, and the aligner's quick answers. */
export const speechRoutes = new Hono<DeskEnv>()
  .post('/pronounce', body(z.object({ text: z.string(), language: z.string() })), async (c) => {
    const { pools, project } = c.var.desk;
    return c.json(await pools.speech.run('pronounce', { ...c.req.valid('json'), dictionary: dictionaryOf(project) }));
  })
  .post('/dictionary', body(z.object({ path: absolutePath.nullable() })), async (c) => {
    const { desk } = c.var;
    const { path } = c.req.valid('json');
    const { text, ...read } = path
      ? await desk.pools.speech.run('read-dictionary', path)
      : { text: '', words: 0, warnings: [] };
    await desk.sound;
    writeDictionaryText(desk.project, basename(path ?? ''), text);
    return c.json(read);
  })
  .post('/realign', body(z.object({ recording: id, stretches })), async (c) => {
    const { desk } = c.var;
    const asked = c.req.valid('json');
    const audio = desk.audioOf(readRecording(desk.project, asked.recording));
    return c.json(
      await desk.pools.speech.run('realign', {
        ...audio,
        stretches: asked.stretches,
        model: activeModel(desk.project),
        fit: lastFit(desk),
      }),
    );
  })
  .get('/models', (c) => c.json(listModels(c.var.desk.project)))
  .post('/export-model', body(z.object({ id, path: absolutePath })), (c) => {
    writeAtomic(c.req.valid('json').path, readModelBytes(c.var.desk.project, c.req.valid('json').id));
    return c.json({});
  });
