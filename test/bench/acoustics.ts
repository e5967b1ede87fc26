// Pitch, formants and the spectrogram beside Praat: agreement and CPU time.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formants } from '../../core/acoustics/formants.ts';
import { intensity } from '../../core/acoustics/intensity.ts';
import { pitch } from '../../core/acoustics/pitch.ts';
import { spectrogram } from '../../core/acoustics/spectrogram.ts';
import { resample } from '../../core/audio/resample.ts';
import { encodeWav } from '../../core/audio/wav-writer.ts';
import { percent } from '../../core/percent.ts';
import { praatString } from '../support/praat.ts';
import { agreementWithPraat } from '../support/praat-agreement.ts';
import { joinedSpeech, speechSet } from '../support/shared.ts';
import { costOf, cpuSecondsOf, hardware } from './cost.ts';
import { publish } from './page.ts';

const SECONDS = 120;
const ANALYSES = [
  ['Pitch', pitch, 'To Pitch: 0, 75, 600'],
  ['Formants', formants, 'To Formant (burg): 0, 5, 5500, 0.025, 50'],
  ['Intensity', intensity, 'To Intensity: 75, 0, "yes"'],
] as const;

console.log(hardware());
const folder = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
const [audioPath, scriptPath] = [join(folder, 'speech.wav'), join(folder, 'script.praat')];
function praatSeconds(command: string) {
  writeFileSync(scriptPath, `Read from file: ${praatString(audioPath)}\n${command}\n`);
  return costOf('praat', ['--no-pref-files', '--run', scriptPath]).cpuSeconds;
}
const costs = new Map<string, string[]>();
const note = (name: string, ...cells: string[]) => costs.set(name, [...(costs.get(name) ?? []), ...cells]);
for (const sampleRate of [16000, 44100]) {
  const signal = await resample(await joinedSpeech(SECONDS), sampleRate);
  writeFileSync(audioPath, encodeWav(signal));
  const reading = praatSeconds('');
  for (const [name, analyse, command] of ANALYSES) {
    const [ours, theirs] = [await cpuSecondsOf(() => analyse(signal)), praatSeconds(command) - reading];
    note(name, ...[ours, theirs].map((seconds) => ((1000 * seconds) / SECONDS).toFixed(1)));
  }
  const view = { start: 1, step: 0.002, columns: 1500, rows: 300, maxHz: 5000, preEmphasisDbPerOctave: 6 };
  for (const windowSeconds of [0.005, 0.03]) {
    const times = Array.from({ length: 9 }, () => {
      const began = performance.now();
      spectrogram(signal, { ...view, windowSeconds });
      return performance.now() - began;
    });
    const median = times.sort((a, b) => a - b)[4].toFixed(1);
    note(`A spectrogram of 1,500 columns, with a window of ${1000 * windowSeconds} ms`, median, '');
  }
}
rmSync(folder, { recursive: true });
publish(
  'analyses',
  ['CPU ms', 'At 16 kHz', 'Praat', 'At 44.1 kHz', 'Praat'],
  [...costs].map(([name, cells]) => [name, ...cells]),
);

const { vowels, ...shares } = await agreementWithPraat(speechSet('english', 'dev'));
publish(
  'agreement',
  ['Vowels', 'f0 within 2%', 'F1 within 5%', 'F2 within 5%', 'F3 within 5%', 'Intensity within 0.1 dB'],
  [[vowels, ...Object.values(shares).map(percent)]],
);
