import type { ReactElement } from 'react';
import { formatDuration } from '../controls/format.ts';
import { useDisplay } from '../state/display.ts';
import { formatMeasure, type Measure, measureIn, shownTracksOver } from './measures.ts';
import { tracks } from './sound/analyses.ts';
import { useArrivals } from './sound/source.ts';
import { useEditor } from './store.ts';
import { lengthOf } from './view.ts';

function Reading({ name, value, tint }: { name: string; value: string; tint?: string }): ReactElement {
  return (
    <span className="reading">
      <span style={tint ? { color: `var(--${tint})` } : undefined}>{name}</span> <b>{value}</b>
    </span>
  );
}

/** The cursor or selection, the frequency under the pointer, and the tracks at the cursor or their means over the selection, from right to left. */
export function Readout(): ReactElement {
  const selection = useEditor((state) => (state.recording ? state.selection : null));
  const pointerHz = useEditor((state) => state.pointerHz);
  useArrivals(() => tracks.held?.value);
  const display = useDisplay();
  if (!selection) return <span className="spacer" />;
  const shown = shownTracksOver(selection) ?? {};
  const reading = (measure: Measure, tint: string): ReactElement => (
    <Reading
      key={measure}
      name={measure}
      tint={tint}
      value={formatMeasure(measure, measureIn(shown, measure, selection))}
    />
  );
  const hasMeans = lengthOf(selection) > 0 && (display.pitch || display.formants || display.intensity);
  return (
    <span className="readout">
      {lengthOf(selection) > 0 ? (
        <>
          <Reading name="duration" value={formatDuration(lengthOf(selection))} />
          <Reading name="selection" value={`${selection.start.toFixed(4)} – ${selection.end.toFixed(4)} s`} />
        </>
      ) : (
        <Reading name="cursor" value={`${selection.start.toFixed(4)} s`} />
      )}
      {display.intensity && reading('intensity', 'intensity')}
      {display.formants && (['F3', 'F2', 'F1'] as const).map((measure) => reading(measure, 'formant'))}
      {display.pitch && reading('f0', 'pitch')}
      {hasMeans && <span>mean</span>}
      {pointerHz !== null && <Reading name="pointer" value={`${pointerHz} Hz`} />}
    </span>
  );
}
