// Each speaker gets their own formant ceiling, as in Escudero and others (2009), and their own pitch range.
import { FormantAnalyser } from '../acoustics/formants.ts';
import { pitchAround } from '../acoustics/pitch.ts';
import type { AcousticSettings } from '../acoustics/settings.ts';
import { middleOf } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { withPitchRange } from '../corpus/speaker-table.ts';
import { definedValues, evenSample, mean, median, quantile } from '../dsp/statistics.ts';
import { valueAt } from '../dsp/track.ts';
import { bestCandidate, type Candidate, candidatesOf, WIDEST_PITCH_RANGE } from './candidates.ts';
import { CEILINGS_HZ } from './ceilings.ts';
import type { MeasuredToken } from './tokens.ts';
import { categoryOf, usualPlaces, type VowelPlace } from './usual-places.ts';

/** Some of one speaker's speech in one recording. */
export interface VoiceSample {
  pitchesHz: number[];
  vowels: { vowel: string; candidates: Candidate[] }[];
}

export interface Voice {
  settings: AcousticSettings;
  /** The usual place of each vowel that was heard often enough. */
  vowels: Map<string, VowelPlace>;
}

/** The settings that a person gave, which are kept. */
export type GivenSettings = Partial<AcousticSettings> & Pick<AcousticSettings, 'formantCount'>;

/** The range reaches from this share of the lower quartile to this multiple of the upper. The floor is never raised, since low tones and creak lie far below the rest. */
const PITCH_MARGINS = { floor: 0.75, ceiling: 2 };
const LEAST_PITCHES = 10;
const MOST_SAMPLED = { vowels: 400, tokens: 400, seconds: 0.4 };
const LEAST_VOWEL_SECONDS = 0.05;
/** Higher voices have shorter vocal tracts, by and large. That decides where the vowels do not. */
const EXPECTED = { ceilingHz: 5000, atPitchHz: 115, power: 0.3, weight: 6 };

export function voiceSampleOf(source: SignalSource, tokens: readonly MeasuredToken[], count: number): VoiceSample {
  const vowels = tokens.filter(
    ({ kind, choice, start, end }) => kind === 'vowel' && choice !== 'left out' && end - start >= LEAST_VOWEL_SECONDS,
  );
  const pitchesHz = evenSample(vowels.length > 0 ? vowels : tokens, MOST_SAMPLED.tokens).flatMap((token) => {
    const reach = Math.min(MOST_SAMPLED.seconds, token.end - token.start) / 2;
    const f0 = pitchAround(
      source,
      { start: middleOf(token) - reach / 2, end: middleOf(token) + reach / 2 },
      WIDEST_PITCH_RANGE,
    );
    return [-0.5, 0, 0.5].map((share) => valueAt(f0, middleOf(token) + share * reach));
  });
  const analyser = new FormantAnalyser(source, { count });
  return {
    pitchesHz: definedValues(pitchesHz),
    vowels: evenSample(vowels, MOST_SAMPLED.vowels)
      .filter((token) => middleOf(token) < source.length / source.sampleRate)
      .map((token) => ({ vowel: categoryOf(token), candidates: candidatesOf(analyser, token, CEILINGS_HZ) })),
  };
}

/** The ceiling at which the speaker's vowels are smoothest on average. */
function ceilingOf(vowels: VoiceSample['vowels'], pitchHz: number): number {
  const expectedHz = EXPECTED.ceilingHz * (pitchHz / EXPECTED.atPitchHz) ** EXPECTED.power;
  const costs = CEILINGS_HZ.map(
    (hz, i) =>
      mean(vowels.map(({ candidates }) => candidates[i].cost)) +
      EXPECTED.weight * (Math.log(hz / expectedHz) ** 2 || 0),
  );
  return CEILINGS_HZ[costs.indexOf(Math.min(...costs))];
}

/** What is not given comes from the samples, or from `fallback` if they are too few to tell. */
export function voiceOf(samples: readonly VoiceSample[], given: GivenSettings, fallback: AcousticSettings): Voice {
  const pitchesHz = samples.flatMap((sample) => sample.pitchesHz);
  const vowels = samples.flatMap((sample) => sample.vowels);
  const isHeard = pitchesHz.length >= LEAST_PITCHES;
  const rounded = (hz: number): number => 5 * Math.round(hz / 5);
  const {
    pitchFloorHz = Math.min(
      fallback.pitchFloorHz,
      isHeard ? rounded(PITCH_MARGINS.floor * quantile(pitchesHz, 0.25)) : Number.POSITIVE_INFINITY,
    ),
    pitchCeilingHz = isHeard ? rounded(PITCH_MARGINS.ceiling * quantile(pitchesHz, 0.75)) : fallback.pitchCeilingHz,
    formantCeilingHz = isHeard || vowels.length > 0 ? ceilingOf(vowels, median(pitchesHz)) : fallback.formantCeilingHz,
  } = given;
  const places = vowels.map(({ vowel, candidates }) => ({ ...bestCandidate(candidates, formantCeilingHz), vowel }));
  return {
    settings: withPitchRange({ ...given, pitchFloorHz, pitchCeilingHz, formantCeilingHz }),
    vowels: usualPlaces(places),
  };
}
