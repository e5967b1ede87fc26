import { Evidence } from '../../core/aligners/neural/evidence.ts';
import { Hearing } from '../../core/aligners/neural/hearing.ts';
import type { SignalSource } from '../../core/audio/signal.ts';
import { listen, NETWORK_FRAMES, type Weights } from '../../core/neural/listen.ts';

/** Runs the network over a whole source once, for a benchmark that aligns it again and again. */
export function heardOnce(source: SignalSource, weights: Weights): (from: number, to: number) => Hearing {
  const blocks = Array.from(listen(source, weights), (heard) => ({
    ...heard,
    input: heard.input.slice(),
    output: heard.output.slice(),
  }));
  return (from, to) =>
    new Hearing(from, to, (first) =>
      blocks
        .values()
        .drop(first / NETWORK_FRAMES)
        .map(Evidence.of),
    );
}
