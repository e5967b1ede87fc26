// How much sooner `segment` ends with a second worker. Usage: node test/bench/workers.ts. It needs time and taskset.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { BIN } from '../support/server.ts';
import { readSignal, SPEECH_SETS, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { concatenate } from '../support/synthetic.ts';
import { scratch } from './command.ts';
import { costOf, hardware } from './cost.ts';
import { publish } from './page.ts';
import { percentile } from './timing.ts';

const all = SPEECH_SETS.flatMap((set) => [...speechSet(set, 'train'), ...speechSet(set, 'dev')]);
for (const [i, { audioPath }] of all.entries()) cpSync(audioPath, join(scratch, 'short', `${i}.wav`));
for (let file = 0; file < 4; file++) {
  const signals = await Promise.all(all.filter((_, i) => i % 4 === file).map(({ audioPath }) => readSignal(audioPath)));
  const signal = { samples: concatenate(signals.map(({ samples }) => samples)), sampleRate: 16000 };
  writeRecording(join(scratch, 'long'), `${file}`, { signal });
}

let runs = 0;
/** The median of three runs by the clock. */
function seconds(input: string, cores: string, jobs: string): number {
  const command = ['-c', cores, process.execPath, BIN, 'segment', join(scratch, input), '--jobs', jobs];
  const once = () => costOf('taskset', [...command, '-o', join(scratch, `out-${runs++}`)]).wallSeconds;
  return percentile([once(), once(), once()], 0.5);
}

const minutes = all.reduce((sum, { annotation }) => sum + annotation.end, 0) / 60;
console.log(`${hardware()}; ${minutes.toFixed(0)} minutes, in ${all.length} short files or 4 long ones`);
publish(
  'workers',
  ['Seconds by the clock', 'One worker, held to one core', 'One worker', 'Two workers'],
  Object.entries({ short: `${all.length} short files`, long: '4 long files' }).map(([input, title]) => [
    title,
    ...[seconds(input, '0', '1'), seconds(input, '0,1', '1'), seconds(input, '0,1', '2')].map((time) =>
      time.toFixed(1),
    ),
  ]),
);
