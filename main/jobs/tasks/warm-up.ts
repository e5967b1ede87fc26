import './samples.ts';
import './spectrogram.ts';

/** Does nothing but load what the first view of a recording needs. */
export default function warmUp(): void {}

declare module '../pool.ts' {
  interface Tasks {
    'warm-up': typeof warmUp;
  }
}
