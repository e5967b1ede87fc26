// Vowels with known formants, by the source-filter model. The values are Peterson and Barney's (1952) means.
import type { Interval } from '../../core/annotation/annotation.ts';
import { seededRandom } from '../../core/dsp/random.ts';

const LABELS = ['i', 'ɪ', 'ɛ', 'æ', 'ɑ', 'ɔ', 'ʊ', 'u', 'ʌ', 'ɝ'];
export const VOICES = {
  man: {
    f0: 130,
    spacingHz: 1000,
    f1: [270, 390, 530, 660, 730, 570, 440, 300, 640, 490],
    f2: [2290, 1990, 1840, 1720, 1090, 840, 1020, 870, 1190, 1350],
    f3: [3010, 2550, 2480, 2410, 2440, 2410, 2240, 2240, 2390, 1690],
  },
  woman: {
    f0: 220,
    spacingHz: 1170,
    f1: [310, 430, 610, 860, 850, 590, 470, 370, 760, 500],
    f2: [2790, 2480, 2330, 2050, 1220, 920, 1160, 950, 1400, 1640],
    f3: [3310, 3070, 2990, 2850, 2810, 2710, 2680, 2670, 2780, 1960],
  },
  child: {
    f0: 265,
    spacingHz: 1350,
    f1: [370, 530, 690, 1010, 1030, 680, 560, 430, 850, 560],
    f2: [3200, 2730, 2610, 2320, 1370, 1060, 1410, 1170, 1590, 1820],
    f3: [3730, 3600, 3570, 3320, 3170, 3180, 3310, 3260, 3360, 2160],
  },
};

/** The slope of Rosenberg's (1971) glottal pulse, at a phase from 0 to 1. */
function glottalSlope(phase: number): number {
  const [opening, closing] = [0.4, 0.16];
  if (phase < opening) return Math.sin((Math.PI * phase) / opening) / opening;
  return phase < opening + closing ? -Math.sin((Math.PI * (phase - opening)) / (2 * closing)) / closing : 0;
}

/** Each vowel `rounds` times, with a pause between. Pitch and formants differ from token to token, and glide within one. */
export function syntheticVowels(voice: keyof typeof VOICES, rounds: number, seed: number, sampleRate = 22050) {
  const { f0, spacingHz, f1, f2, f3 } = VOICES[voice];
  const random = seededRandom(seed);
  const spread = (share: number) => 1 + share * (2 * random() - 1);
  const [seconds, pauseSeconds, oversampling] = [0.2, 0.1, 8];
  const samples = Float32Array.from(
    { length: Math.ceil((rounds * LABELS.length * (seconds + pauseSeconds) + pauseSeconds) * sampleRate) },
    () => 2e-4 * (2 * random() - 1),
  );
  const vowels: (Interval & { formantsHz: number[] })[] = [];
  for (let token = 0; token < rounds * LABELS.length; token++) {
    const kind = token % LABELS.length;
    const start = pauseSeconds + token * (seconds + pauseSeconds);
    const higher = [3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5].map((n) => n * spacingHz).filter((hz) => hz < 0.47 * sampleRate);
    const formantsHz = [f1[kind], f2[kind], f3[kind], ...higher].map((hz) => hz * spread(0.04));
    const glides = formantsHz.map(() => spread(0.06) - 1);
    const [pitchHz, fall] = [f0 * spread(0.12), 0.05 + 0.15 * random()];
    const past = formantsHz.map(() => [0, 0]);
    let phase = 0;
    const sound = Float32Array.from({ length: Math.round(seconds * sampleRate) }, (_, n) => {
      const through = n / sampleRate / seconds - 0.5;
      let value = 0;
      for (let i = 0; i < oversampling; i++) {
        phase = (phase + (pitchHz * (1 - fall * through)) / sampleRate / oversampling) % 1;
        value += glottalSlope(phase);
      }
      for (const [i, hz] of formantsHz.entries()) {
        const radius = Math.exp((-Math.PI * (50 + hz / 25)) / sampleRate);
        const pull = 2 * radius * Math.cos((2 * Math.PI * hz * (1 + glides[i] * through)) / sampleRate);
        value = (1 - pull + radius ** 2) * value + pull * past[i][0] - radius ** 2 * past[i][1];
        past[i] = [value, past[i][0]];
      }
      return value * Math.min(1, 12 * (0.5 - Math.abs(through)));
    });
    const peak = sound.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    for (const [n, value] of sound.entries()) samples[Math.round(start * sampleRate) + n] += (0.5 * value) / peak;
    vowels.push({ start, end: start + seconds, text: LABELS[kind], formantsHz });
  }
  return { signal: { samples, sampleRate }, vowels };
}
