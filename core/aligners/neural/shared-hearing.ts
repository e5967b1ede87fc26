import type { Span } from '../../annotation/tier.ts';
import type { SignalSource } from '../../audio/signal.ts';
import { FRAME_SECONDS } from '../../neural/input.ts';
import { frameCount, NETWORK_FRAMES, type Weights } from '../../neural/listen.ts';
import { Hearing } from './hearing.ts';

/** Lets the pieces of a span share one run of the network, which would otherwise hear each piece's context anew. */
export function sharedHearing(
  source: SignalSource,
  weights: Weights,
  span: Span,
): (from: number, to: number) => Hearing {
  const total = frameCount(source);
  const first = Math.min(total - 1, Math.floor(span.start / FRAME_SECONDS));
  const whole = Hearing.of(source, weights, first, Math.min(total, Math.ceil(span.end / FRAME_SECONDS) + 1));
  return (from, to) =>
    new Hearing(from, to, function* (start) {
      for (let frame = start; frame < to; frame += NETWORK_FRAMES)
        yield whole.excerpt(frame, Math.min(to, frame + NETWORK_FRAMES));
    });
}
