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

/** The Viterbi path through the candidates (Boersma, 1993, eq. 25 to 27). */
function bestPath(frames: PitchCandidate[][], costScale: number): PitchCandidate[] {
  const origins: number[][] = [];
  let scores = [0];
  let octavesBefore = [Number.NaN];
  for (const candidates of frames) {
    const octaves = candidates.map(({ hz }) => (hz > 0 ? Math.log2(hz) : Number.NaN));
    const origin: number[] = [];
    const next = candidates.map(({ strength }, to) => {
      let best = -Infinity;
      for (let from = 0; from < scores.length; from++) {
        const voiceless = Number(Number.isNaN(octavesBefore[from])) + Number(Number.isNaN(octaves[to]));
        const jump = OCTAVE_JUMP_COST * Math.abs(octaves[to] - octavesBefore[from]);
        const cost = origins.length === 0 || voiceless === 2 ? 0 : voiceless === 1 ? VOICING_CHANGE_COST : jump;
        if (scores[from] - costScale * cost <= best) continue;
        best = scores[from] - costScale * cost;
        origin[to] = from;
      }
      return best + strength;
    });
    origins.push(origin);
    [scores, octavesBefore] = [next, octaves];
  }
  const path: PitchCandidate[] = [];
  for (let frame = frames.length - 1, at = scores.indexOf(Math.max(...scores)); frame >= 0; at = origins[frame--][at])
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
