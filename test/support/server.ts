import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

export const BIN = join(import.meta.dirname, '../../dist/main/cli/bin.js');

export interface Launch {
  home: string;
  path?: string;
  port?: number;
  /** Words that go before the command, such as a shell that sets a limit. */
  wrapper?: string[];
  /** Options for Node itself. */
  node?: string[];
}

/** Calls the API as the window does. A refusal is thrown with its status. */
export function clientOf(send: (path: string, init: RequestInit) => Promise<Response>) {
  return async (path: string, body?: unknown): Promise<any> => {
    const init =
      body === undefined
        ? {}
        : { method: 'POST', body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
    const response = await send(`/api${path}`, init);
    if (!response.headers.get('Content-Type')?.includes('json')) return response.arrayBuffer();
    const answer = await response.json();
    if (!response.ok) throw Object.assign(new Error(answer.error), { status: response.status, ...answer });
    return answer;
  };
}

export type Call = ReturnType<typeof clientOf>;

/** Opens a path, waits until it is taken in, and gives calls within that project. */
export async function openProject(call: Call, path: string) {
  const opened = await call('/open', { path });
  const within: Call = (route, body) => call(`/projects/${opened.key}${route}`, body);
  const { state: intake } = await within('/jobs/wait', { id: opened.job });
  const state = () => within('/state', { since: 0 });
  const idOf = async (name: string) => (await state()).recordings.find((each) => each.name === name).id;
  return {
    ...opened,
    intake,
    state,
    idOf,
    call: within,
    close: () => call('/close', { key: opened.key }),
    read: async (name: string) => within(`/recordings/${await idOf(name)}`),
    edit: (recording: number, changes: unknown[], id: string = crypto.randomUUID()) =>
      within(`/recordings/${recording}/edit`, { id, label: 'Edit', changes }),
    async job(name: string, input: object = {}) {
      const { id } = await within('/jobs/start', { name, input });
      const { state: ended, result } = await within('/jobs/wait', { id });
      return { ...ended, result };
    },
  };
}

/** Starts the built `juncture open --browser` as a process of its own. */
export async function launch({ home, path, port, wrapper = [], node = [] }: Launch) {
  const args = ['open', ...(path ? [path] : []), '--browser', '--no-open', ...(port ? ['--port', String(port)] : [])];
  const [command, ...rest] = [...wrapper, process.execPath, ...node, BIN, ...args];
  const child = spawn(command, rest, {
    env: { ...process.env, JUNCTURE_HOME: home },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [url] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(() => Promise.reject(new Error('Juncture did not start.'))),
  ]);
  const { origin, hash } = new URL(url);
  const token = hash.slice('#token='.length);
  return {
    url: url as string,
    origin,
    token,
    child,
    call: clientOf((route, init) =>
      fetch(origin + route, { ...init, headers: { ...init.headers, Authorization: `Bearer ${token}` } }),
    ),
    async stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      await exited;
    },
  };
}
