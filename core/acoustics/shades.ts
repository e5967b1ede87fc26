/** A spectrogram travels as one byte per cell: how many of these steps it lies below the strongest cell. */
export const DB_PER_SHADE = 0.5;

/** Digital silence is at the bottom of the scale even where there is nothing stronger. */
const LEAST_TOP_DB = -40;

/** From columns of decibels, lowest row first, to the rows of a picture, top row first. */
export function toShades(decibels: Float32Array, rows: number): Uint8Array {
  let top = LEAST_TOP_DB;
  for (let i = 0; i < decibels.length; i++) if (decibels[i] > top) top = decibels[i];
  const columns = decibels.length / rows;
  const shades = new Uint8ClampedArray(decibels.length);
  for (let column = 0, i = 0; column < columns; column++) {
    for (let row = rows - 1; row >= 0; row--) shades[row * columns + column] = (top - decibels[i++]) / DB_PER_SHADE;
  }
  return new Uint8Array(shades.buffer);
}
