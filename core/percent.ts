/** A share as a percentage with one decimal, and no sign. */
export function percent(share: number): string {
  return (100 * share).toFixed(1);
}
