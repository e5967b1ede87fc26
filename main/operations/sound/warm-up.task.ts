import './samples.task.ts';
import './spectrogram.task.ts';

/** Does nothing but load what the first view of a recording needs. */
export default function warmUp(): void {}
