import { FormantAnalyser, type FormantAnalysis } from '../acoustics/formants.ts';
import { peakOf } from '../acoustics/grid.ts';
import { intensity } from '../acoustics/intensity.ts';
import { meanLevelOver, meanOver } from '../acoustics/means.ts';
import { type Moments, spectralMoments } from '../acoustics/moments.ts';
import { pitch } from '../acoustics/pitch.ts';
import { type AcousticSettings, DEFAULT_ACOUSTICS } from '../acoustics/settings.ts';
import { type PitchEdit, type Points, pitchEditsWithin, withPitchEdits } from '../annotation/own-measures.ts';
import { middleOf, type Span } from '../annotation/tier.ts';
import { buffered, type SignalSource } from '../audio/signal.ts';
import { type Track, valueAt } from '../dsp/track.ts';
import { FLAGS, type Flag } from '../options.ts';
import { bestCandidate, candidatesOf, ceilingsNear, owesToLabel, vowelAnalyses } from './candidates.ts';
import { LONGEST_VOWEL_SECONDS } from './ceilings.ts';
import { clippedSpans, hasOctaveJump, isBelowFloor, isClipped, isDoubtfulVowel } from './flags.ts';
import { shapeOf } from './shapes.ts';
import type { Timing } from './timing.ts';
import type { MeasuredToken } from './tokens.ts';
import { categoryOf, isDoubtful, isImplausible } from './usual-places.ts';
import type { Voice } from './voice.ts';
import { type VoiceOnset, voiceOnsetOf } from './voice-onset.ts';
import { type VoiceQuality, voiceQualityFinder } from './voice-quality.ts';

/** In Hz and dB; absent where undefined. */
export interface Values {
  f0?: number;
  f1?: number;
  f2?: number;
  f3?: number;
  intensity?: number;
}

export interface TrackFrame extends Values {
  time: number;
}

/** A token with its values at the midpoint, and the rest. */
export interface Measurement extends MeasuredToken, Values {
  means: Values;
  /** Of F1 to F3, at the midpoint. */
  bandwidths: (number | undefined)[];
  points: Values[];
  /** Read off as it is gone through, since an hour has 360,000 frames. */
  track: Iterable<TrackFrame>;
  moments?: Moments;
  onset?: VoiceOnset;
  vot?: number;
  /** How its formants were found, and with which settings. */
  analysis: 'fixed' | 'smoothest' | 'chosen' | 'left out';
  settings: AcousticSettings;
  flags: Flag[];
  doubtful?: boolean;
  pitchEdits: PitchEdit[];
  /** Of a vowel: the first cosine coefficients of f0 and of F1 to F3. */
  shapes?: number[][];
  quality?: VoiceQuality;
}

export interface MeasureOptions extends Timing {
  settings?: AcousticSettings;
  /** When given, each vowel gets the smoothest of several analyses near the ceiling. */
  vowels?: Voice['vowels'];
  /** A person's corrections of the speaker's pitch. */
  pitchEdits?: Points;
  /** Whether each vowel gets the shapes of its tracks. */
  withShapes?: boolean;
  /** The same sound at `CEPSTRUM_RATE`. With it, each token gets its voice quality. */
  forCepstrum?: SignalSource;
}

/** Where there is more sound than this between two tokens, it is not analysed. */
const LONGEST_GAP_SECONDS = 0.1;
/** A voice onset time that is less likely than this to be right is flagged. */
const LEAST_ONSET_CONFIDENCE = 0.6;

const defined = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

/** Tokens that touch or overlap, as those of several tiers do, share one analysis. */
function runsOf(tokens: readonly MeasuredToken[]): Map<MeasuredToken, Span> {
  const runs = new Map<MeasuredToken, Span>();
  let run: Span | undefined;
  for (const token of tokens.toSorted((a, b) => a.start - b.start)) {
    if (!run || token.start > run.end + LONGEST_GAP_SECONDS) run = { start: token.start, end: token.end };
    run.end = Math.max(run.end, token.end);
    runs.set(token, run);
  }
  return runs;
}

/** The values at even steps through a span, one of them at its midpoint. */
function trackOf(span: Span, stepSeconds: number, valuesAt: (time: number) => Values): Iterable<TrackFrame> {
  const reach = Math.floor((span.end - span.start) / 2 / stepSeconds + 1e-9);
  return {
    *[Symbol.iterator](): Generator<TrackFrame> {
      for (let step = -reach; step <= reach; step++) {
        const time = middleOf(span) + step * stepSeconds;
        yield { time, ...valuesAt(time) };
      }
    },
  };
}

interface TokenFormants extends Pick<Measurement, 'analysis' | 'flags'> {
  found?: FormantAnalysis;
}

/** Gives each token's formants: those that a person chose, else a vowel's smoothest if `vowels` is given, else the plain ones. */
function formantFinder(
  source: SignalSource,
  tokens: readonly MeasuredToken[],
  { formantCeilingHz, formantCount }: AcousticSettings,
  vowels: MeasureOptions['vowels'],
): (token: MeasuredToken) => TokenFormants {
  const analyser = new FormantAnalyser(source, { count: formantCount });
  const runs = runsOf(tokens);
  // Tokens come in the order of time, so only the latest run's analysis is kept.
  let fixed: { run: Span; found: FormantAnalysis } | undefined;
  const placeIn = ({ frequencies }: FormantAnalysis, token: Span): number[] =>
    frequencies.slice(0, 2).map((track) => Math.log(valueAt(track, middleOf(token))));
  return (token) => {
    const at = (ceilingHz: number): FormantAnalysis =>
      vowelAnalyses(source, token, [ceilingHz], formantCount, analyser)[0];
    const implausible = (found: FormantAnalysis): Flag[] =>
      isImplausible(token.ipa, placeIn(found, token)) ? ['implausible'] : [];
    if (token.choice === 'left out') return { analysis: 'left out', flags: [] };
    if (token.choice !== undefined) return { analysis: 'chosen', found: at(token.choice), flags: [] };
    if (vowels && token.vowel !== undefined && token.end - token.start <= LONGEST_VOWEL_SECONDS) {
      const usual = vowels.get(categoryOf(token));
      const candidates = candidatesOf(analyser, token, ceilingsNear(formantCeilingHz));
      const best = bestCandidate(candidates, formantCeilingHz, usual);
      const found = at(best.ceilingHz);
      const isUnusual = isDoubtful(placeIn(found, token), usual) || owesToLabel(best, candidates, formantCeilingHz);
      return {
        analysis: 'smoothest',
        found,
        flags: [...implausible(found), ...(isUnusual ? (['unusual'] as const) : [])],
      };
    }
    const run = runs.get(token) ?? token;
    if (fixed?.run !== run) fixed = { run, found: analyser.analyse([formantCeilingHz], run)[0] };
    const { found } = fixed;
    return { analysis: 'fixed', found, flags: token.kind === 'vowel' ? implausible(found) : [] };
  };
}

/** Measures the tokens of one speaker on one channel, each when it is asked for. Every table and chart gets its values here. `known` are the flags that the sound alone does not show. */
export function measurer(
  sound: SignalSource,
  tokens: readonly MeasuredToken[],
  { settings = DEFAULT_ACOUSTICS, points = [], pitchEdits = [], trackStepMs, ...options }: MeasureOptions = {},
): (token: MeasuredToken, known?: readonly Flag[]) => Measurement {
  const { pitchFloorHz: floorHz } = settings;
  const peak = peakOf(sound);
  const f0 = withPitchEdits(pitch(sound, { floorHz, ceilingHz: settings.pitchCeilingHz, peak }), pitchEdits);
  const level = intensity(sound, { floorHz });
  const clipped = clippedSpans(sound, peak);
  const source = buffered(sound);
  const formantsOf = formantFinder(source, tokens, settings, options.vowels);
  const forCepstrum = options.forCepstrum && buffered(options.forCepstrum);
  const qualityOf = forCepstrum && voiceQualityFinder({ source, forCepstrum, f0, floorHz, peak });

  return (token, known = []) => {
    const { found, analysis, flags } = formantsOf(token);
    flags.push(...known);
    const ofFormants = (tracks: Track[] | undefined, read: (track: Track) => number): (number | undefined)[] =>
      [0, 1, 2].map((n) => tracks?.[n] && defined(read(tracks[n])));
    const valuesOver = (span: Span): Values => {
      const [f1, f2, f3] = ofFormants(found?.frequencies, (track) => meanOver(track, span));
      return { f0: defined(meanOver(f0, span)), f1, f2, f3, intensity: defined(meanLevelOver(level, span)) };
    };
    const valuesAt = (time: number): Values => valuesOver({ start: time, end: time });
    const middle = valuesAt(middleOf(token));
    const isVowel = token.kind === 'vowel';
    const edits = pitchEditsWithin(pitchEdits, token);
    const onset: VoiceOnset | undefined = token.ownOnset ?? (token.stop && voiceOnsetOf(source, token.stop));
    const mayBeLow =
      isVowel && edits.length === 0 && (middle.f0 === undefined || floorHz > DEFAULT_ACOUSTICS.pitchFloorHz);
    if (isClipped(clipped, token)) flags.push('clipped');
    if (mayBeLow && isBelowFloor(source, token, floorHz, middle.f0)) flags.push('below-pitch-floor');
    if (hasOctaveJump(f0, token)) flags.push('octave-jump');
    if ((onset?.confidence ?? 1) < LEAST_ONSET_CONFIDENCE) flags.push('unsure-vot');
    const formants = isVowel && found ? found.frequencies.slice(0, 3) : [];
    return {
      ...token,
      ...middle,
      analysis,
      flags: FLAGS.filter((flag) => flags.includes(flag)),
      doubtful: isDoubtfulVowel(token, analysis, flags),
      pitchEdits: edits,
      means: valuesOver(token),
      bandwidths: ofFormants(found?.bandwidths, (track) => valueAt(track, middleOf(token))),
      points: points.map((percent) => valuesAt(token.start + (percent / 100) * (token.end - token.start))),
      track: trackStepMs === undefined ? [] : trackOf(token, trackStepMs / 1000, valuesAt),
      moments: token.kind === 'fricative' ? spectralMoments(source, token) : undefined,
      onset,
      vot: onset && onset.voicing - onset.burst,
      shapes: options.withShapes && isVowel ? [f0, ...formants].map((track) => shapeOf(track, token)) : undefined,
      quality: qualityOf?.(token, (time) => formants.map((track) => valueAt(track, time))),
      settings: found && analysis !== 'fixed' ? { ...settings, formantCeilingHz: found.ceilingHz } : settings,
    };
  };
}

export function measure(
  source: SignalSource,
  tokens: readonly MeasuredToken[],
  options?: MeasureOptions,
): Measurement[] {
  if (tokens.length === 0) return [];
  const measureOne = measurer(source, tokens, options);
  return tokens.map((token) => measureOne(token));
}
