import type { Signal, SignalSource } from '../../audio/signal.ts';
import { COEFFICIENTS, FRAMING, WINDOW_SAMPLES } from '../../features/alignment-setup.ts';
import { type Frames, withDeltas } from '../../features/frames.ts';
import { hfcc } from '../../features/hfcc.ts';
import { lfcc } from '../../features/lfcc.ts';
import { mwpAce } from '../../features/mwp-ace.ts';
import { plp } from '../../features/plp.ts';
import { sbc } from '../../features/sbc.ts';
import { slaneyMfcc } from '../../features/slaney-mfcc.ts';
import { wpf } from '../../features/wpf.ts';
import type { Parameterisation } from '../../neural/model-file.ts';

export const STEP_SECONDS: number = FRAMING.hopSeconds;
const STEP_SAMPLES = 80;
/** The rounding noise of 16-bit audio, added so that digital silence looks like a quiet room and not like an outlier. */
const DITHER = 2 ** -16;

const ANALYSES: Record<Parameterisation, (signal: Signal) => Frames> = {
  mfcc: slaneyMfcc,
  lfcc,
  hfcc,
  plp,
  wpf,
  sbc,
  'mwp-ace': mwpAce,
};

/**
 * Cepstra and deltas of frames `from` to `to` of a 16 kHz source; frame n covers the step from n × 5 ms. The mean is
 * removed, so that models carry over to another gain and microphone.
 */
export function observe(source: SignalSource, parameterisation: Parameterisation, from: number, to: number): Frames {
  const samples = source.read(
    from * STEP_SAMPLES - (WINDOW_SAMPLES - STEP_SAMPLES) / 2,
    (to - from - 1) * STEP_SAMPLES + WINDOW_SAMPLES,
  );
  for (let n = 0, noise = 1; n < samples.length; n++) {
    noise = (Math.imul(noise, 1664525) + 1013904223) | 0;
    if (!(samples[n] !== 0 && Number.isFinite(samples[n]))) samples[n] = (DITHER * noise) / 2 ** 30;
  }
  const frames = ANALYSES[parameterisation]({ samples, sampleRate: source.sampleRate });
  for (let i = 0; i < COEFFICIENTS; i++) {
    let mean = 0;
    for (let at = i; at < frames.values.length; at += COEFFICIENTS) mean += frames.values[at] / frames.count;
    for (let at = i; at < frames.values.length; at += COEFFICIENTS) frames.values[at] -= mean;
  }
  return withDeltas(frames);
}
