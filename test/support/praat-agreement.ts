import { sourceOf } from '../../core/audio/signal.ts';
import { measure } from '../../core/measuring/measure.ts';
import { tokensOf } from '../../core/measuring/tokens.ts';
import { broadClassOf } from '../../core/phones/classes.ts';
import { praatString, runPraat } from './praat.ts';
import { readSignal, type Utterance } from './shared.ts';

/** Script that makes the objects `sound`, `pitch`, `formant` and `intensity`, with Praat's standard settings. */
export const praatAnalyses = (audioPath: string): string => `
  sound = Read from file: ${praatString(audioPath)}
  pitch = To Pitch: 0, 75, 600
  selectObject: sound
  formant = To Formant (burg): 0, 5, 5500, 0.025, 50
  selectObject: sound
  intensity = To Intensity: 75, 0, "yes"`;

/** The share of the vowels over 60 ms whose midpoint values are near Praat's. Undefined in both counts as agreement. */
export async function agreementWithPraat(utterances: Utterance[]) {
  const vowels = [];
  let script = '';
  for (const { audioPath, annotation } of utterances) {
    const rows = measure(sourceOf(await readSignal(audioPath)), tokensOf(annotation, ['phones']).tokens);
    script += praatAnalyses(audioPath);
    for (const row of rows.filter(({ label, start, end }) => end - start > 0.06 && broadClassOf(label) === 'vowel')) {
      vowels.push(row);
      const time = (row.start + row.end) / 2;
      script += `
        selectObject: pitch
        f0 = Get value at time: ${time}, "Hertz", "linear"
        selectObject: formant
        ${[1, 2, 3].map((n) => `f${n} = Get value at time: ${n}, ${time}, "hertz", "linear"`).join('\n')}
        selectObject: intensity
        db = Get value at time: ${time}, "linear"
        appendInfoLine: f0, " ", f1, " ", f2, " ", f3, " ", db`;
    }
  }
  const praat = runPraat(script)
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  const share = (key: 'f0' | 'f1' | 'f2' | 'f3' | 'intensity', column: number, allowed: (value: number) => number) =>
    vowels.filter(({ [key]: ours }, i) => {
      const theirs = praat[i][column];
      return ours === undefined ? Number.isNaN(theirs) : Math.abs(ours - theirs) <= allowed(theirs);
    }).length / vowels.length;
  return {
    vowels: vowels.length,
    f0: share('f0', 0, (hz) => 0.02 * hz),
    f1: share('f1', 1, (hz) => 0.05 * hz),
    f2: share('f2', 2, (hz) => 0.05 * hz),
    f3: share('f3', 3, (hz) => 0.05 * hz),
    intensity: share('intensity', 4, () => 0.1),
  };
}
