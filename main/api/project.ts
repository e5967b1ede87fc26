import { Hono } from 'hono';
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { listTierNames } from '../project/grids.ts';
import { travelStep } from '../project/history.ts';
import { listRecordings, projectRevision, readRecording } from '../project/recordings.ts';
import { readSettings, settingsSchema, writeSettings } from '../project/settings.ts';
import { body, type DeskEnv, type RecordingEnv } from './checked.ts';
import { corpusRoutes } from './corpus.ts';
import { jobRoutes } from './jobs.ts';
import { recordingRoutes } from './recording.ts';
import * as schemas from './schemas.ts';
import { soundRoutes } from './sound.ts';
import { speechRoutes } from './speech.ts';

const oneRecording = new Hono<RecordingEnv>()
  .use(async (c, next) => {
    c.set('recording', readRecording(c.var.desk.project, Number(c.req.param('recording'))));
    await next();
  })
  .route('/', recordingRoutes)
  .route('/', soundRoutes);

/** One open project. */
export const projectRoutes = new Hono<DeskEnv>()
  // Windows poll this. It tells them of other windows' edits and of jobs, and its silence of a lost connection.
  .post('/state', body(z.object({ since: z.number().int().min(0) })), (c) => {
    const { project, jobs, alarm, backupFault } = c.var.desk;
    return c.json(
      project.read(() => ({
        name: project.name,
        path: project.path,
        folder: project.folder,
        revision: projectRevision(project),
        recordings: listRecordings(project, c.req.valid('json').since),
        settings: readSettings(project),
        jobs,
        fault: alarm ?? backupFault,
      })),
    );
  })
  .post('/settings', body(settingsSchema.omit({ folders: true, dictionaryName: true }).partial()), async (c) => {
    await c.var.desk.sound;
    writeSettings(c.var.desk.project, c.req.valid('json'));
    return c.json({});
  })
  .get('/tier-names', (c) => c.json(listTierNames(c.var.desk.project)))
  .post('/travel', body(z.object({ step: z.string(), direction: schemas.direction })), async (c) => {
    const { step, direction } = c.req.valid('json');
    await c.var.desk.sound;
    const { applied, skipped } = travelStep(c.var.desk.project, step, direction);
    return c.json({ changed: applied.length, skipped });
  })
  .post('/back-up', async (c) => {
    const { desk } = c.var;
    await desk.backUp(true);
    if (desk.backupFault) throw new InputError(desk.backupFault);
    return c.json({});
  })
  .route('/recordings/:recording', oneRecording)
  .route('/corpus', corpusRoutes)
  .route('/speech', speechRoutes)
  .route('/jobs', jobRoutes);
