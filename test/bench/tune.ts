// Coordinate search for a method's defaults, on the training speech only.
// node test/bench/tune.ts METHOD OPTION[=START]... [--every N]

import { parseArgs } from 'node:util';
import { percent } from '../../core/percent.ts';
import type { MethodOptions } from '../../core/segmenters/method.ts';
import { SIGNAL_METHODS } from '../../core/segmenters/signal-methods.ts';
import { type SpeechSet, speechSet } from '../support/shared.ts';
import { scoresOf, segmentTrials, trialsOf } from '../support/trials.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { every: { type: 'string', default: '1' } },
});
const [name, ...wanted] = positionals;
const [method] = SIGNAL_METHODS.filter((one) => one.name === name);
if (!method) throw new Error(`Name one of ${SIGNAL_METHODS.map((one) => one.name).join(', ')}.`);

/** Each set with its weight in the score, and the share of its files that is used. */
const SETS: [SpeechSet, weight: number, every: number][] = [
  ['english', 0.8, 1],
  ['german', 0.1, 19],
  ['wordlists', 0.1, 23],
];
/** Smaller gains are noise. */
const LEAST_GAIN = 0.0015;
const THRESHOLDS = ['threshold', 'penalty', 'unvoicedThreshold'];
/** These decide in sequence, so their best threshold cannot be read off one run. */
const sweeps = !['schur', 'divergence', 'forward-backward', 'jump', 'jump-cmd', 'cmd', 'three-ar'].includes(name);

const sets = await Promise.all(
  SETS.map(([set, , every]) =>
    trialsOf(speechSet(set, 'train').filter((_, i) => i % (every * Number(values.every)) === 0)),
  ),
);
const rounded = (value: number) => Number(value.toPrecision(3));

async function tryOut(options: MethodOptions) {
  const found = await Promise.all(sets.map((trials) => segmentTrials(method, trials, options)));
  const scales = sweeps ? Array.from({ length: 21 }, (_, i) => 2 ** ((i - 10) / 5)) : [1];
  const results = scales.map((scale) => {
    const scores = sets.map((trials, i) => scoresOf(trials, found[i], scale / (1 + scale)));
    const scaled = THRESHOLDS.filter((key) => key in options).map((key) => [
      key,
      rounded(scale * Number(options[key])),
    ]);
    const score = scores.reduce((sum, { f1 }, i) => sum + SETS[i][1] * f1, 0);
    return { options: { ...options, ...Object.fromEntries(scaled) }, score, scores };
  });
  return results.reduce((best, one) => (one.score > best.score ? one : best));
}

function moved(key: string, value: unknown, direction: number): unknown {
  if (typeof value !== 'number') return direction > 0 && typeof value === 'boolean' ? !value : undefined;
  if (key === 'shiftMs') return value + 2 * direction;
  if (key.endsWith('Db')) return value + (key === 'backgroundDb' ? 3 : 7) * direction;
  if (name === 'schur' && ['threshold', 'slowThreshold'].includes(key))
    return rounded(2 - (2 - value) * 1.4 ** direction);
  if (/Ms$|Frames$|Transitions$|order|bands|coefficients|components|bins|scales/.test(key))
    return value + direction * Math.max(1, Math.round(value * 0.25));
  return rounded(value * (THRESHOLDS.includes(key) ? 1.2 : 1.7) ** direction);
}

const starts = wanted.map((text) => text.split('=')).filter(([, start]) => start !== undefined);
const parsed = starts.map(([key, start]) => [key, /^[\d-]|^(true|false)$/.test(start) ? JSON.parse(start) : start]);
const defaults = method.options.parse({});
let best = await tryOut({ ...defaults, ...Object.fromEntries(parsed) });
const first = best.score;
for (const key of wanted.map((text) => text.split('=')[0]))
  for (const direction of [1, -1]) {
    const before = best;
    for (;;) {
      const options = { ...best.options, [key]: moved(key, best.options[key], direction) };
      if (options[key] === undefined || !method.options.safeParse(options).success) break;
      const tried = await tryOut(options);
      if (tried.score < best.score + LEAST_GAIN) break;
      best = tried;
    }
    if (best !== before) break;
  }
const changed = Object.entries(best.options).filter(([key, value]) => value !== defaults[key]);
console.log(
  `${name}: ${percent(first)} to ${percent(best.score)};`,
  best.scores.map(({ f1, precision }, i) => `${SETS[i][0]} F1 ${percent(f1)} P ${percent(precision)}`).join(', '),
  Object.fromEntries(changed),
);
