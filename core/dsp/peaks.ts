export interface Peak {
  index: number;
  /** Between samples: the top of a parabola through the peak, or the middle of a flat top. */
  position: number;
  height: number;
  /** The height above the higher of the lowest points on each side, up to the next higher value. */
  prominence: number;
  /** The height above the higher of the two neighbouring valleys. */
  rise: number;
}

/** The local maxima, in order. A prominence is sought up to `reach` values away, which keeps it local. */
export function findPeaks(values: ArrayLike<number>, reach: number = values.length): Peak[] {
  function base(from: number, direction: number): number {
    let lowest = values[from];
    for (let n = 1, i = from + direction; n <= reach && values[i] <= values[from]; n++, i += direction)
      lowest = Math.min(lowest, values[i]);
    return lowest;
  }
  function valley(from: number, direction: number): number {
    let at = from;
    while (values[at + direction] <= values[at]) at += direction;
    return values[at];
  }
  const peaks: Peak[] = [];
  for (let first = 1; first < values.length - 1; first++) {
    const height = values[first];
    if (!(height > values[first - 1])) continue;
    let last = first;
    while (values[last + 1] === height) last++;
    if (values[last + 1] < height) {
      const [before, after] = [values[first - 1], values[last + 1]];
      const position =
        last > first ? (first + last) / 2 : first + (before - after) / (2 * (before - 2 * height + after));
      const prominence = height - Math.max(base(first, -1), base(last, 1));
      const rise = height - Math.max(valley(first, -1), valley(last, 1));
      peaks.push({ index: (first + last) >> 1, position, height, prominence, rise });
    }
    first = last;
  }
  return peaks;
}
