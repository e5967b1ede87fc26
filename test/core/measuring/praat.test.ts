import { expect, it } from 'vitest';
import { sourceOf } from '../../../core/audio/signal.ts';
import { mean } from '../../../core/dsp/statistics.ts';
import { measure } from '../../../core/measuring/measure.ts';
import { tokensOf } from '../../../core/measuring/tokens.ts';
import { hasPraat, runPraat } from '../../support/praat.ts';
import { praatAnalyses } from '../../support/praat-agreement.ts';
import { hasShared, readSignal, speechSet } from '../../support/shared.ts';

const TOLERANCE = 0.02;

it.skipIf(!hasShared || !hasPraat)('has Praat’s spectral moments and mean values, within 2%', async () => {
  const ours = [];
  let script = '';
  for (const { audioPath, annotation } of speechSet('english', 'dev')) {
    const tokens = tokensOf(annotation, ['phones']).tokens.filter(({ kind, start, end }) => kind && end - start > 0.06);
    script += praatAnalyses(audioPath);
    for (const { start, end, moments, means } of measure(sourceOf(await readSignal(audioPath)), tokens)) {
      const ask = (object: string, query: string) =>
        `\nselectObject: ${object}\nvalue = ${query}\nappendInfoLine: value`;
      if (moments) {
        ours.push(...Object.entries(moments));
        script += `\nselectObject: sound\nExtract part: ${start}, ${end}, "Hanning", 1, "no"\nspectrum = To Spectrum: "yes"`;
        for (const name of ['centre of gravity', 'standard deviation', 'skewness', 'kurtosis'])
          script += ask('spectrum', `Get ${name}: 2`);
      } else {
        ours.push(...Object.entries(means));
        script += ask('pitch', `Get mean: ${start}, ${end}, "Hertz"`);
        for (const n of [1, 2, 3]) script += ask('formant', `Get mean: ${n}, ${start}, ${end}, "hertz"`);
        script += ask('intensity', `Get mean: ${start}, ${end}, "energy"`);
      }
    }
  }
  const theirs = runPraat(script).trim().split('\n').map(Number);
  // Skewness and kurtosis pass through zero, so they are allowed 2% of 1 at least.
  const agrees = ours.map(([, value], i) =>
    value === undefined
      ? Number.isNaN(theirs[i])
      : Math.abs(value - theirs[i]) <= TOLERANCE * Math.max(1, Math.abs(theirs[i])),
  );
  const byMeasure = Map.groupBy(agrees, (_, i) => ours[i][0]);
  expect(byMeasure.size).toBe(9);
  for (const [name, all] of byMeasure) {
    expect(all.length, name).toBeGreaterThan(80);
    // In a few vowels a weak pole comes and goes in other frames than Praat's, which moves the mean of a formant.
    expect(mean(all.map(Number)), name).toBeGreaterThanOrEqual(/^f[123]$/.test(name) ? 0.93 : 1);
  }
});
