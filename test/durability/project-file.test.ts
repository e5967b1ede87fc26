import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { copyDatabase } from '../../main/project/database.ts';
import { addMark, SPECTRAL, smallCorpus } from '../support/corpus.ts';
import { launch, openProject } from '../support/server.ts';

/** Juncture is a process of its own here, so that this one is "another program" to its files. */
async function start(at = smallCorpus()) {
  const server = await launch({ home: at('home') });
  onTestFinished(() => server.stop('SIGKILL'));
  const project = await openProject(server.call, at('corpus'));
  const { recording, grid } = await project.read('sub/labelled');
  const add = (time: number) => project.edit(recording.id, [addMark(grid.tiers[0].id, time, 'mine')]);
  const added = async () => (await project.read('sub/labelled')).grid.tiers[0].marks.flatMap(ownTime);
  return { at, path: at('corpus/corpus.juncture'), server, project, add, added };
}

const ownTime = ({ text, time }) => (text === 'mine' ? [time] : []);

/** What a file holds, after checking that it is whole. */
function stored(path: string): number[] {
  const db = new Database(path);
  try {
    expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
    return db.prepare('SELECT text, time FROM marks ORDER BY time').all().flatMap(ownTime);
  } finally {
    db.close();
  }
}

const logIsEmpty = (path: string) => expect.poll(() => readFileSync(`${path}-wal`).length).toBe(0);

describe('keeps its locks, so that a query by another program loses no later edit', () => {
  it.each([
    [
      'when the project is opened again through a link',
      async ({ at, server }) => {
        symlinkSync(at('corpus'), at('link'));
        await server.call('/close', await openProject(server.call, at('link')));
      },
    ],
    [
      'when a window polls during a close',
      async ({ server, project }) => {
        const closing = server.call('/close', { key: project.key });
        for (let i = 0; i < 10; i++) await project.state();
        await closing;
        await project.state();
      },
    ],
    [
      'when the project file is picked as an annotation',
      async ({ project, path }) => project.job('importFile', { recording: 1, path }),
    ],
  ])('%s', async (_, disturb) => {
    const app = await start();
    await app.add(0.01);
    await disturb(app);
    // An SQLite that can get this lock takes itself for the last user, and deletes the log as it closes.
    const other = new Database(app.path, { timeout: 0 });
    expect(() => other.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE')).toThrow(/locked/);
    other.close();
    stored(app.path);
    await app.add(0.02);
    await app.server.stop('SIGKILL');
    expect(stored(app.path)).toEqual([0.01, 0.02]);
  });
});

it('soon has every edit in the project file itself, for whoever copies it while it is open', async () => {
  const { at, path, add } = await start();
  await add(0.01);
  await logIsEmpty(path);
  copyFileSync(path, at('copy'));
  expect(stored(at('copy'))).toEqual([0.01]);
});

describe('a copy over the open project', () => {
  it.each([
    ['an older copy, with edits in the log', copyFileSync, false],
    ['an older copy, with an empty log', copyFileSync, true],
    ['a backup', copyDatabase, false],
  ])('is noticed and left whole: %s', async (_, copy, settled) => {
    const { at, path, server, project, add, added } = await start();
    await add(0.01);
    await logIsEmpty(path);
    copy(path, at('older'));
    await project.job('propose', SPECTRAL);
    await add(0.02);
    await project.call('/back-up', {});
    await logIsEmpty(path);
    if (!settled) await add(0.03);
    copyFileSync(at('older'), path);
    await add(0.04);
    expect((await project.state()).fault).toMatch(/wrote over the project file/);
    expect(await added()).toEqual([0.01, 0.04]);
    await server.stop('SIGKILL');
    expect(stored(path)).toEqual([0.01, 0.04]);
    const [kept] = (await (await start(at)).server.call('/backups', { path })).filter(({ reason }) => reason);
    expect(stored(`${path}-backups/${kept.name}`)).toEqual([0.01, 0.02]);
  });

  it('is not what a second Juncture, a checkpoint or a new date is taken for', async () => {
    const first = await start();
    const second = await start(first.at);
    const db = new Database(first.path);
    const times = Array.from({ length: 30 }, (_, i) => (i + 1) / 200);
    for (const [i, time] of times.entries()) {
      await (i % 5 < 2 ? first : second).add(time);
      if (i % 2 === 0) db.pragma(`wal_checkpoint(${['PASSIVE', 'TRUNCATE', 'RESTART'][i % 3]})`);
      if (i === 11) execFileSync('touch', [first.path]);
      if (i === 20) db.exec('VACUUM');
    }
    db.close();
    for (const { project, added } of [first, second])
      expect([(await project.state()).fault, await added()]).toEqual([null, times]);
  });
});

it('lets nothing of the old log into a file that is renamed over the project while it is being read', async () => {
  const { at, path, project, add, added } = await start();
  copyDatabase(path, at('older'));
  // As a search or a backup does. It keeps the log from being emptied.
  const reader = new Database(path, { readonly: true });
  onTestFinished(() => void reader.close());
  reader.exec('BEGIN').prepare('SELECT * FROM marks').get();
  await add(0.01);
  renameSync(at('older'), path);
  expect((await project.state()).fault).toMatch(/replaced the project file/);
  expect(await added()).toEqual([]);
});

it.each(['another window', 'another process'])('restores a backup without losing the edits of %s', async (who) => {
  const first = await start();
  const { at, path, server, project } = first;
  const other = who === 'another window' ? first : await start(at);
  await project.call('/back-up', {});
  const [{ name }] = await server.call('/backups', { path });
  const acknowledged = [];
  let isRestoring = true;
  const editing = (async () => {
    for (let time = 1e-4; isRestoring; time += 1e-4) await other.add(time).then(() => acknowledged.push(time));
  })();
  for (let round = 0; round < 3; round++) {
    await sleep(50);
    await server.call('/restore', { path, name });
  }
  isRestoring = false;
  await editing;
  const before = (await server.call('/backups', { path })).filter(({ reason }) => reason === 'before-restore');
  const kept = new Set([path, ...before.map((backup) => `${path}-backups/${backup.name}`)].flatMap(stored));
  expect(acknowledged.filter((time) => !kept.has(time))).toEqual([]);
  expect((await other.project.state()).fault).toBe(null);
});
