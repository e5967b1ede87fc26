// `juncture measure` with every option on, beside a Praat script that takes the same measurements.
// `node test/bench/measuring.ts [MINUTES [PRAAT'S MINUTES]]`

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { throughout } from '../../core/annotation/annotation.ts';
import { ceilingsNear } from '../../core/measuring/candidates.ts';
import { spoken, tierOf } from '../support/alignment.ts';
import { praatString } from '../support/praat.ts';
import { joinedSpeech, readSignal, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { juncture, scratch } from './command.ts';
import { type Cost, costOf, hardware } from './cost.ts';
import { publish } from './page.ts';

const [minutes = 60, praatMinutes = 2] = process.argv.slice(2).map(Number);

/** The English training sentences end to end, with their labellers' words and phones. */
async function recording(seconds: number): Promise<string> {
  const utterances = speechSet('english', 'train');
  const lengths = [];
  for (const { audioPath } of utterances) lengths.push((await readSignal(audioPath)).samples.length / 16000);
  const labelled = (name: string) => {
    const items = [];
    for (let at = 0, i = 0; at < seconds; at += lengths[i++ % lengths.length])
      for (const { start, end, text } of spoken(tierOf(utterances[i % lengths.length], name)))
        if (at + end < seconds)
          items.push({ start: Math.max(at + start, items.at(-1)?.end ?? 0), end: at + end, text });
    return throughout(name, items, seconds).items;
  };
  const tiers = { words: labelled('words'), phones: labelled('phones') };
  return writeRecording(join(scratch, String(seconds)), 'speech', { signal: await joinedSpeech(seconds), tiers });
}

/** It does less than Juncture: no closed phases, voice onset times, flags or context, and no search for the speaker's settings. */
const praatScript = (path: string) => `
  sound = Read from file: ${praatString(path)}
  grid = Read from file: ${praatString(path.replace(/wav$/, 'TextGrid'))}
  selectObject: sound
  pitch = To Pitch: 0, 75, 600
  plusObject: sound
  pulses = To PointProcess (cc)
  selectObject: sound
  level = To Intensity: 75, 0, "yes"
  selectObject: sound
  formants = To Formant (burg): 0, 5, 5500, 0.025, 50
  selectObject: sound
  harmonicity = To Harmonicity (cc): 0.01, 75, 0.1, 1
  ceilings# = {${ceilingsNear(5500).join(', ')}}
  for tier to 2
    selectObject: grid
    intervals = Get number of intervals: tier
    for i to intervals
      selectObject: grid
      label$ = Get label of interval: tier, i
      if label$ <> ""
        start = Get start time of interval: tier, i
        stop = Get end time of interval: tier, i
        selectObject: sound
        part = Extract part: start - 0.05, stop + 0.05, "rectangular", 1, "yes"
        if tier = 2 and index_regex (label$, "^[aeiouæɑɔəɚɛɝɨɪʉʊʌ]")
          for k to size (ceilings#)
            selectObject: part
            To Formant (burg): 0, 5, ceilings# [k], 0.025, 50
            roughness = Get standard deviation: 2, start, stop, "hertz"
            Remove
          endfor
        endif
        for frame to max (1, round ((stop - start) / 0.01))
          time = start + (frame - 0.5) * 0.01
          selectObject: formants
          f1 = Get value at time: 1, time, "hertz", "linear"
          f2 = Get value at time: 2, time, "hertz", "linear"
          f3 = Get value at time: 3, time, "hertz", "linear"
          selectObject: level
          db = Get value at time: time, "cubic"
          selectObject: pitch
          f0 = Get value at time: time, "Hertz", "linear"
          appendInfoLine: label$, ",", time, ",", f0, ",", f1, ",", f2, ",", f3, ",", db
        endfor
        f0 = Get mean: start, stop, "Hertz"
        if f0 <> undefined
          selectObject: part
          spectrum = To Spectrum: "yes"
          ltas = To Ltas (1-to-1)
          h1 = Get maximum: 0.85 * f0, 1.15 * f0, "none"
          h2 = Get maximum: 1.85 * f0, 2.15 * f0, "none"
          selectObject: part
          cepstrogram = To PowerCepstrogram: 60, 0.002, 5000, 50
          cpps = Get CPPS: "no", 0.01, 0.001, 60, 330, 0.05, "Parabolic", 0.001, 0, "Straight", "Robust"
          removeObject: spectrum, ltas, cepstrogram
          selectObject: harmonicity
          hnr = Get mean: start, stop
          selectObject: pulses
          jitter = Get jitter (local): start, stop, 0.0001, 0.02, 1.3
          plusObject: part
          shimmer = Get shimmer (local): start, stop, 0.0001, 0.02, 1.3, 1.6
          appendInfoLine: label$, ",", h1 - h2, ",", cpps, ",", hnr, ",", jitter, ",", shimmer
        endif
        removeObject: part
      endif
    endfor
  endfor`;

console.log(hardware());
const options = [
  '--formant-ceiling',
  'auto',
  '--points',
  '20,50,80',
  '--tracks',
  '--context',
  '--voice',
  '--jobs',
  '1',
];
function report(system: string, length: number, { cpuSeconds, peakMegabytes }: Cost): void {
  const row = [
    system,
    length,
    ...[cpuSeconds, cpuSeconds / length].map((each) => each.toFixed(1)),
    peakMegabytes.toFixed(0),
  ];
  publish('measuring', ['System', 'Minutes of speech', 'CPU s', 'For each minute', 'Peak MB'], [row]);
}

report('Juncture', minutes, juncture('measure', await recording(60 * minutes), ...options));
if (praatMinutes > 0) {
  const script = join(scratch, 'measure.praat');
  writeFileSync(script, praatScript(await recording(60 * praatMinutes)));
  report('Praat', praatMinutes, costOf('praat', ['--no-pref-files', '--utf8', '--run', script]));
}
