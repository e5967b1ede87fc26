import type { Grid, Span } from '../../core/annotation/tier.ts';
import { toSamples } from '../../core/audio/signal.ts';
import { useDisplay } from '../state/display.ts';
import { loadAhead } from './document.ts';
import { spectrogramRequest } from './draw/spectrogram.ts';
import { spectrogram } from './sound/analyses.ts';
import { BLOCK_SAMPLES, sampleBlock } from './sound/samples.ts';
import { useLayout } from './stage.ts';
import { heardRecording } from './store.ts';
import { fitted } from './view.ts';

/** Fetches the tiers, the samples and the spectrogram of a short view that is going to be shown next. */
export async function fetchViewAhead(id: number, viewIn: (grid: Grid) => Span, tier: number): Promise<void> {
  const { grid, ...loaded } = await loadAhead(id);
  const recording = heardRecording({ ...loaded, grid, tier });
  if (!recording || recording.problem) return;
  const view = fitted(viewIn(grid), grid, 0);
  const display = useDisplay.getState();
  for (const time of [view.start, view.end])
    sampleBlock(recording, Math.floor(toSamples(time, recording.sampleRate) / BLOCK_SAMPLES));
  if (display.spectrogram)
    await spectrogram.fetchAhead(
      recording,
      spectrogramRequest({ view, layout: useLayout.getState(), ratio: devicePixelRatio, display }),
    );
}
