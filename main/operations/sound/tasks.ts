import { type FormantAnalysis, formants } from '../../../core/acoustics/formants.ts';
import { intensity } from '../../../core/acoustics/intensity.ts';
import { pitch } from '../../../core/acoustics/pitch.ts';
import { pulses } from '../../../core/acoustics/pulses.ts';
import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import { toShades } from '../../../core/acoustics/shades.ts';
import { type Slice, spectralSlice } from '../../../core/acoustics/slice.ts';
import { spectrogram as analyse, type SpectrogramOptions } from '../../../core/acoustics/spectrogram.ts';
import type { FormantChoice } from '../../../core/annotation/formant-choices.ts';
import { type Points, withPitchEdits } from '../../../core/annotation/own-measures.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { waveformPeaks } from '../../../core/audio/peaks.ts';
import { type SignalSource, toSamples } from '../../../core/audio/signal.ts';
import { slowDown } from '../../../core/audio/slow-down.ts';
import { type Track, valueAt } from '../../../core/dsp/track.ts';
import { vowelAnalyses } from '../../../core/measuring/candidates.ts';
import { LONGEST_VOWEL_SECONDS } from '../../../core/measuring/ceilings.ts';
import type { Stop } from '../../../core/measuring/stops.ts';
import { type VoiceOnset, voiceOnsetOf } from '../../../core/measuring/voice-onset.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSound } from '../../files/sound.ts';

/** `count` samples from sample `first` on, stretched if `speed` is below 1. */
export function samples(input: AudioRef & { first: number; count: number; speed: number }): Promise<Float32Array> {
  return withSound(input, ({ source }) => {
    const range = source.read(input.first, input.count);
    return input.speed === 1 ? range : slowDown({ samples: range, sampleRate: source.sampleRate }, input.speed);
  });
}

export function peaks(input: AudioRef): Promise<Float32Array> {
  return withSound(input, ({ source }) => waveformPeaks(source));
}

/** Reads only the samples that the columns cover. */
export function spectrogram(input: AudioRef & SpectrogramOptions): Promise<Uint8Array> {
  return withSound(input, ({ source: { read, sampleRate } }) => {
    const margin = 2 * input.windowSeconds;
    const first = toSamples(input.start - margin, sampleRate);
    const samples = read(first, toSamples(input.columns * input.step + 2 * margin, sampleRate));
    return toShades(
      analyse({ samples, sampleRate }, { ...input, start: input.start - first / sampleRate }),
      input.rows,
    );
  });
}

/** Many small spectrograms, one after the other. */
export async function spectrograms(inputs: (AudioRef & SpectrogramOptions)[]): Promise<Uint8Array> {
  const all = new Uint8Array(inputs.reduce((sum, { columns, rows }) => sum + columns * rows, 0));
  let at = 0;
  for (const input of inputs) {
    all.set(await spectrogram(input), at);
    at += input.columns * input.rows;
  }
  return all;
}

export function slice(input: AudioRef & Span & { windowSeconds: number }): Promise<Slice> {
  return withSound(input, ({ source }) => spectralSlice(source, input, input.windowSeconds));
}

export interface Tracks {
  pitch?: Track;
  formants?: Track[];
  intensity?: Track;
  /** The times of the glottal pulses. */
  pulses?: number[];
}

/** Sound beyond the view, so that the pitch path and its idea of silence do not change with the zoom. */
const CONTEXT_SECONDS = 1;

type Choice = Span & { choice: FormantChoice };

/** Within each vowel whose analysis a person has chosen, the tracks become those that are measured. */
function withChoices(
  plain: Track[],
  source: SignalSource,
  { choices = [], formantCount, ...view }: Span & AcousticSettings & { choices?: Choice[] },
): Track[] {
  for (const { choice, ...vowel } of choices.filter(
    ({ start, end }) => end > view.start && start < view.end && end - start <= LONGEST_VOWEL_SECONDS,
  )) {
    const chosen = choice === 'left out' ? [] : vowelAnalyses(source, vowel, [choice], formantCount)[0].frequencies;
    for (const [n, { start, step, values }] of plain.entries())
      for (
        let frame = Math.max(0, Math.ceil((vowel.start - start) / step));
        frame < values.length && start + frame * step <= vowel.end;
        frame++
      )
        values[frame] = chosen[n] ? valueAt(chosen[n], start + frame * step) : Number.NaN;
  }
  return plain;
}

export function tracks(
  input: AudioRef &
    Span &
    AcousticSettings &
    Partial<Record<keyof Tracks, boolean>> & { pitchEdits?: Points; choices?: Choice[] },
): Promise<Tracks> {
  return withSound(input, ({ source }) => {
    const { read, sampleRate, length } = source;
    const first = Math.min(length, Math.max(0, toSamples(input.start - CONTEXT_SECONDS, sampleRate)));
    const last = Math.max(first, Math.min(length, toSamples(input.end + CONTEXT_SECONDS, sampleRate)));
    const signal = { samples: read(first, last - first), sampleRate };
    const placed = (track: Track): Track => ({ ...track, start: track.start + first / sampleRate });
    const floorHz = input.pitchFloorHz;
    const edits = (input.pitchEdits ?? []).map((point) => ({ ...point, time: point.time - first / sampleRate }));
    const f0 =
      input.pitch || input.pulses
        ? withPitchEdits(pitch(signal, { floorHz, ceilingHz: input.pitchCeilingHz }), edits)
        : undefined;
    return {
      pitch: f0 && input.pitch ? placed(f0) : undefined,
      formants: input.formants
        ? withChoices(
            formants(signal, { ceilingHz: input.formantCeilingHz, count: input.formantCount }).map(placed),
            source,
            input,
          )
        : undefined,
      intensity: input.intensity ? placed(intensity(signal, { floorHz })) : undefined,
      pulses: f0 && input.pulses ? pulses(signal, f0).map((time) => time + first / sampleRate) : undefined,
    };
  });
}

/** A vowel's tracks at each ceiling, as they would be measured if that were chosen. */
export function formantAnalyses(
  input: AudioRef & Span & AcousticSettings & { ceilingsHz: number[] },
): Promise<FormantAnalysis[]> {
  return withSound(input, ({ source }) => vowelAnalyses(source, input, input.ceilingsHz, input.formantCount));
}

export function voiceOnset({ stop, ...audio }: AudioRef & { stop: Stop }): Promise<VoiceOnset | undefined> {
  return withSound(audio, ({ source }) => voiceOnsetOf(source, stop));
}

/** Loads what the first view of a recording needs, and draws spectrograms of nothing, so that their loops are compiled. */
export function drawNothing(): void {
  const signal = { samples: new Float32Array(16000).map((_, i) => Math.sin(i)), sampleRate: 16000 };
  const options = { start: 0, step: 0.002, columns: 100, rows: 100, windowSeconds: 0.005, maxHz: 5000 };
  for (let i = 0; i < 20; i++) toShades(analyse(signal, { ...options, preEmphasisDbPerOctave: 6 }), options.rows);
}
