/** All of these give zero for no values. */
export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return values.length > 0 ? sum / values.length : 0;
}

/** About the mean, divided by the number of values. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) ** 2;
  return values.length > 0 ? sum / values.length : 0;
}

export function maximum(values: ArrayLike<number>): number {
  let highest = values[0] ?? 0;
  for (let i = 1; i < values.length; i++) if (values[i] > highest) highest = values[i];
  return highest;
}

/** Linear between the two nearest ranks. */
export function quantile(values: ArrayLike<number>, share: number): number {
  if (values.length === 0) return 0;
  const sorted = Float64Array.from(values).sort();
  const rank = share * (sorted.length - 1);
  const below = sorted[Math.floor(rank)];
  return below + (rank % 1) * (sorted[Math.ceil(rank)] - below);
}

export function definedValues(values: ArrayLike<number>): number[] {
  const defined: number[] = [];
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) defined.push(values[i]);
  return defined;
}

/** Of the values that are defined; NaN if none is. */
export function median(values: ArrayLike<number>): number {
  const defined = definedValues(values);
  return defined.length > 0 ? quantile(defined, 0.5) : Number.NaN;
}

/** At most `most` of the items, evenly spread. */
export function evenSample<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}
