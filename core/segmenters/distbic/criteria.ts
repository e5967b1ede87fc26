/** One cepstral coefficient under a family of distributions, fitted afresh to the frames from `from` up to `to`. */
export interface Marginal {
  parameters: number;
  logLikelihood(from: number, to: number): number;
}

/** A model that fits the distribution once between each pair of neighbouring `edges`: two for M₀, three for M₁. */
export type Edges = readonly number[];

/** What a criterion adds to −2L. The coefficients are taken as independent, so their penalties add up. */
export type Criterion<Model extends Marginal = Marginal> = (model: Model, edges: Edges) => number;

const sizeOf = (edges: Edges): number => edges[edges.length - 1] - edges[0];
const dimensionOf = ({ parameters }: Marginal, edges: Edges): number => parameters * (edges.length - 1);

export function sumOver(edges: Edges, value: (from: number, to: number) => number): number {
  let sum = 0;
  for (let i = 1; i < edges.length; i++) sum += value(edges[i - 1], edges[i]);
  return sum;
}

/** Eq. 9. */
export const bic: Criterion = (model, edges) => dimensionOf(model, edges) * Math.log(sizeOf(edges));

/** Eq. 24, kept off its pole at n = d + 1, below which it would reward parameters. */
export const bicc: Criterion = (model, edges) =>
  (bic(model, edges) * sizeOf(edges)) / Math.max(1, sizeOf(edges) - dimensionOf(model, edges) - 1);

/** Eq. 5, which is printed with the wrong sign and without the factor 2. `trace` is tr(J I⁻¹). */
export const tic: Criterion<Marginal & { trace(from: number, to: number): number }> = (model, edges) =>
  2 * sumOver(edges, model.trace);

/**
 * The least of −d ln u + u q over 0 < u ≤ 1, where q = θᵀIθ with the information of all n observations. Eq. 22 prints
 * the inequality reversed, the ratio inverted, and the second branch negative.
 */
export function abf2Penalty(dimension: number, q: number): number {
  return dimension < q ? dimension * (1 + Math.log(q / dimension)) : q;
}

export const abf2: Criterion<Marginal & { information(from: number, to: number): number }> = (model, edges) =>
  abf2Penalty(dimensionOf(model, edges), sumOver(edges, model.information));
