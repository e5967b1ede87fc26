import { copyFileSync, mkdirSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { encodeWav } from '../../../core/audio/wav-writer.ts';
import { fingerprintOf } from '../../../main/files/identity.ts';
import { inProcess } from '../../support/corpus.ts';
import { runCli, scratch } from '../../support/scratch.ts';

async function interview(seconds = 120) {
  const samples = new Float32Array(16000 * seconds).map((_, i) => Math.sin(i / 7) / 2);
  const at = scratch({ 'corpus/talk.wav': encodeWav({ samples, sampleRate: 16000 }) });
  const app = inProcess(at('home'));
  const project = await app.open(at('corpus'));
  const path = at('corpus/talk.wav');
  let day = 0;
  const redate = (file = path) => utimesSync(file, new Date(), new Date(2020, 1, ++day));
  /** Silences three seconds between the places that the fingerprint samples. */
  const bleep = (from = 3) => {
    const before = fingerprintOf(path);
    writeFileSync(path, readFileSync(path).fill(0, 32000 * from, 32000 * (from + 3)));
    redate();
    expect(fingerprintOf(path)).toBe(before);
  };
  const listed = async () => (await project.state()).recordings.map(({ name, problem }) => [name, problem]);
  return { at, app, project, path, bleep, redate, listed };
}

it('notices a few seconds that were replaced, but not a new date', async () => {
  const { project, bleep, redate, listed } = await interview();
  redate();
  expect((await project.job('rescan')).warnings).toEqual([]);
  bleep();
  expect((await project.job('rescan')).warnings).toEqual(['talk.wav has changed since it was annotated.']);
  await project.job('acceptAudio', { recording: 1 });
  expect((await project.job('rescan')).warnings).toEqual([]);
  await project.call('/travel', { direction: 'undo' });
  expect(await listed()).toEqual([['talk', 'changed']]);
  await project.call('/travel', { direction: 'redo' });
  bleep(7);
  expect((await project.read('talk')).recording.problem).toBe('changed');
});

it('notices it in a long recording that is on show', async () => {
  const { project, bleep, listed } = await interview(1200);
  bleep();
  await project.read('talk');
  await expect.poll(listed, { timeout: 20_000 }).toEqual([['talk', 'changed']]);
});

it('makes no masked copy of audio in which a few seconds were replaced', async () => {
  const { at, app, project, bleep } = await interview();
  await app.call('/close', { key: project.key });
  bleep();
  const { status, stderr } = runCli('mask', at('corpus'), '--word', 'Anna', '-o', at('shared'));
  expect([status, stderr]).toEqual([1, expect.stringContaining('the audio has changed')]);
});

it('relinks to the original, and does not follow an edited file to its new name', async () => {
  const { at, project, path, bleep, listed } = await interview();
  mkdirSync(at('card'));
  copyFileSync(path, at('card/original.wav'));
  bleep();
  expect((await project.job('relink', { recording: 1, path: at('corpus') })).summary).toMatch(/Found 0 of 1/);
  renameSync(path, at('corpus/bleeped.wav'));
  await project.job('rescan');
  expect((await listed()).sort()).toEqual([
    ['bleeped', null],
    ['talk', 'missing'],
  ]);
  await project.job('relink', { recording: 1, path: at('card') });
  expect((await project.read('talk')).recording).toMatchObject({ audio: '../card/original.wav', problem: null });
});

it('takes the audio of a project that has only fingerprints as it finds it, and notices the next change', async () => {
  const { at, app, project, bleep, redate, listed } = await interview();
  await app.call('/close', { key: project.key });
  new Database(at('corpus/corpus.juncture')).exec('DELETE FROM digests').close();
  redate();
  expect((await app.open(at('corpus'))).intake.warnings).toEqual([]);
  bleep();
  await project.job('rescan');
  expect(await listed()).toEqual([['talk', 'changed']]);
});
