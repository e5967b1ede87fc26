import { FormantAnalyser, type FormantAnalysis } from '../acoustics/formants.ts';
import { intensity } from '../acoustics/intensity.ts';
import { meanLevelOver, meanOver } from '../acoustics/means.ts';
import { type Moments, spectralMoments } from '../acoustics/moments.ts';
import { pitch } from '../acoustics/pitch.ts';
import { type AcousticSettings, DEFAULT_ACOUSTICS } from '../acoustics/settings.ts';
import { middleOf, type Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { type Track, valueAt } from '../dsp/track.ts';
import { bestCandidate, candidatesOf, ceilingsNear, owesToLabel, refinedAnalysis } from './candidates.ts';
import { LONGEST_VOWEL_SECONDS } from './ceilings.ts';
import { voiceOnsetTime } from './stops.ts';
import type { Timing } from './timing.ts';
import type { MeasuredToken } from './tokens.ts';
import { categoryOf, isDoubtful } from './usual-places.ts';
import type { Voice } from './voice.ts';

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
  vot?: number;
  /** How its formants were found, and with which settings. */
  analysis: 'fixed' | 'smoothest' | 'chosen' | 'left out';
  settings: AcousticSettings;
  /** Known only of the smoothest analysis. */
  doubtful?: boolean;
}

export interface MeasureOptions extends Timing {
  settings?: AcousticSettings;
  /** When given, each vowel gets the smoothest of several analyses near the ceiling. */
  vowels?: Voice['vowels'];
}

/** Where there is more sound than this between two tokens, it is not analysed. */
const LONGEST_GAP_SECONDS = 0.1;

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

/** Measures the tokens of one speaker on one channel. */
export function measure(
  source: SignalSource,
  tokens: readonly MeasuredToken[],
  { settings = DEFAULT_ACOUSTICS, vowels, points = [], trackStepMs }: MeasureOptions = {},
): Measurement[] {
  if (tokens.length === 0) return [];
  const { pitchFloorHz: floorHz, formantCeilingHz, formantCount } = settings;
  const f0 = pitch(source, { floorHz, ceilingHz: settings.pitchCeilingHz });
  const level = intensity(source, { floorHz });
  const analyser = new FormantAnalyser(source, { count: formantCount });
  const runs = runsOf(tokens);
  const fixed = new Map<Span, FormantAnalysis>();

  function analyse(token: MeasuredToken): Pick<Measurement, 'analysis' | 'doubtful'> & { found?: FormantAnalysis } {
    const refined = (ceilingHz: number): FormantAnalysis =>
      refinedAnalysis(source, analyser.analyse([ceilingHz], token)[0], f0, formantCount);
    if (token.choice === 'left out') return { analysis: 'left out' };
    if (token.choice !== undefined) return { analysis: 'chosen', found: refined(token.choice) };
    if (vowels && token.vowel !== undefined && token.end - token.start <= LONGEST_VOWEL_SECONDS) {
      const usual = vowels.get(categoryOf(token));
      const candidates = candidatesOf(analyser, token, ceilingsNear(formantCeilingHz));
      const best = bestCandidate(candidates, formantCeilingHz, usual);
      const found = refined(best.ceilingHz);
      const place = found.frequencies.slice(0, 2).map((track) => Math.log(valueAt(track, middleOf(token))));
      const doubtful = isDoubtful(place, usual) || owesToLabel(best, candidates, formantCeilingHz);
      return { analysis: 'smoothest', found, doubtful };
    }
    const run = runs.get(token) ?? token;
    const found = fixed.get(run) ?? analyser.analyse([formantCeilingHz], run)[0];
    fixed.set(run, found);
    return { analysis: 'fixed', found };
  }

  return tokens.map((token): Measurement => {
    const { found, ...how } = analyse(token);
    const ofFormants = (tracks: Track[] | undefined, read: (track: Track) => number): (number | undefined)[] =>
      [0, 1, 2].map((n) => tracks?.[n] && defined(read(tracks[n])));
    const valuesOver = (span: Span): Values => {
      const [f1, f2, f3] = ofFormants(found?.frequencies, (track) => meanOver(track, span));
      return { f0: defined(meanOver(f0, span)), f1, f2, f3, intensity: defined(meanLevelOver(level, span)) };
    };
    const valuesAt = (time: number): Values => valuesOver({ start: time, end: time });
    return {
      ...token,
      ...valuesAt(middleOf(token)),
      ...how,
      means: valuesOver(token),
      bandwidths: ofFormants(found?.bandwidths, (track) => valueAt(track, middleOf(token))),
      points: points.map((percent) => valuesAt(token.start + (percent / 100) * (token.end - token.start))),
      track: trackStepMs === undefined ? [] : trackOf(token, trackStepMs / 1000, valuesAt),
      moments: token.kind === 'fricative' ? spectralMoments(source, token) : undefined,
      vot: token.stop && voiceOnsetTime(source, token.stop),
      settings: found && how.analysis !== 'fixed' ? { ...settings, formantCeilingHz: found.ceilingHz } : settings,
    };
  });
}
