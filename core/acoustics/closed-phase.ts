// At a high pitch, linear prediction is drawn to the nearest harmonic. Predicting only the stretch after each glottal
// closure, where the vocal tract rings freely, is not. That is weighted linear prediction.
import { type SignalSource, toSamples } from '../audio/signal.ts';
import { autocorrelation, levinson, weightedPredictor } from '../dsp/lpc.ts';
import { RootFinder } from '../dsp/roots.ts';
import { sincResampled } from '../dsp/sinc.ts';
import { maximum, median } from '../dsp/statistics.ts';
import { type Track, valueAt } from '../dsp/track.ts';
import { hamming } from '../dsp/windows.ts';
import { emphasisOf, type FormantAnalysis, predictorOrder, resonancesOf } from './formants.ts';

const WINDOW_SECONDS = 0.03;
/** Sound beyond the first and the last window, in which closures are sought too. */
const MARGIN_SECONDS = 0.03;
const RESIDUAL_BLOCK_SECONDS = 0.015;
const PRE_EMPHASIS_FROM_HZ = 50;
/** For what the glottal source adds to the spectrum. */
const SPARE_POLES = 2;
/** A closure is the strongest excitation within this share of a period. */
const CLOSURE_REACH = 0.7;
/** The stretch that counts begins this long after a closure, and fades out at this share of the period. */
const CLOSED = { afterSeconds: 0.0003, share: 0.65 };
const OPEN_WEIGHT = 0.001;
/** A resonance further from a formant than this share of the pitch is not the same one. */
const GREATEST_PULL = 0.5;
const WIDEST_BANDWIDTH_HZ = 700;

/** The power of what linear prediction leaves unexplained, per sample. */
function excitationOf(samples: Float32Array, order: number, rate: number): Float32Array {
  const block = toSamples(RESIDUAL_BLOCK_SECONDS, rate);
  const taper = hamming(2 * block);
  const power = new Float32Array(samples.length);
  for (let first = order; first < samples.length; first += block) {
    const frame = taper.map((weight, n) => weight * (samples[first - (block >> 1) + n] ?? 0));
    const { filter } = levinson(autocorrelation(frame, order));
    for (let n = first; n < Math.min(samples.length, first + block); n++) {
      let error = 0;
      for (let k = 0; k <= order; k++) error += filter[k] * samples[n - k];
      power[n] = error * error;
    }
  }
  return power;
}

function closedPhaseWeights(excitation: Float32Array, periodAt: (n: number) => number, rate: number): Float32Array {
  const weights = new Float32Array(excitation.length).fill(OPEN_WEIGHT);
  for (let closure = 0; closure < excitation.length; closure++) {
    const own = excitation[closure];
    if (excitation[closure - 1] > own || excitation[closure + 1] > own) continue;
    const period = periodAt(closure);
    const reach = Math.floor(CLOSURE_REACH * period);
    if (maximum(excitation.subarray(Math.max(0, closure - reach), closure + reach + 1)) > own) continue;
    const [from, to] = [closure + Math.max(1, CLOSED.afterSeconds * rate), closure + CLOSED.share * period];
    for (let n = Math.ceil(from); n < Math.min(weights.length, to); n++) weights[n] += (to - n) / (to - from);
  }
  return weights;
}

/** An analysis's tracks, with each formant moved to the resonance that the closed phases show. Where there is no pitch it stays. */
export function fromClosedPhases(
  source: SignalSource,
  analysis: Omit<FormantAnalysis, 'bandwidths'>,
  f0: Track,
  count: number,
): Track[] {
  const [{ start, step, values }] = analysis.frequencies;
  const pitchesHz = values.map((_, frame) => valueAt(f0, start + frame * step));
  const usualHz = median(pitchesHz);
  if (Number.isNaN(usualHz)) return analysis.frequencies;
  const { ceilingHz, order: plainOrder } = predictorOrder(analysis.ceilingHz, count, source.sampleRate);
  const [rate, order] = [2 * ceilingHz, plainOrder + SPARE_POLES];
  const lead = WINDOW_SECONDS / 2 + MARGIN_SECONDS;
  const samples = sincResampled(source, { start: start - lead, end: start + values.length * step + lead }, rate);
  const emphasis = emphasisOf(PRE_EMPHASIS_FROM_HZ, rate);
  for (let n = samples.length - 1; n > 0; n--) samples[n] -= emphasis * samples[n - 1];
  const periodAt = (n: number): number => rate / (pitchesHz[Math.round((n / rate - lead) / step)] || usualHz);
  const weights = closedPhaseWeights(excitationOf(samples, order, rate), periodAt, rate);
  const taper = hamming(toSamples(WINDOW_SECONDS, rate));
  const poles = new RootFinder(order);
  const frequencies = analysis.frequencies.map((track) => ({ ...track, values: track.values.slice() }));
  for (const [frame, pitchHz] of pitchesHz.entries()) {
    if (Number.isNaN(pitchHz)) continue;
    const first = toSamples(MARGIN_SECONDS + frame * step, rate);
    const tapered = taper.map((weight, n) => weight * weights[first + n]);
    const filter = weightedPredictor(samples.subarray(first - order, first + taper.length), tapered);
    const found = filter ? resonancesOf(filter, poles, ceilingHz) : [];
    const free = new Set(found.filter(({ bandwidthHz }) => bandwidthHz < WIDEST_BANDWIDTH_HZ).map(({ hz }) => hz));
    for (const track of frequencies) {
      const distance = (hz: number): number => Math.abs(hz - track.values[frame]);
      const [nearest] = [...free].sort((a, b) => distance(a) - distance(b));
      if (!(distance(nearest) < GREATEST_PULL * pitchHz)) continue;
      track.values[frame] = nearest;
      free.delete(nearest);
    }
  }
  return frequencies;
}
