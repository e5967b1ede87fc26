import { SAMPLE_RATE } from '../neural/input.ts';
import { PARTS, SILENCE, stateOf, TICKS_PER_FRAME } from '../neural/outputs.ts';
import { type LabelledClip, mayHoldRelease } from './labelled-clip.ts';

export const UNKNOWN = -1;

/** What the network should say of a clip, with `UNKNOWN` wherever the clip is silent. */
export interface Targets {
  /** Per tick, from 0 to 1. */
  boundary: Float32Array;
  narrow: Float32Array;
  /** Per frame. */
  state: Int16Array;
  /** Per frame: the classes on either side of the nearest boundary, and how near that is, from 0 to 1. */
  before: Int16Array;
  after: Int16Array;
  nearness: Float32Array;
  /** Per frame, 1 near the edge of a pause. */
  nearEdge: Uint8Array;
}

/** Labellers place a boundary no more exactly than this, so its target is a bell of this width. */
const BLUR_TICKS = 1.6;
const SIDE_BLUR_FRAMES = 1.2;
const EDGE_FRAMES = 10;
/** A checked boundary also tells that there is no other this close on its unchecked side. */
const KNOWN_BEYOND_TICKS = 3;

/** Calls `visit` with the height of a bell at each whole position under it. */
function underBell(centre: number, width: number, count: number, visit: (index: number, height: number) => void): void {
  const last = Math.min(count - 1, Math.floor(centre + 3 * width));
  for (let index = Math.max(0, Math.ceil(centre - 3 * width)); index <= last; index++) {
    visit(index, Math.exp(-0.5 * ((index - centre) / width) ** 2));
  }
}

function mark(target: Float32Array, tick: number): void {
  underBell(tick, BLUR_TICKS, target.length, (index, height) => {
    if (target[index] !== UNKNOWN) target[index] = Math.max(target[index], height);
  });
}

/** The targets of `frames` frames, the first of which starts at `startSeconds`, with ticks `tickSeconds` apart. */
export function targetsOf(clip: LabelledClip, startSeconds: number, tickSeconds: number, frames: number): Targets {
  const { phones, releases } = clip;
  const tickOf = (time: number): number => (time - startSeconds) / tickSeconds;
  const fill = (target: Float32Array | Uint8Array, value: number, from: number, to: number): void => {
    target.fill(value, Math.max(0, Math.ceil(from)), Math.max(0, Math.ceil(to)));
  };
  const boundary = new Float32Array(frames * TICKS_PER_FRAME).fill(UNKNOWN);
  for (const { start, end } of phones)
    fill(boundary, 0, tickOf(start) - KNOWN_BEYOND_TICKS, tickOf(end) + KNOWN_BEYOND_TICKS);
  const narrow = boundary.slice();
  const [state, before, after] = [0, 1, 2].map(() => new Int16Array(frames).fill(UNKNOWN));
  const nearness = new Float32Array(frames);
  const nearEdge = new Uint8Array(frames);

  const markEdge = (time: number, ending: number = UNKNOWN, beginning: number = UNKNOWN): void => {
    // The ends of a recording are not boundaries.
    if (time < tickSeconds || time > clip.samples.length / SAMPLE_RATE - tickSeconds) return;
    mark(boundary, tickOf(time));
    mark(narrow, tickOf(time));
    if (ending === SILENCE || beginning === SILENCE)
      fill(nearEdge, 1, tickOf(time) / TICKS_PER_FRAME - EDGE_FRAMES, tickOf(time) / TICKS_PER_FRAME + EDGE_FRAMES);
    underBell(tickOf(time) / TICKS_PER_FRAME - 0.25, SIDE_BLUR_FRAMES, frames, (frame, height) => {
      if (height <= nearness[frame]) return;
      nearness[frame] = height;
      before[frame] = ending;
      after[frame] = beginning;
    });
  };

  for (const [index, phone] of phones.entries()) {
    const { classes } = phone;
    const [from, to] = [tickOf(phone.start), tickOf(phone.end)];
    if (!releases && mayHoldRelease(phone)) fill(narrow, UNKNOWN, from + 2, to - 2);
    markEdge(
      phone.start,
      phones[index - 1]?.end === phone.start ? phones[index - 1].classes.at(-1) : UNKNOWN,
      classes[0],
    );
    if (phones[index + 1]?.start !== phone.end) markEdge(phone.end, classes.at(-1));
    if (classes.length === 0) continue;
    const first = Math.max(0, Math.ceil(from / TICKS_PER_FRAME - 0.5));
    for (let frame = first; frame < frames && (frame + 0.5) * TICKS_PER_FRAME < to; frame++) {
      const through = Math.max(0, (frame + 0.5) * TICKS_PER_FRAME - from) / (to - from);
      state[frame] = stateOf(classes[Math.floor(through * classes.length)], Math.floor(through * PARTS));
    }
  }
  for (const time of releases ?? []) mark(narrow, tickOf(time));
  return { boundary, narrow, state, before, after, nearness, nearEdge };
}
