// Aligns, moves each boundary that is over 20 ms off to its true time, and aligns again: do the checks still hold?
// Usage: npm run build && node test/bench/checked-boundaries.ts [SET]

import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { handlesAt, moveBoundaries } from '../../core/annotation/boundary-edits.ts';
import { applyChanges } from '../../core/annotation/change.ts';
import { sharedRuns } from '../../core/annotation/match-labels.ts';
import { tierNamed } from '../../core/annotation/tier.ts';
import { toIpa } from '../../core/phones/notation.ts';
import { isNear, labelsOf, percent, shareWithin, tierOf } from '../support/alignment.ts';
import { checksOf } from '../support/grids.ts';
import { launch, openProject } from '../support/server.ts';
import { speechSet, type Utterance } from '../support/shared.ts';
import { TITLES } from './command.ts';
import { publish } from './page.ts';

/** The true time of each boundary that has the reference's phones on both sides, by the index of its mark. */
function trueTimes({ marks }, utterance: Utterance): [number, number][] {
  const reference = tierOf(utterance);
  const [ours, theirs] = [marks, reference].map((items) => items.map(({ text }) => toIpa(text)));
  return sharedRuns(ours, theirs, (i, j) => Math.abs(marks[i].time - reference[j].start)).flatMap(
    ({ old, fresh, length }) =>
      Array.from({ length: length - 1 }, (_, i): [number, number] => [old + i + 1, reference[fresh + i + 1].start]),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
const server = await launch({ home: join(folder, 'home') });
for (const [set, language] of [
  ['english', 'en-us'],
  ['english', 'phones'],
  ['german', 'phones'],
  ['wordlists', 'phones'],
] as const) {
  if (set !== (process.argv[2] ?? set)) continue;
  const corpus = join(folder, `${set}-${language}`);
  const utterances = speechSet(set, 'dev');
  mkdirSync(corpus);
  for (const utterance of utterances) {
    cpSync(utterance.audioPath, join(corpus, `${utterance.name}.wav`));
    const text = language === 'phones' ? labelsOf(tierOf(utterance)).join(' ') : utterance.transcript;
    writeFileSync(join(corpus, `${utterance.name}.txt`), text);
  }
  const project = await openProject(server.call, corpus);
  await project.call('/settings', { language });
  await project.job('align');
  const corrected = [];
  for (const utterance of utterances) {
    let { grid, recording } = await project.read(utterance.name);
    const moves = trueTimes(tierNamed(grid, 'phones'), utterance);
    // Twice, since a boundary may be able to reach its time only once the next has moved.
    for (const [index, time] of [...moves, ...moves.toReversed()]) {
      const phones = tierNamed(grid, 'phones');
      if (isNear(phones.marks[index].time - time)) continue;
      const changes = moveBoundaries(grid, handlesAt(grid, phones, phones.marks[index].time, true), time);
      await project.edit(recording.id, changes);
      grid = applyChanges(grid, changes);
    }
    corrected.push(tierNamed(grid, 'phones'));
  }
  await project.job('align');
  let [checked, broken] = [0, 0];
  const errors = [];
  for (const [i, utterance] of utterances.entries()) {
    const phones = tierNamed((await project.read(utterance.name)).grid, 'phones');
    const held = new Set(checksOf(phones).map(String));
    checked += checksOf(corrected[i]).length;
    broken += checksOf(corrected[i]).filter((check) => !held.has(String(check))).length;
    for (const [index, time] of trueTimes(phones, utterance))
      if (phones.marks[index].state === 'proposed') errors.push(phones.marks[index].time - time);
  }
  const row = [TITLES[set], language === 'phones' ? 'Phones' : 'Words', checked, broken, percent(shareWithin(errors))];
  publish(
    'checks',
    ['Speech', 'Text', 'Corrections', 'Lost, or between other phones', '% of the others within 20 ms'],
    [row],
    { labels: 2 },
  );
}
await server.stop();
rmSync(folder, { recursive: true });
