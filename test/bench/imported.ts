// How true the confidence is that imported boundaries get as proposals: node test/bench/imported.ts [train|dev]
// The files are those of Praat's aligner, of Juncture's with its boundaries moved at random, and of Juncture's as they are.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boundaryTimes } from '../../core/annotation/annotation.ts';
import { handlesAt, moveBoundaries } from '../../core/annotation/boundary-edits.ts';
import { applyChanges } from '../../core/annotation/change.ts';
import { annotationOf } from '../../core/annotation/exchange.ts';
import { tierNamed } from '../../core/annotation/tier.ts';
import { gaussian, seededRandom } from '../../core/dsp/random.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { writeAnnotation } from '../../core/formats/index.ts';
import { matchBoundaries } from '../../core/scoring/matching.ts';
import { createHandler } from '../../main/api/app.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { clientOf, openProject } from '../support/server.ts';
import { sharedPath, speechSet } from '../support/shared.ts';

const part = (process.argv[2] ?? 'dev') as 'train' | 'dev';
const MOST_SENTENCES = 40;
const SCATTER_SECONDS = 0.012;
const VOICES = { english: ['English (America)', 'en-us'], german: ['German', 'de'] };
const root = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
const workspace = new Workspace(join(root, 'home'));
const handler = createHandler(workspace);
const call = clientOf((path, init) => handler(new Request(`app://juncture${path}`, init)));

function scattered(given, random) {
  let grid = given;
  for (let i = 1; i < tierNamed(grid, 'phones').marks.length; i++) {
    const tier = tierNamed(grid, 'phones');
    const { time } = tier.marks[i];
    grid = applyChanges(
      grid,
      moveBoundaries(grid, handlesAt(grid, tier, time, true), time + SCATTER_SECONDS * gaussian(random)),
    );
  }
  return grid;
}

function scores(rated: { confidence: number; isRight: boolean }[]) {
  const sorted = rated.toSorted((a, b) => a.confidence - b.confidence);
  const wrong = (some) => some.filter(({ isRight }) => !isRight).length;
  const bins = [...Map.groupBy(rated, ({ confidence }) => Math.floor(10 * confidence)).values()];
  const gap = (bin) => Math.abs(bin.reduce((sum, { confidence, isRight }) => sum + confidence - Number(isRight), 0));
  return {
    boundaries: rated.length,
    'right, %': +(100 * (1 - wrong(rated) / rated.length)).toFixed(1),
    'mean confidence, %': +(100 * mean(rated.map(({ confidence }) => confidence))).toFixed(1),
    'calibration error': +(bins.reduce((sum, bin) => sum + gap(bin), 0) / rated.length).toFixed(3),
    'wrong in the least sure quarter, %': Math.round((400 * wrong(sorted.slice(0, rated.length / 4))) / rated.length),
  };
}

const table = {};
for (const [set, [voice, language]] of Object.entries(VOICES)) {
  const all = speechSet(set as 'english', part).filter(({ transcript }) => transcript);
  const sentences = all.filter((_, i) => i % Math.ceil(all.length / MOST_SENTENCES) === 0);
  const folderOf = (maker: string) => join(root, `${set} ${maker}`);
  const open = async (maker: string) => {
    const project = await openProject(call, folderOf(maker));
    await project.call('/settings', { language });
    return project;
  };
  for (const maker of ['text', 'Praat', 'scattered', 'Juncture']) {
    mkdirSync(folderOf(maker));
    for (const { name, audioPath, transcript } of sentences) {
      copyFileSync(audioPath, join(folderOf(maker), `${name}.wav`));
      writeFileSync(join(folderOf(maker), `${name}.txt`), transcript);
    }
  }
  execFileSync('praat', [
    '--run',
    sharedPath('peers', 'praat-align.praat'),
    folderOf('text'),
    folderOf('Praat'),
    voice,
  ]);
  const [aligned, random] = [await open('text'), seededRandom(1)];
  await aligned.job('align');
  for (const { name } of sentences) {
    const { grid } = await aligned.read(name);
    for (const [maker, own] of [
      ['Juncture', grid],
      ['scattered', scattered(grid, random)],
    ])
      writeFileSync(join(folderOf(maker), `${name}.TextGrid`), writeAnnotation(annotationOf(own), 'textgrid').text);
  }
  for (const maker of ['Praat', 'scattered', 'Juncture']) {
    const project = await open(maker);
    const { failures } = await project.job('rateImported');
    if (failures.length > 0) throw new Error(failures.join('\n'));
    const rated = [];
    for (const { name, annotation } of sentences) {
      const marks = tierNamed((await project.read(name)).grid, 'phones').marks.slice(1);
      const truth = boundaryTimes(annotation.tiers.find((tier) => tier.name === 'phones'));
      const right = new Set(
        matchBoundaries(
          truth,
          marks.map(({ time }) => time),
          0.02,
        ).map(([, index]) => index),
      );
      rated.push(...marks.map(({ confidence }, i) => ({ confidence, isRight: right.has(i) })));
    }
    table[`${set}, ${maker}`] = scores(rated);
  }
}
console.table(table);
await workspace.close();
rmSync(root, { recursive: true });
