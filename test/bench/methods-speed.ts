// Times real time on one core for every method, on a short and a long recording: node test/bench/methods-speed.ts [METHOD...]

import { resample } from '../../core/audio/resample.ts';
import { SIGNAL_METHODS } from '../../core/segmenters/signal-methods.ts';
import { joinedSpeech } from '../support/shared.ts';
import { segmentSignal } from '../support/trials.ts';
import { cpuSecondsOf, hardware } from './cost.ts';
import { publish, type Row } from './page.ts';

const [SHORT_SECONDS, LONG_SECONDS] = [30, 240];
const LEAST_SPEED = 20;
const wanted = process.argv.slice(2);
// At a rate that every method must resample from, as for most recordings.
const long = await resample(await joinedSpeech(LONG_SECONDS), 44100);
const firstSeconds = (seconds: number) => ({ ...long, samples: long.samples.subarray(0, seconds * long.sampleRate) });

console.log(hardware());
const rows: Row[] = [];
for (const method of SIGNAL_METHODS.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  const speeds = [];
  for (const [seconds, options] of [
    [SHORT_SECONDS, {}],
    [LONG_SECONDS, {}],
    [SHORT_SECONDS, method.paper],
  ] as const) {
    // The first seconds pay for compiling, which a long job does not feel.
    await segmentSignal(method, firstSeconds(5), options);
    speeds.push(seconds / (await cpuSecondsOf(() => segmentSignal(method, firstSeconds(seconds), options))));
  }
  rows.push([`\`${method.name}\``, ...speeds.map((speed) => speed.toFixed(0))]);
  if (Math.min(...speeds) < LEAST_SPEED) process.exitCode = 1;
}
publish(
  'method speeds',
  ['Times real time', `${SHORT_SECONDS} s`, `${LONG_SECONDS} s`, `Paper preset, ${SHORT_SECONDS} s`],
  rows,
);
