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
import { createHandler } from '../../main/api/app.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { calibrationError, errorsFound, judgedAgainst, percent } from '../support/alignment.ts';
import { clientOf, openProject } from '../support/server.ts';
import { sharedPath, speechSet } from '../support/shared.ts';
import { TITLES } from './command.ts';
import { publish, type Row } from './page.ts';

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

const MAKERS = { Praat: 'Praat’s aligner', scattered: 'Juncture, scattered at random', Juncture: 'Juncture' };

const rows: Row[] = [];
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
  for (const [maker, title] of Object.entries(MAKERS)) {
    const project = await open(maker);
    const { failures } = await project.job('rateImported');
    if (failures.length > 0) throw new Error(failures.join('\n'));
    const rated = [];
    for (const { name, annotation } of sentences) {
      const marks = tierNamed((await project.read(name)).grid, 'phones').marks.slice(1);
      const truth = boundaryTimes(annotation.tiers.find((tier) => tier.name === 'phones'));
      rated.push(...judgedAgainst(truth, marks));
    }
    const [right, sure] = [rated.map(({ right }) => Number(right)), rated.map(({ confidence }) => confidence)].map(
      mean,
    );
    rows.push([
      TITLES[set],
      title,
      percent(right),
      percent(sure),
      calibrationError(rated).toFixed(3),
      percent(errorsFound(rated, 0.25)),
    ]);
  }
}
const head = [
  'Speech',
  'Boundaries from',
  '% right',
  'Mean confidence, %',
  'Calibration error',
  '% of errors in the least sure quarter',
];
publish('imported', head, rows, { labels: 2, isUsual: part === 'dev' });
await workspace.close();
rmSync(root, { recursive: true });
