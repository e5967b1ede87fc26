import { request } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { startServer } from '../../../main/browser/server.ts';
import { scratch } from '../../support/scratch.ts';

async function serve(port = 0) {
  const server = await startServer({ port, userFolder: scratch()() });
  onTestFinished(() => server.close());
  const url = new URL(server.url);
  const send = (path: string, headers: Record<string, string> = {}, method = 'POST') =>
    new Promise<{ status?: number; headers: any }>((resolve, reject) => {
      request({ host: url.hostname, port: url.port, path, method, headers }, (response) =>
        resolve({ status: response.resume().statusCode, headers: response.headers }),
      )
        .on('error', reject)
        .end();
    });
  return { url, send, own: { Authorization: `Bearer ${url.hash.slice('#token='.length)}` } };
}

it('answers the API only with the token of this launch, its own host and its own origin', async () => {
  const { url, send, own } = await serve();
  const status = async (headers) => (await send('/api/start', headers)).status;
  expect(url.hostname).toBe('127.0.0.1');
  expect(await status({ ...own, Origin: url.origin })).toBe(200);
  expect(await status({})).toBe(401);
  expect(await status((await serve()).own)).toBe(401);
  expect(await status({ ...own, Host: `site.example:${url.port}` })).toBe(403);
  for (const origin of ['https://site.example', 'http://127.0.0.1:1', 'null'])
    expect(await status({ ...own, Origin: origin })).toBe(403);
  for (const path of ['/api/methods', '/%61pi/methods', '//api/methods'])
    expect((await send(path, {}, 'GET')).status).toBe(401);
});

it('serves its page under a strict policy, and no other file', async () => {
  const { send, own } = await serve();
  const page = await send('/', {}, 'GET');
  expect(page.status).toBe(200);
  expect(page.headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';.*connect-src 'self'/);
  for (const path of [
    '/../../package.json',
    '/assets/..%2f..%2f..%2fpackage.json',
    '/assets/..\\..\\..\\package.json',
    '/%2e%2e/main/cli/bin.js',
  ]) {
    expect([400, 404]).toContain((await send(path, own, 'GET')).status);
  }
});

it('says when its port is taken', async () => {
  await expect(serve(Number((await serve()).url.port))).rejects.toThrow(/is in use/);
});
