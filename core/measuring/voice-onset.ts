// The burst of a stop and the onset of its voicing, found in the signal. A small network scores each millisecond for both,
// and the likeliest pair is taken, as in Sonderegger and Keshet (2012). build/train-voice-onset.ts is its recipe.
import { SOUND_CUES, soundCues } from '../acoustics/stop-cues.ts';
import { voicingLead } from '../acoustics/voice-bar.ts';
import type { Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { PLACES } from '../phones/articulation.ts';
import type { Stop } from './stops.ts';
import { VOICE_ONSET_WEIGHTS } from './voice-onset-weights.ts';

/** The voice onset time is the one less the other, and so is negative where the voice comes first. */
export interface VoiceOnset {
  burst: number;
  voicing: number;
  /** The chance that the voice onset time is within 10 ms of a labeller's. A person's own has none. */
  confidence?: number;
}

const LABEL_CUES = 9;
export const CUES: number = SOUND_CUES + LABEL_CUES;
export const HIDDEN = 32;
/** For each hidden unit: its weights, its bias, and its weights in the scores of a burst and of an onset. */
export const UNIT: number = CUES + 3;

/** The labels' edges may be this far off. Of a long stop only the end is searched. */
const SEARCH = { beforeSeconds: 0.02, intoNextSeconds: 0.06, longestSeconds: 0.25 };
const LEAST_LAG_MS = 2;
const NEAR_MS = 10;
const SAME_EDGE_SECONDS = 0.0025;
/** Times that are less likely than this are not paired. */
const LEAST_CHANCE = 1e-4;
/** Voicing before the burst counts if it lasts this long, or half of a short closure. */
const LEAST_LEAD = { seconds: 0.04, share: 0.5, everSeconds: 0.02 };
/** An aligner may leave the start of prevoicing in the pause before it. */
const MOST_LEAD_IN_PAUSE_SECONDS = 0.15;

/** A row of cues for each millisecond in which the burst and the onset are sought. */
export function cuesOf(source: SignalSource, stop: Stop & { next: object }): { start: number; rows: Float32Array } {
  const { sound, next, end } = stop;
  const start = Math.round(1000 * Math.max(stop.start - SEARCH.beforeSeconds, end - SEARCH.longestSeconds)) / 1000;
  const ms = Math.round(1000 * (end + SEARCH.intoNextSeconds - start));
  const rows = soundCues(source, start, ms, CUES);
  const [isLabial, isBack] = [sound.place <= PLACES.indexOf('labiodental'), sound.place >= PLACES.indexOf('palatal')];
  const kinds = [sound.voiced, isLabial, isBack, stop.isAffricate, next.isVowel].map(Number);
  const squashed = (seconds: number, unit: number): number => Math.tanh(seconds / unit);
  for (let row = 0; row < ms; row++) {
    const time = start + row / 1000;
    const at = row * CUES + SOUND_CUES;
    rows[at] = squashed(time - end, 0.02);
    rows[at + 1] = squashed(time - end, 0.08);
    rows[at + 2] = squashed(time - stop.start, 0.03);
    rows[at + 3] = squashed(time - next.end, 0.03);
    rows.set(kinds, at + 4);
  }
  return { start, rows };
}

function softmax(scores: Float32Array): Float32Array {
  const highest = scores.reduce((most, score) => Math.max(most, score));
  const odds = scores.map((score) => Math.exp(score - highest));
  const sum = odds.reduce((all, each) => all + each);
  return odds.map((each) => each / sum);
}

/** For each row, the chance that the burst is there, and that the onset is. `hidden` takes the units' activations. */
export function chancesOf(rows: Float32Array, weights: Float32Array, hidden?: Float32Array): Float32Array[] {
  const count = rows.length / CUES;
  const [bursts, onsets] = [new Float32Array(count), new Float32Array(count)];
  for (let row = 0; row < count; row++) {
    const first = row * CUES;
    // Two units at a time, since each sum must wait for its own last addition.
    for (let unit = 0; unit < HIDDEN; unit += 2) {
      const at = unit * UNIT;
      let one = weights[at + CUES];
      let other = weights[at + UNIT + CUES];
      for (let cue = 0; cue < CUES; cue++) {
        one += weights[at + cue] * rows[first + cue];
        other += weights[at + UNIT + cue] * rows[first + cue];
      }
      one = Math.max(0, one);
      other = Math.max(0, other);
      bursts[row] += one * weights[at + CUES + 1] + other * weights[at + UNIT + CUES + 1];
      onsets[row] += one * weights[at + CUES + 2] + other * weights[at + UNIT + CUES + 2];
      hidden?.set([one, other], row * HIDDEN + unit);
    }
  }
  return [softmax(bursts), softmax(onsets)];
}

/** The burst and the onset, in rows, of the lag that is likeliest to be near the truth, with the chance that it is. */
export function likeliestPair([bursts, onsets]: Float32Array[]): Required<VoiceOnset> {
  const lags = new Float64Array(bursts.length);
  const pairs: { burst: number; voicing: number; chance: number }[] = [];
  for (const [burst, chance] of bursts.entries())
    for (let voicing = burst + LEAST_LAG_MS; chance > LEAST_CHANCE && voicing < onsets.length; voicing++) {
      lags[voicing - burst] += chance * onsets[voicing];
      if (chance * onsets[voicing] > (pairs[voicing - burst]?.chance ?? 0))
        pairs[voicing - burst] = { burst, voicing, chance: chance * onsets[voicing] };
    }
  const near = (lag: number, weightAt: (away: number) => number): number =>
    lags.reduce(
      (sum, chance, other) => sum + (Math.abs(other - lag) <= NEAR_MS ? chance * weightAt(Math.abs(other - lag)) : 0),
      0,
    );
  const merits = Array.from(lags, (_, lag) => (pairs[lag] ? near(lag, (away) => 1 - (away / (NEAR_MS + 1)) ** 2) : -1));
  const lag = merits.indexOf(Math.max(...merits));
  const { burst, voicing } = pairs[lag] ?? { burst: 0, voicing: LEAST_LAG_MS };
  const all = lags.reduce((sum, chance) => sum + chance, 1e-12);
  return { burst, voicing, confidence: near(lag, () => 1) / all };
}

/** When the voice began, if it sounds up to the burst of a stop whose label is voiced. */
function prevoicing(source: SignalSource, stop: Stop, burst: number): number | undefined {
  const closure: Span = { start: stop.start - Math.min(stop.pauseSeconds, MOST_LEAD_IN_PAUSE_SECONDS), end: burst };
  if (!stop.sound.voiced || closure.end <= closure.start) return undefined;
  const lead = voicingLead(
    source,
    closure,
    stop.pauseSeconds > 0 ? { start: stop.start - stop.pauseSeconds, end: stop.start } : undefined,
  );
  const least = Math.min(LEAST_LEAD.seconds, LEAST_LEAD.share * (closure.end - closure.start));
  return lead >= Math.max(least, LEAST_LEAD.everSeconds) ? burst - lead : undefined;
}

const toMs = (seconds: number): number => Math.round(1000 * seconds) / 1000;

/** A time that is all but at the labels' own edge is that edge, so that the table agrees with the tier. */
const nearEdge = (time: number, edge = Number.NaN): number =>
  Math.abs(time - edge) <= SAME_EDGE_SECONDS ? edge : toMs(time);

/** There is none unless a vowel or a sonorant follows, or the stop is prevoiced and its release is labelled. */
export function voiceOnsetOf(source: SignalSource, stop: Stop, weights = VOICE_ONSET_WEIGHTS): VoiceOnset | undefined {
  const { next, closure } = stop;
  if (!next) {
    const voicing = closure && prevoicing(source, stop, closure.end);
    return closure && voicing !== undefined ? { burst: closure.end, voicing } : undefined;
  }
  const { start, rows } = cuesOf(source, { ...stop, next });
  const found = likeliestPair(chancesOf(rows, weights));
  const burst = nearEdge(start + found.burst / 1000, closure?.end);
  const lead = prevoicing(source, stop, burst);
  const voicing =
    lead === undefined ? Math.max(burst + 0.001, nearEdge(start + found.voicing / 1000, next.start)) : toMs(lead);
  return { burst, voicing, confidence: found.confidence };
}
