import { Hono } from 'hono';
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { editTasks } from '../operations/edit/job.ts';
import { listTierNames } from '../project/grids.ts';
import { countRecordings, projectRevision, readRecording } from '../project/recordings.ts';
import { listRemoved } from '../project/removal.ts';
import { hasChosenLanguage, readHandout, readSettings, settingsSchema, writeSettings } from '../project/settings.ts';
import { listWithSpeakers } from '../project/speakers.ts';
import { corpusRoutes } from './corpus.ts';
import { jobRoutes } from './jobs.ts';
import { recordingRoutes } from './recording.ts';
import { body, type ProjectEnv, type RecordingEnv } from './request.ts';
import * as schemas from './schemas.ts';
import { soundRoutes } from './sound.ts';
import { speakerRoutes } from './speakers.ts';
import { speechRoutes } from './speech.ts';
import { tokenRoutes } from './tokens.ts';

const oneRecording = new Hono<RecordingEnv>()
  .use(async (c, next) => {
    c.set('recording', readRecording(c.var.open.project, Number(c.req.param('recording'))));
    await next();
  })
  .route('/', recordingRoutes)
  .route('/', soundRoutes);

const undoing = z.object({
  step: z.string().optional(),
  direction: schemas.direction,
  own: schemas.ownSteps.default([]),
});

/** One open project. */
export const projectRoutes = new Hono<ProjectEnv>()
  // Windows poll this. It tells them of other windows' edits and of jobs, and its silence of a lost connection.
  .post('/state', body(z.object({ since: z.number().int().min(0) })), (c) => {
    const { project, jobs, alarm, backupFault, checker } = c.var.open;
    return c.json(
      project.read(() => ({
        name: project.name,
        path: project.path,
        folder: project.folder,
        revision: projectRevision(project),
        recordings: listWithSpeakers(project, c.req.valid('json').since),
        settings: readSettings(project),
        jobs,
        fault: alarm ?? backupFault,
        recordingCount: countRecordings(project),
        readOnly: project.readOnly ?? null,
        hasLanguage: hasChosenLanguage(project),
        checker,
        handout: readHandout(project) ?? null,
      })),
    );
  })
  .post(
    '/settings',
    body(settingsSchema.omit({ folders: true, dictionaryName: true, dictionaryId: true }).partial()),
    async (c) => {
      const { store, project } = c.var.open;
      await store.write(() => writeSettings(project, c.req.valid('json')));
      return c.json({});
    },
  )
  .get('/tier-names', (c) => c.json(listTierNames(c.var.open.project)))
  .get('/removed', (c) =>
    c.json(
      listRemoved(c.var.open.project).map(({ id, name, duration, boundaries }) => ({ id, name, duration, boundaries })),
    ),
  )
  .post('/travel', body(undoing), async (c) =>
    c.json(await c.var.open.store.writeInWorker(editTasks.undoOrRedoInProject, c.req.valid('json'))),
  )
  .post('/back-up', async (c) => {
    const { open } = c.var;
    await open.backUp(true);
    if (open.backupFault) throw new InputError(open.backupFault);
    return c.json({});
  })
  .route('/recordings/:recording', oneRecording)
  .route('/corpus', corpusRoutes)
  .route('/tokens', tokenRoutes)
  .route('/speakers', speakerRoutes)
  .route('/speech', speechRoutes)
  .route('/jobs', jobRoutes);
