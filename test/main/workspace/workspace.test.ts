import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createHandler } from '../../../main/api/app.ts';
import { Workspace } from '../../../main/workspace/workspace.ts';
import { inProcess, smallCorpus } from '../../support/corpus.ts';
import { clientOf, openProject } from '../../support/server.ts';

const windowOn = (handler, id: string) =>
  clientOf((path, init) =>
    handler(new Request(`app://juncture${path}`, { ...init, headers: { ...init.headers, 'Juncture-Window': id } })),
  );

it('opens a closed project again for another window, but not for a late request of the one that closed it', async () => {
  const at = smallCorpus();
  const { handler } = inProcess(at('home'));
  const isOpen = () => existsSync(at('corpus/corpus.juncture-wal'));
  const [one, other] = [windowOn(handler, 'one'), windowOn(handler, 'other')];
  const [first, second] = [await openProject(one, at('corpus')), await openProject(other, at('corpus'))];
  await one('/close', { key: first.key });
  await expect(first.state()).rejects.toMatchObject({ status: 400, closed: first.key });
  expect(isOpen()).toBe(false);
  expect((await second.state()).recordings).toHaveLength(2);
  expect(isOpen()).toBe(true);
  await openProject(one, at('corpus'));
  expect((await first.state()).recordings).toHaveLength(2);
});

it('opens nothing for a request that comes while Juncture is closing', async () => {
  const at = smallCorpus();
  const workspace = new Workspace(at('home'));
  const project = await openProject(windowOn(createHandler(workspace), 'one'), at('corpus'));
  const closing = workspace.close();
  await expect(project.state()).rejects.toMatchObject({ status: 500, message: 'Juncture is closing.' });
  await closing;
  expect(existsSync(at('corpus/corpus.juncture-wal'))).toBe(false);
});
