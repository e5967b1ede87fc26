import { median } from '../../core/dsp/statistics.ts';

export interface MeasuredVowel {
  speaker: string;
  label: string;
  f1: number;
  f2: number;
}

const LEAST_TOKENS = 10;
const FENCE_DEVIATIONS = 3;

/** Log F1 and F2, less the medians of the vowel and of the speaker (Tukey's median polish). */
function residuals(vowels: MeasuredVowel[]): number[][] {
  const values = vowels.map(({ f1, f2 }) => [Math.log(f1), Math.log(f2)]);
  for (const key of ['label', 'speaker', 'label', 'speaker'] as const) {
    for (const own of Map.groupBy(values, (_, i) => vowels[i][key]).values()) {
      const centre = [0, 1].map((n) => median(own.map((value) => value[n])));
      for (const value of own) for (const n of [0, 1]) value[n] -= centre[n];
    }
  }
  return values;
}

/**
 * Per vowel with ten tokens or more, how many have an F1 or F2 that is missing, or over three robust standard deviations
 * out. The deviations are those of `yardstick`, which has the same tokens.
 */
export function outliersPerVowel(vowels: MeasuredVowel[], yardstick = vowels): Map<string, number> {
  const [own, usual] = [residuals(vowels), residuals(yardstick)];
  const groups = [...Map.groupBy(vowels.keys(), (i) => vowels[i].label)].filter(
    ([, all]) => all.length >= LEAST_TOKENS,
  );
  return new Map(
    groups.map(([label, all]) => {
      const fences = [0, 1].map((n) => FENCE_DEVIATIONS * 1.4826 * median(all.map((i) => Math.abs(usual[i][n]))));
      return [label, all.filter((i) => !fences.every((fence, n) => Math.abs(own[i][n]) <= fence)).length];
    }),
  );
}
