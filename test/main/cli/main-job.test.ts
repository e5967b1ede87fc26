import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { boundaryTimes, intervalTier } from '../../../core/annotation/annotation.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { countMatches, strictScores } from '../../../core/scoring/matching.ts';
import { inProcess, PLANTED, smallCorpus, TIERS } from '../../support/corpus.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { BIN } from '../../support/server.ts';
import { hasShared, sharedPath, speechSet } from '../../support/shared.ts';

const read = (path: string) => readAnnotation(readFileSync(path), path).annotation;

describe('segment', () => {
  it('mirrors the folders, names an unreadable file, and still does the rest', () => {
    const at = smallCorpus();
    writeFileSync(at('corpus/broken.wav'), 'not sound at all, only some words');
    const run = runCli('segment', at('corpus'), at('absent'), '-o', at('out'), '--method', 'spectral', '--confidence');
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/broken\.wav: /);
    expect(run.stderr).toMatch(/absent: /);
    expect(run.stderr).not.toMatch(/\n\s+at /);
    expect(run.stdout.trim().split('\n').sort()).toEqual([at('out/bare.TextGrid'), at('out/sub/labelled.TextGrid')]);
    const [phones, confidence] = read(at('out/bare.TextGrid')).tiers;
    expect(countMatches(PLANTED.times, boundaryTimes(phones)).hits).toBeGreaterThanOrEqual(PLANTED.times.length - 1);
    expect([confidence.name, boundaryTimes(confidence)]).toEqual(['confidence', boundaryTimes(phones)]);
  });

  it('gives each of many queued recordings its own result, past one that fails', () => {
    const at = smallCorpus();
    for (let i = 0; i < 70; i++) cpSync(at('corpus/bare.wav'), at(`many/${i}.wav`));
    writeFileSync(at('many/33.wav'), 'not sound at all, only some words');
    const run = runCli('segment', at('many'), '-o', at('out'), '--jobs', '2');
    expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/^[^\n]*33\.wav: [^\n]*\n$/) });
    runCli('segment', at('corpus/bare.wav'), '-o', at('alone'));
    const texts = readdirSync(at('out')).map((name) => readFileSync(at(`out/${name}`), 'utf8'));
    expect(texts).toEqual(new Array(69).fill(readFileSync(at('alone/bare.TextGrid'), 'utf8')));
  });

  it('replaces a file only with --force', () => {
    const at = smallCorpus();
    const run = (...more: string[]) => runCli('segment', at('corpus/sub'), '-o', at('corpus/sub'), ...more);
    expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });
    expect(run('--skip-existing')).toMatchObject({ status: 0, stdout: '' });
    expect(read(at('corpus/sub/labelled.TextGrid')).tiers).toHaveLength(2);
    expect(run('--force').status).toBe(0);
    expect(read(at('corpus/sub/labelled.TextGrid')).tiers).toHaveLength(1);
  });

  it('gives the same results in shards', () => {
    const at = smallCorpus();
    runCli('segment', at('corpus'), '-o', at('whole'));
    expect(runCli('segment', at('corpus'), '-o', at('parts'), '--shard', '1/2').stdout.trim()).toBe(
      at('parts/bare.TextGrid'),
    );
    runCli('segment', at('corpus'), '-o', at('parts'), '--shard', '2/2');
    for (const name of ['bare', 'sub/labelled'])
      expect(read(at(`parts/${name}.TextGrid`))).toEqual(read(at(`whole/${name}.TextGrid`)));
  });

  it.each([
    [['segment', 'x'], /--output/],
    [['segment', 'x', '-o', 'y', '--method', 'guess'], /no method "guess".*spectral/],
    [['segment', 'x', '-o', 'y', '--method', 'spectral', '--option', 'bands=1'], /bands.*cannot be 1/],
    [['segment', 'x', '-o', 'y', '--shard', '3/2'], /I\/N/],
    [['segmnet', 'x'], /Did you mean segment/],
  ])('exits with 2 for %j', (args, message) => {
    expect(runCli(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  it.skipIf(!hasShared)('reaches F1 75 on English with the spectral method', () => {
    const at = scratch();
    expect(runCli('segment', sharedPath('speech/english/dev'), '-o', at(), '--method', 'spectral').status).toBe(0);
    const counts = speechSet('english', 'dev').map(({ name, annotation }) =>
      countMatches(
        boundaryTimes(intervalTier(annotation, 'phones')),
        boundaryTimes(read(at(`${name}.TextGrid`)).tiers[0]),
      ),
    );
    expect(strictScores(counts).f1).toBeGreaterThanOrEqual(0.75);
  });
});

it('exports a project, while it is open too', async () => {
  const at = smallCorpus();
  expect(runCli('export', at('corpus'), '-o', at('out'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('holds no project'),
  });
  await inProcess(at('home')).open(at('corpus'));
  expect(runCli('export', at('corpus/corpus.juncture'), '-o', at('out')).status).toBe(0);
  expect(readdirSync(at('out'))).toEqual(['sub']);
  expect(read(at('out/sub/labelled.TextGrid')).tiers.map(({ items }) => items)).toEqual([TIERS.words, TIERS.phones]);
  expect(runCli('export', at('corpus'), '-o', at('out'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--force'),
  });
  expect(runCli('export', at('none.juncture'), '-o', at('out')).status).toBe(1);
  expect(existsSync(at('none.juncture'))).toBe(false);
});

it('falls back to the browser where there is no display, with one line why and the address', async () => {
  const env = {
    ...process.env,
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    SSH_CONNECTION: 'remote',
    JUNCTURE_HOME: scratch()(),
  };
  const child = spawn(process.execPath, [BIN], { env });
  const [[why], [url]] = await Promise.all([once(child.stderr, 'data'), once(child.stdout, 'data')]);
  const page = await fetch(String(url).trim()).then((response) => response.text());
  child.kill();
  expect(String(why)).toMatch(/^[^\n]*because there is no display[^\n]*\n$/);
  expect(page).toContain('<title>Juncture</title>');
});

it("falls back to the browser where Electron's binary cannot be had", async () => {
  const at = scratch();
  // An empty PATH keeps a real browser from opening. The override points Electron's package at a binary that is not there.
  const env = { DISPLAY: ':99', JUNCTURE_HOME: at(), PATH: at(), ELECTRON_OVERRIDE_DIST_PATH: at() };
  const child = spawn(process.execPath, [BIN], { env });
  const [[why], [url]] = await Promise.all([once(child.stderr, 'data'), once(child.stdout, 'data')]);
  child.kill();
  expect(String(why)).toMatch(/^Juncture runs in a browser window, because Electron/);
  expect(String(url)).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//);
});
