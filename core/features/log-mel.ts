import { type Signal, toSamples } from '../audio/signal.ts';
import { fftSize, RealFft } from '../dsp/fft.ts';
import { applyBank, type Filter, melEdges, triangularBank } from '../dsp/filter-bank.ts';
import { hamming } from '../dsp/windows.ts';
import { analyseFrames, type Frames, type Framing } from './frames.ts';

export interface LogMelOptions extends Framing {
  bands: number;
  lowHz?: number;
  /** Half the sampling rate when absent. */
  highHz?: number;
  /** Added to each band's power before the logarithm. */
  floor?: number;
}

/** Far below the rounding noise of 16-bit audio; it keeps digital silence finite. */
export const POWER_FLOOR = 1e-12;

/** The power in each filter of a bank, per Hamming-windowed frame. `design` gets the spacing of the bins. */
export function bandPowers(signal: Signal, framing: Framing, design: (binHz: number) => Filter[]): Frames {
  const fft = RealFft.of(fftSize(toSamples(framing.windowSeconds, signal.sampleRate)));
  const bank = design(signal.sampleRate / fft.size);
  const power = new Float32Array(fft.bins);
  return analyseFrames(signal, framing, hamming, bank.length, (frame, values, at) =>
    applyBank(bank, fft.power(frame, power), values, at),
  );
}

/** Replaces powers by their natural logarithms, in place. */
export function toLog(frames: Frames, floor: number = POWER_FLOOR): Frames {
  const { values } = frames;
  for (let i = 0; i < values.length; i++) values[i] = Math.log(values[i] + floor);
  return frames;
}

/** The natural logarithm of the power in triangular bands evenly spaced in mel. */
export function logMel(signal: Signal, options: LogMelOptions): Frames {
  const edges = melEdges(options.bands, options.lowHz ?? 0, options.highHz ?? signal.sampleRate / 2);
  return toLog(
    bandPowers(signal, options, (binHz) => triangularBank(edges, binHz)),
    options.floor,
  );
}
