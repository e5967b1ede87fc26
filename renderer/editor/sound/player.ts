// What is played is a buffer of exactly the samples that were asked for, so that no phone is heard with its neighbour.
import { create } from 'zustand';
import type { Span } from '../../../core/annotation/tier.ts';
import { toSamples } from '../../../core/audio/signal.ts';
import type { Recording } from '../../api/types.ts';
import { useDisplay } from '../../state/display.ts';
import { heardRecording, useEditor } from '../store.ts';
import { lengthOf, scrollBy } from '../view.ts';
import { fetchSamples } from './samples.ts';

/** Sound is fetched and scheduled in pieces, so an hour plays as readily as a second. */
const PIECE_SECONDS = 10;
const LOOP_GAP_SECONDS = 0.25;
const LEAD_SECONDS = 0.02;
const LEAST_CONTEXT_RATE = 8000;

export const SLOW_SPEED = 0.5;

type Playable = Pick<Recording, 'id' | 'channel' | 'sampleRate' | 'frames'>;

interface Piece {
  node: AudioBufferSourceNode;
  /** On the context's clock. */
  at: number;
  /** In the recording. */
  from: number;
  seconds: number;
}

/** The time being heard; null while nothing plays. */
export const usePlayhead = create<number | null>(() => null);

let context: AudioContext | undefined;
let playing: { pieces: Piece[]; isComplete: boolean; movesView: boolean } | undefined;

/** At the recording's own rate, so that pieces join to the sample and nothing is resampled before it is cut. */
function contextFor(sampleRate: number): AudioContext {
  const rate = Math.max(LEAST_CONTEXT_RATE, sampleRate);
  if (context?.sampleRate !== rate) {
    void context?.close();
    context = new AudioContext({ sampleRate: rate, latencyHint: 'interactive' });
  }
  void context.resume();
  return context;
}

export function isPlaying(): boolean {
  return playing !== undefined;
}

export function stop(): void {
  for (const { node } of playing?.pieces ?? []) node.stop();
  playing = undefined;
  usePlayhead.setState(null, true);
}

function follow(own: NonNullable<typeof playing>, clock: AudioContext, speed: number): void {
  if (playing !== own) return;
  const now = clock.currentTime - (clock.outputLatency || 0);
  const piece = own.pieces.findLast(({ at }) => at <= now);
  if (piece && piece === own.pieces.at(-1) && own.isComplete && now >= piece.at + piece.seconds) {
    stop();
    return;
  }
  if (piece) {
    const time = piece.from + Math.min(now - piece.at, piece.seconds) * speed;
    const { view } = useEditor.getState();
    const before = usePlayhead.getState() ?? time;
    // The view follows a playhead that leaves it, but not one that the user has scrolled away from.
    const wasInView = before >= view.start && before <= view.end + 0.001;
    if (own.movesView && wasInView && (time > view.end + 0.001 || time < view.start - 0.001))
      scrollBy(time - view.start - 0.02 * lengthOf(view));
    usePlayhead.setState(time, true);
  }
  requestAnimationFrame(() => follow(own, clock, speed));
}

async function schedule(
  own: NonNullable<typeof playing>,
  clock: AudioContext,
  recording: Playable,
  span: Span,
  speed: number,
): Promise<void> {
  const { sampleRate, frames } = recording;
  const [first, last] = [
    Math.max(0, toSamples(span.start, sampleRate)),
    Math.min(frames, toSamples(span.end, sampleRate)),
  ];
  const pieceSamples = toSamples(PIECE_SECONDS, sampleRate);
  let at = 0;
  do {
    for (let from = first; from < last; from += pieceSamples) {
      const samples = await fetchSamples(recording, from, Math.min(pieceSamples, last - from), speed);
      while (playing === own && at > clock.currentTime + 1) await new Promise((resume) => setTimeout(resume, 100));
      if (playing !== own) return;
      const sound = new AudioBuffer({ length: samples.length, sampleRate });
      sound.copyToChannel(samples, 0);
      const node = new AudioBufferSourceNode(clock, { buffer: sound });
      if (at < clock.currentTime)
        at = Math.ceil((clock.currentTime + LEAD_SECONDS) * clock.sampleRate) / clock.sampleRate;
      node.connect(clock.destination);
      node.start(at);
      own.pieces = [
        ...own.pieces.filter((piece) => piece.at + piece.seconds > clock.currentTime - 1),
        { node, at, from: from / sampleRate, seconds: sound.duration },
      ];
      at += sound.duration;
    }
    at += LOOP_GAP_SECONDS;
  } while (last > first && useDisplay.getState().loop);
}

/** Plays exactly the samples of `span`, from the editor's recording or from `another`. */
export async function play(span: Span, speed: number = useDisplay.getState().speed, another?: Playable): Promise<void> {
  const recording = another ?? heardRecording();
  stop();
  if (!recording) return;
  const clock = contextFor(recording.sampleRate);
  const own = { pieces: [], isComplete: false, movesView: !another };
  playing = own;
  follow(own, clock, speed);
  try {
    await schedule(own, clock, recording, span, speed);
  } finally {
    own.isComplete = true;
    if (playing === own && own.pieces.length === 0) stop();
  }
}
