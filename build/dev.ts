// Runs Juncture from its sources, in a browser: npm run dev [FOLDER]. The page loads again when a source of the renderer
// changes, and the server starts again when one of its own does. Only a build has the manual.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join, resolve } from 'node:path';

const root: string = join(import.meta.dirname, '..');
const API_PORT: number = Number(process.env.JUNCTURE_DEV_PORT ?? 5183);

/** Each start has the same token, so the page goes on without a new address. */
async function serveApi(token: string, path?: string): Promise<void> {
  const { startServer } = await import('../main/browser/server.ts');
  const { userFolder } = await import('../main/files/preferences.ts');
  const running = await startServer({
    port: API_PORT,
    token,
    userFolder: userFolder(),
    startPath: path && resolve(path),
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => running.close().then(() => process.exit()));
}

async function servePage(): Promise<void> {
  const token = randomBytes(24).toString('base64url');
  const watched = ['main', 'core'].map((folder) => `--watch-path=${join(root, folder)}`);
  const api = spawn(process.execPath, [...watched, '--watch-preserve-output', ...process.argv.slice(1)], {
    env: { ...process.env, JUNCTURE_DEV_TOKEN: token },
    stdio: 'inherit',
  });
  process.once('exit', () => api.kill());
  const vite = await (await import('vite')).createServer({
    configFile: false,
    root: join(root, 'renderer'),
    server: { host: '127.0.0.1', proxy: { '^/api/(?!.*\\.tsx?(\\?|$))': { target: `http://127.0.0.1:${API_PORT}` } } },
  });
  await vite.listen();
  console.log(`${vite.resolvedUrls?.local[0]}#token=${token}`);
}

const { JUNCTURE_DEV_TOKEN: token } = process.env;
await (token ? serveApi(token, process.argv[2]) : servePage());
