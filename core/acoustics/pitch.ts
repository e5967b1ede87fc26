import type { Span } from '../annotation/tier.ts';
import { type SignalSource, toSamples } from '../audio/signal.ts';
import type { Track } from '../dsp/track.ts';
import { asSource, centredGrid, frameReader, peakOf, type Sound, undefinedTrack } from './grid.ts';
import { candidateFinder, type PitchCandidate, type PitchRange } from './pitch-candidates.ts';
import { DEFAULT_ACOUSTICS } from './settings.ts';

export interface PitchOptions extends Partial<PitchRange> {
  /** A quarter of the window when absent. */
  stepSeconds?: number;
  /** The peak amplitude that silence is judged against; that of the sound itself when absent. */
  peak?: number;
}

const WINDOW_PERIODS = 3;
/** Both are per 10 ms step. */
const OCTAVE_JUMP_COST = 0.35;
const VOICING_CHANGE_COST = 0.14;
/** The path is settled in blocks, each of which looks this many frames ahead. */
const BLOCK_FRAMES = 2000;
const LOOK_AHEAD_FRAMES = 200;

function transitionCost(fromOctave: number, toOctave: number): number {
  if (Number.isNaN(fromOctave)) return Number.isNaN(toOctave) ? 0 : VOICING_CHANGE_COST;
  return Number.isNaN(toOctave) ? VOICING_CHANGE_COST : OCTAVE_JUMP_COST * Math.abs(toOctave - fromOctave);
}

/** The Viterbi path through the candidates (Boersma, 1993, eq. 25 to 27). */
function bestPath(frames: PitchCandidate[][], costScale: number): PitchCandidate[] {
  const width = Math.max(...frames.map(({ length }) => length));
  const origins = new Uint8Array(frames.length * width);
  // By candidate, for this frame and the one before in turn. The octave of "voiceless" is NaN.
  const scores = new Float64Array(2 * width);
  const octaves = new Float64Array(2 * width);
  for (let frame = 0; frame < frames.length; frame++) {
    const now = (frame & 1) * width;
    const before = width - now;
    const earlier = frame > 0 ? frames[frame - 1].length : 0;
    for (let to = 0; to < frames[frame].length; to++) {
      const { hz, strength } = frames[frame][to];
      const octave = hz > 0 ? Math.log2(hz) : Number.NaN;
      let best = frame > 0 ? -Infinity : 0;
      for (let from = 0; from < earlier; from++) {
        const score = scores[before + from] - costScale * transitionCost(octaves[before + from], octave);
        if (score <= best) continue;
        best = score;
        origins[frame * width + to] = from;
      }
      scores[now + to] = best + strength;
      octaves[now + to] = octave;
    }
  }
  const last = frames.length - 1;
  const ends = scores.subarray((last & 1) * width).subarray(0, frames[last].length);
  const path: PitchCandidate[] = [];
  for (let frame = last, at = ends.indexOf(Math.max(...ends)); frame >= 0; at = origins[frame-- * width + at])
    path.push(frames[frame][at]);
  return path.reverse();
}

/** Fundamental frequency in Hz by the autocorrelation method of Boersma (1993); undefined where voiceless. */
export function pitch(sound: Sound, options: PitchOptions = {}): Track {
  const { floorHz = DEFAULT_ACOUSTICS.pitchFloorHz, ceilingHz = DEFAULT_ACOUSTICS.pitchCeilingHz } = options;
  const source = asSource(sound);
  const windowSeconds = WINDOW_PERIODS / floorHz;
  const grid = centredGrid(source, windowSeconds, options.stepSeconds ?? windowSeconds / 4);
  const length = 2 * Math.floor((windowSeconds * source.sampleRate) / 2);
  const frameAt = frameReader(source, grid, length);
  const find = candidateFinder(length, source.sampleRate, { floorHz, ceilingHz }, options.peak ?? peakOf(source));
  const track = undefinedTrack(grid);

  let pending: PitchCandidate[][] = [];
  for (let first = 0; first < grid.count; first += BLOCK_FRAMES) {
    const end = Math.min(grid.count, first + BLOCK_FRAMES + LOOK_AHEAD_FRAMES);
    while (first + pending.length < end) pending.push(find(frameAt(first + pending.length)));
    const path = bestPath(pending, 0.01 / grid.step);
    path.forEach(({ hz }, i) => {
      track.values[first + i] = hz > 0 ? hz : Number.NaN;
    });
    // The next block must start from the candidate that this one chose.
    pending = path.length > BLOCK_FRAMES ? [[path[BLOCK_FRAMES]], ...pending.slice(BLOCK_FRAMES + 1)] : [];
  }
  return track;
}

/** Sound beyond a span's own windows, so that the path has some frames to settle in. */
const AROUND_SECONDS = 0.02;

/** The pitch of a short span, from its own sound alone. */
export function pitchAround(source: SignalSource, { start, end }: Span, range: PitchRange): Track {
  const { sampleRate } = source;
  const margin = WINDOW_PERIODS / range.floorHz / 2 + AROUND_SECONDS;
  const first = toSamples(start - margin, sampleRate);
  const near = pitch({ samples: source.read(first, toSamples(end + margin, sampleRate) - first), sampleRate }, range);
  return { ...near, start: near.start + first / sampleRate };
}
