import { toShades } from '../../../core/acoustics/shades.ts';
import { spectrogram } from '../../../core/acoustics/spectrogram.ts';
import '../edit/read-as-bytes.task.ts';
import './samples.task.ts';
import './spectrogram.task.ts';
import './tracks.task.ts';

/** Loads what the first view of a recording needs, and draws a spectrogram of nothing, so that its loops are compiled. */
export default function warmUp(): void {
  const signal = { samples: new Float32Array(16000).map((_, i) => Math.sin(i)), sampleRate: 16000 };
  const options = { start: 0, step: 0.002, columns: 500, rows: 200, windowSeconds: 0.005, maxHz: 5000 };
  toShades(spectrogram(signal, { ...options, preEmphasisDbPerOctave: 6 }), options.rows);
}
