import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { stagedBytes } from '../../../main/models/staging.ts';
import { ownStore, startHub, toyCheckpoint } from '../../support/hub.ts';
import { BIN } from '../../support/server.ts';

const NAME = 'field/whisper-toy';

/** The hub answers from this thread, which therefore must not wait for the command. */
function models(...args: string[]) {
  const child = spawn(process.execPath, [BIN, 'models', ...args]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const said = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].on('data', (text) => {
      said[name] += text;
    });
  return { child, said, ended: once(child, 'close').then(([status]) => ({ status, ...said })) };
}

async function setUp() {
  const hub = await startHub({ [NAME]: toyCheckpoint() });
  return { hub, at: ownStore(hub.url) };
}

it('lists, gets, chooses and removes', async () => {
  const { hub, at } = await setUp();
  expect((await models().ended).stdout).toMatch(
    /\* openai\/whisper-small +970 MB +Apache-2.0 +not downloaded\n +Drafts/,
  );
  expect(await models('use', NAME).ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`\n  juncture models get ${NAME}\n`),
  });
  expect(hub.requests).toEqual([]);
  const stdout = `${at('models/field--whisper-toy')}\n`;
  expect(await models('get', NAME).ended).toEqual({
    status: 0,
    stdout,
    stderr: expect.stringContaining('Downloading'),
  });
  expect(await models('get', NAME).ended).toEqual({ status: 0, stdout, stderr: '' });
  await models('use', NAME).ended;
  expect(JSON.parse((await models('--json').ended).stdout).at(-1)).toMatchObject({
    name: NAME,
    state: 'stored',
    isChosen: true,
  });
  expect((await models('remove', NAME).ended).status).toBe(0);
  expect((await models('remove', NAME).ended).status).toBe(1);
  expect((await models('get').ended).status).toBe(2);
});

it.each(process.platform === 'win32' ? ['SIGKILL'] : ['SIGINT', 'SIGKILL'])('resumes after %s', async (signal) => {
  const { hub } = await setUp();
  const release = hub.holdAt(100_000);
  const first = models('get', NAME);
  await expect.poll(() => stagedBytes(NAME)).toBeGreaterThan(100_000);
  first.child.kill(signal);
  const { status } = await first.ended;
  if (signal === 'SIGINT') expect(status).toBe(130);
  release();
  expect((await models().ended).stdout).toMatch(/whisper-toy .* 3\d% downloaded/);
  expect((await models('get', NAME).ended).status).toBe(0);
  expect(hub.ranges()).toEqual(['all', 'bytes=100000-']);
});

it('downloads once for two that ask at once, and lets nobody remove it meanwhile', async () => {
  const { hub } = await setUp();
  const release = hub.holdAt(1000);
  const both = [models('get', NAME), models('get', NAME)];
  await expect.poll(() => both.map(({ said }) => said.stderr).join()).toContain('Waiting for another Juncture');
  await expect.poll(hub.ranges).toHaveLength(1);
  expect((await models('remove', NAME).ended).stderr).toContain('is being downloaded');
  release();
  for (const { ended } of both) expect((await ended).status).toBe(0);
  expect(hub.ranges()).toEqual(['all']);
});
