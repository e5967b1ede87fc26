import type { ReactElement } from 'react';
import { type Track, valueAt } from '../../core/dsp/track.ts';
import { formatDuration } from '../controls/format.ts';
import { useDisplay } from '../state/display.ts';
import { tracks } from './sound/analyses.ts';
import { useArrivals } from './sound/source.ts';
import { useEditor } from './store.ts';
import { lengthOf, middleOf } from './view.ts';

function Reading({ name, value, tint }: { name: string; value: string; tint?: string }): ReactElement {
  return (
    <span className="reading">
      <span style={tint ? { color: `var(--${tint})` } : undefined}>{name}</span> <b>{value}</b>
    </span>
  );
}

/** The cursor or selection, the frequency under the pointer, and the tracks at the cursor or the selection's middle. */
export function Readout(): ReactElement | null {
  const selection = useEditor((state) => (state.recording ? state.selection : null));
  const pointerHz = useEditor((state) => state.pointerHz);
  const held = useArrivals(() => tracks.held?.value);
  const display = useDisplay();
  if (!selection) return null;
  const at = (track: Track | undefined, unit: string): string => {
    const value = track ? valueAt(track, middleOf(selection)) : Number.NaN;
    return Number.isNaN(value) ? '–' : `${value.toFixed(unit === 'dB' ? 1 : 0)} ${unit}`;
  };
  return (
    <span className="readout">
      {pointerHz !== null && <Reading name="pointer" value={`${pointerHz} Hz`} />}
      {display.pitch && <Reading name="f0" tint="pitch" value={at(held?.pitch, 'Hz')} />}
      {display.formants &&
        [1, 2, 3].map((n) => <Reading key={n} name={`F${n}`} tint="formant" value={at(held?.formants[n - 1], 'Hz')} />)}
      {display.intensity && <Reading name="intensity" tint="intensity" value={at(held?.intensity, 'dB')} />}
      {lengthOf(selection) > 0 ? (
        <>
          <Reading name="selection" value={`${selection.start.toFixed(4)} – ${selection.end.toFixed(4)} s`} />
          <Reading name="duration" value={formatDuration(lengthOf(selection))} />
        </>
      ) : (
        <Reading name="cursor" value={`${selection.start.toFixed(4)} s`} />
      )}
    </span>
  );
}
