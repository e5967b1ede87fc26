/** Values at even steps in time; NaN where undefined. */
export interface Track {
  /** The time of the first value, in seconds. */
  start: number;
  step: number;
  values: Float32Array;
}

/** Linear between the two nearest values; NaN outside the track, or where the nearest value is undefined. */
export function valueAt({ start, step, values }: Track, time: number): number {
  const position = (time - start) / step;
  const nearest = Math.round(position);
  if (!(nearest >= 0 && nearest < values.length)) return Number.NaN;
  const other = values[position > nearest ? nearest + 1 : nearest - 1];
  if (other === undefined || Number.isNaN(other)) return values[nearest];
  return values[nearest] + Math.abs(position - nearest) * (other - values[nearest]);
}
