import { type Signal, toSamples } from '../audio/signal.ts';
import { arFrame, itakuraSaito } from '../dsp/distortion.ts';
import { gaussian, seededRandom } from '../dsp/random.ts';
import { movingMean } from '../dsp/smoothing.ts';
import { maximum, mean } from '../dsp/statistics.ts';
import { hamming } from '../dsp/windows.ts';
import { defineMethod, type OptionsOf } from './define.ts';
import { type Change, type Detection, withWeaker } from './detection.ts';
import { preEmphasised } from './front-end.ts';
import { type DivergenceTest, movingModel, nextChange } from './hinkley.ts';
import {
  choiceOption,
  noiseFloorOption,
  numberOption,
  orderOption,
  powerShare,
  preEmphasisOption,
  rateOption,
  windowOption,
} from './options.ts';

const OPTIONS = {
  threshold: numberOption(18, [1, 1000], 'Threshold', 'λ: how far the cumulative sum must fall in voiced speech.'),
  bias: numberOption(0.8, [0, 5], 'Bias', 'δ: what the sum gains per sample in voiced speech.'),
  unvoicedThreshold: numberOption(12.5, [1, 1000], 'Unvoiced threshold', 'λ in unvoiced speech.'),
  unvoicedBias: numberOption(0.8, [0, 5], 'Unvoiced bias', 'δ in unvoiced speech.'),
  voicedDb: numberOption(15, [0, 60], 'Voicing range (dB)', 'Speech this close to the loudest counts as voiced.'),
  unlikeness: numberOption(
    5.6,
    [0, 100],
    'Least unlikeness',
    'Neighbouring segments with a lower Itakura-Saito distortion are joined. 0 joins none.',
  ),
  windowMs: windowOption(20),
  taper: choiceOption(['rectangular', 'hamming'], 'Window shape', 'Of the moving model.'),
  order: orderOption(12),
  preEmphasis: preEmphasisOption(0.97),
  noiseFloorDb: noiseFloorOption(33),
  sampleRate: rateOption(12000),
};

const PAPER = {
  threshold: 30,
  bias: 0.4,
  unvoicedThreshold: 60,
  unvoicedBias: 1,
  windowMs: 20,
  order: 16,
  sampleRate: 8000,
};
/** The paper's Hamming window belongs to its third method. It names none for this test, which one would blunt. */
const GAPS = { voicedDb: 25, unlikeness: 0, taper: 'rectangular', preEmphasis: 0, noiseFloorDb: 90 } as const;

const REFIT_SECONDS = 0.001;
const CURVE_STEP_SECONDS = 0.005;
const WEAK_SPACING_SECONDS = 0.015;
/** The backward pass looks no further, which keeps the time linear in the length. */
const BACKWARD_SECONDS = 1;
/** How much of each segment is compared with its neighbour. */
const COMPARED_SECONDS = 0.1;

type Options = OptionsOf<typeof OPTIONS>;

/** The test in one direction, given which samples are voiced (1) and which are not (0). */
function testOn(samples: Float32Array, voicing: Float32Array, sampleRate: number, options: Options): DivergenceTest {
  const { order } = options;
  const length = toSamples(options.windowMs / 1000, sampleRate);
  const taper = options.taper === 'hamming' ? hamming(length) : new Float32Array(length).fill(1);
  const rules = [
    { bias: options.unvoicedBias, threshold: options.unvoicedThreshold },
    { bias: options.bias, threshold: options.threshold },
  ];
  const moving = movingModel(samples, taper, order, toSamples(REFIT_SECONDS, sampleRate));
  return { samples, order, length, moving, ruleAt: (sample) => rules[voicing[sample]] };
}

/** The earliest change that the test finds when it runs from `end` back towards `start`. */
function backwardChange(backward: DivergenceTest, start: number, end: number): ReturnType<typeof nextChange> {
  const total = backward.samples.length;
  let earliest: ReturnType<typeof nextChange>;
  for (let from = total - end; ; ) {
    const found = nextChange(backward, from, total - start);
    if (!found || total - found.sample < start + backward.length) return earliest;
    earliest = { sample: total - found.sample, ratio: found.ratio };
    from = found.sample;
  }
}

/**
 * Scores each change by how unlike the segments on its two sides are. The paper has no such step, and finds that the
 * test cuts gradual transitions and noise into pieces; a change that scores under 1 leaves its two segments joined.
 */
function byUnlikeness(changes: Change[], { samples, sampleRate }: Signal, { order, unlikeness }: Options): Change[] {
  const edges = [...changes.map(({ time }) => toSamples(time, sampleRate)), samples.length];
  const reach = toSamples(COMPARED_SECONDS, sampleRate);
  let start = 0;
  return changes.map(({ time }, i) => {
    const at = edges[i];
    const [before, after] = [
      [Math.max(start, at - reach), at],
      [at, Math.min(edges[i + 1], at + reach)],
    ].map(([from, to]) => arFrame(samples, from, hamming(to - from), order));
    const ratio = Math.log1p(itakuraSaito(before, after) + itakuraSaito(after, before)) / Math.log1p(unlikeness);
    if (ratio >= 1) start = at;
    return { time, ratio };
  });
}

/** The divergence test (Cho, Hong and Kim, section II-A), and backward too over long voiced segments (II-B). */
function detect({ samples: plain, sampleRate }: Signal, options: Options & { longestMs?: number }): Detection {
  // Added noise hides changes among the faintest parts of the spectrum, which the test would otherwise weigh fully.
  const random = seededRandom(1);
  const noise = Math.sqrt(powerShare(options.noiseFloorDb));
  const samples = preEmphasised(plain, options.preEmphasis).map((x) => x + noise * gaussian(random));
  const powers = movingMean(
    plain.map((x) => x * x),
    toSamples(options.windowMs / 2000, sampleRate),
  );
  const leastVoiced = powerShare(options.voicedDb) * maximum(powers);
  const voicing = powers.map((power) => Number(power > leastVoiced));

  const curveStep = toSamples(CURVE_STEP_SECONDS, sampleRate);
  const values = new Float32Array(Math.ceil(samples.length / curveStep));
  const falls = new Float32Array(samples.length + 1);
  const forward = testOn(samples, voicing, sampleRate, options);
  forward.onFall = (sample, ratio, top): void => {
    const index = Math.floor(sample / curveStep);
    values[index] = Math.max(values[index], ratio);
    falls[top] = Math.max(falls[top], ratio);
  };
  const longest = toSamples((options.longestMs ?? Infinity) / 1000, sampleRate);
  let backward: DivergenceTest | undefined;

  const changes: Change[] = [];
  for (let start = 0; ; ) {
    let found = nextChange(forward, start, samples.length);
    if (!found) break;
    if (found.sample - start > longest && mean(voicing.subarray(start, found.sample)) > 0.5) {
      backward ??= testOn(samples.toReversed(), voicing.toReversed(), sampleRate, options);
      found =
        backwardChange(backward, Math.max(start, found.sample - BACKWARD_SECONDS * sampleRate), found.sample) ?? found;
    }
    changes.push({ time: found.sample / sampleRate, ratio: 1 + Math.log(found.ratio) });
    start = found.sample;
  }
  const scored = options.unlikeness > 0 ? byUnlikeness(changes, { samples, sampleRate }, options) : changes;
  const weak = scored.filter(({ ratio }) => ratio < 1);
  falls.forEach((ratio, sample) => {
    if (ratio > 0.2) weak.push({ time: sample / sampleRate, ratio });
  });
  const curve = { start: curveStep / 2 / sampleRate, step: curveStep / sampleRate, values: values.map(Math.log1p) };
  return {
    curve,
    changes: withWeaker(
      scored.filter(({ ratio }) => ratio >= 1),
      weak,
      WEAK_SPACING_SECONDS,
    ),
  };
}

export const divergence = defineMethod({
  name: 'divergence',
  title: 'Divergence test',
  description: "A growing and a moving autoregressive model part ways, by Hinkley's rule (Basseville and Benveniste).",
  options: OPTIONS,
  common: { backgroundDb: 9, shiftMs: 0 },
  paper: PAPER,
  gaps: GAPS,
  detect,
});

export const forwardBackward = defineMethod({
  name: 'forward-backward',
  title: 'Forward-backward divergence',
  description: 'The divergence test, run again backwards over long voiced segments (André-Obrecht).',
  options: {
    ...OPTIONS,
    longestMs: numberOption(100, [20, 1000], 'Long segment (ms)', 'A longer voiced segment is also tested backwards.'),
  },
  common: { backgroundDb: 9, shiftMs: 0 },
  paper: PAPER,
  gaps: { ...GAPS, longestMs: 100 },
  detect,
});
