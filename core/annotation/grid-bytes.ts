import type { Grid, Mark } from './tier.ts';

// An hour's marks take several times longer to write and to read as JSON than as these bytes: the length of a header,
// the header as JSON, and from the next multiple of 8 a row of numbers for each mark.

export const GRID_BYTES_TYPE = 'application/x.juncture-grid';

/** A mark's time, confidence and proposed time, and the index of all else that it holds. NaN stands for null. */
const ROW = 4;

type Kind = Omit<Mark, 'time' | 'confidence' | 'proposedTime'>;

interface Header<Value> {
  /** Its grid's tiers have no marks. */
  value: Value;
  counts: number[];
  kinds: Kind[];
}

const rowsAt = (headerBytes: number): number => 8 * Math.ceil((4 + headerBytes) / 8);

/** A value that holds a grid, and otherwise JSON, as bytes. */
export function encodeWithGrid<Value extends { grid: Grid }>(value: Value): Uint8Array {
  const { tiers } = value.grid;
  const counts = tiers.map(({ marks }) => marks.length);
  const rows = new Float64Array(ROW * counts.reduce((sum, count) => sum + count, 0));
  const indices = new Map<string, number>();
  let at = 0;
  for (const { marks } of tiers) {
    for (const { time, confidence, proposedTime, ...kind } of marks) {
      const key = JSON.stringify(kind);
      rows[at++] = time;
      rows[at++] = confidence ?? Number.NaN;
      rows[at++] = proposedTime ?? Number.NaN;
      rows[at++] = indices.get(key) ?? indices.set(key, indices.size).size - 1;
    }
  }
  const grid = { ...value.grid, tiers: tiers.map((tier) => ({ ...tier, marks: [] })) };
  const kinds = Array.from(indices.keys(), (key): Kind => JSON.parse(key));
  const header = new TextEncoder().encode(
    JSON.stringify({ value: { ...value, grid }, counts, kinds } satisfies Header<Value>),
  );
  const bytes = new Uint8Array(rowsAt(header.length) + rows.byteLength);
  new DataView(bytes.buffer).setUint32(0, header.length);
  bytes.set(header, 4);
  bytes.set(new Uint8Array(rows.buffer), rowsAt(header.length));
  return bytes;
}

export function decodeWithGrid<Value extends { grid: Grid }>(bytes: ArrayBuffer): Value {
  const length = new DataView(bytes).getUint32(0);
  const { value, counts, kinds }: Header<Value> = JSON.parse(
    new TextDecoder().decode(new Uint8Array(bytes, 4, length)),
  );
  const rows = new Float64Array(bytes, rowsAt(length));
  const orNull = (number: number): number | null => (Number.isNaN(number) ? null : number);
  // Copies of a whole mark share its layout, which makes them quicker to build and to read.
  const models = kinds.map((kind): Mark => ({ time: 0, confidence: null, proposedTime: null, ...kind }));
  let at = 0;
  const next = (): Mark => {
    const mark = { ...models[rows[at + 3]] };
    mark.time = rows[at];
    mark.confidence = orNull(rows[at + 1]);
    mark.proposedTime = orNull(rows[at + 2]);
    at += ROW;
    return mark;
  };
  const tiers = value.grid.tiers.map((tier, i) => ({ ...tier, marks: Array.from({ length: counts[i] }, next) }));
  return { ...value, grid: { ...value.grid, tiers } };
}
