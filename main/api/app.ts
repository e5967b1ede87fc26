import { basename, dirname } from 'node:path';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { Conflict, InputError } from '../../core/errors.ts';
import { listFolder, locate } from '../files/disk.ts';
import { describeFault } from '../files/fault.ts';
import { PROJECT_EXTENSION } from '../files/file-source.ts';
import { version } from '../files/package.ts';
import { readPreferences, updatePreferences } from '../files/preferences.ts';
import { openPath, sampleFolder } from '../operations/open/job.ts';
import { pronounceTasks } from '../operations/pronounce/job.ts';
import { proposeTasks } from '../operations/propose/job.ts';
import { warmUp } from '../operations/sound/job.ts';
import { listBackups } from '../project/backups.ts';
import { DamagedProject } from '../project/database.ts';
import { ClosedProject, type Workspace } from '../workspace/workspace.ts';
import { modelRoutes } from './models.ts';
import { CONTENT_SECURITY_POLICY, servePage } from './pages.ts';
import { projectRoutes } from './project.ts';
import { body, type ProjectEnv } from './request.ts';
import { absolutePath, personName } from './schemas.ts';

const MOST_BODY_BYTES = 2 ** 28;

/** What the window that mounts the app lends it. */
export interface Host {
  workspace: Workspace;
  /** Gives, once, the path that Juncture was started on. */
  takeStartPath(): string | undefined;
}

export interface Refusal {
  error: string;
  /** The path of the project, where the cause is that it is damaged. */
  damaged?: string;
  /** The key of the project, where the cause is that it has been closed. */
  closed?: string;
}

const path = z.object({ path: absolutePath });

const windowOf = (c: Context): string | undefined => c.req.header('Juncture-Window');

const api = new Hono<ProjectEnv & { Bindings: Host }>()
  .post('/start', (c) => {
    const { workspace } = c.env;
    warmUp(workspace.pools.interactive);
    return c.json({
      version: version(),
      path: c.env.takeStartPath() ?? null,
      display: readPreferences(workspace.userFolder).display as object,
      recent: workspace
        .recent()
        .map((path) => ({ path, name: basename(path, PROJECT_EXTENSION), folder: dirname(path) })),
    });
  })
  .post('/display', body(z.record(z.string(), z.unknown())), (c) => {
    updatePreferences(c.env.workspace.userFolder, () => ({ display: c.req.valid('json') }));
    return c.json({});
  })
  .post('/name', body(z.object({ name: personName })), (c) => {
    updatePreferences(c.env.workspace.userFolder, () => c.req.valid('json'));
    return c.json({});
  })
  .post('/disk', body(z.object({ path: z.string() })), async (c) => c.json(await listFolder(c.req.valid('json').path)))
  .post('/locate', body(z.object({ path: z.string() })), (c) => c.json(locate(c.req.valid('json').path)))
  .post('/open', body(path), async (c) => {
    const opened = await openPath(c.env.workspace, c.req.valid('json').path);
    c.env.workspace.noteWindow(windowOf(c), opened.key, 'opened');
    return c.json(opened);
  })
  .post('/close', body(z.object({ key: z.string() })), async (c) => {
    const { key } = c.req.valid('json');
    c.env.workspace.noteWindow(windowOf(c), key, 'closed');
    await c.env.workspace.closeProject(key);
    return c.json({});
  })
  .post('/sample', async (c) => c.json({ path: await sampleFolder(c.env.workspace) }))
  .post('/backups', body(path), (c) => c.json(listBackups(c.req.valid('json').path)))
  .post('/restore', body(path.extend({ name: z.string() })), async (c) => {
    await c.env.workspace.restore(c.req.valid('json').path, c.req.valid('json').name);
    return c.json({});
  })
  .get('/methods', async (c) =>
    c.json(await c.env.workspace.pools.interactive.run(proposeTasks.describeMethods, undefined)),
  )
  .get('/languages', async (c) => c.json(await c.env.workspace.pools.speech.run(pronounceTasks.languages, undefined)))
  .route('/models', modelRoutes)
  .use('/projects/:key/*', async (c, next) => {
    const open = await c.env.workspace.byKey(c.req.param('key'), windowOf(c));
    if (open.damage)
      return Response.json({ error: open.damage, damaged: open.project.path } satisfies Refusal, { status: 400 });
    c.set('open', open);
    return next();
  })
  .route('/projects/:key', projectRoutes);

export type Api = typeof api;

/** 400 and 409 are final. 500 is the machine's fault, such as a full disk, and is worth sending again. */
function refuse(error: Error, c: Context): Response {
  const status =
    error instanceof Conflict ? 409 : error instanceof InputError || error instanceof HTTPException ? 400 : 500;
  const refusal: Refusal = {
    error: describeFault(error),
    damaged: error instanceof DamagedProject ? error.path : undefined,
    closed: error instanceof ClosedProject ? error.key : undefined,
  };
  return c.json(refusal, status);
}

const app = new Hono<{ Bindings: Host }>()
  .use(async (c, next) => {
    await next();
    c.header('Content-Security-Policy', CONTENT_SECURITY_POLICY);
    c.header('X-Content-Type-Options', 'nosniff');
    c.header('Referrer-Policy', 'no-referrer');
    c.header('Cross-Origin-Resource-Policy', 'same-origin');
    c.header('Cross-Origin-Opener-Policy', 'same-origin');
    c.header('Cache-Control', 'no-store');
  })
  .use('/api/*', bodyLimit({ maxSize: MOST_BODY_BYTES }))
  .route('/api', api)
  .get('*', servePage)
  .onError(refuse);

export type Handler = (request: Request) => Promise<Response>;

/** The whole of Juncture behind one web-standard handler, for either window to mount. */
export function createHandler(workspace: Workspace, startPath?: string): Handler {
  const waiting = startPath === undefined ? [] : [startPath];
  const host: Host = { workspace, takeStartPath: () => waiting.pop() };
  return async (request) => app.fetch(request, host);
}
