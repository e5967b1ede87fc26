import { HMM_STATES, type HmmSet, type VsmsfModel } from '../../neural/model-file.ts';
import { type Restart, restarts } from './restart.ts';
import type { Scorer } from './scorer.ts';
import { transitionTypes } from './transitions.ts';

/** A set of phone models, and for each type of boundary how many of those labelled it places within the tolerance. */
export interface ScoredSet {
  set: HmmSet;
  hits: readonly number[];
}

/** With a margin, a type of boundary keeps the overall best parameterisation unless another leads by more than chance would. */
const leastLead = (hits: number): number => 1 + 0.5 * Math.sqrt(hits);

/** The mapping of equation 6. The sets come best first, and a tie goes to the better of them. */
export function chooseSets(trained: readonly ScoredSet[], margin = true): VsmsfModel {
  const total = (hits: readonly number[]): number => hits.reduce((a, b) => a + b);
  const ranked = trained.toSorted((a, b) => total(b.hits) - total(a.hits));
  const choices = ranked[0].hits.map((_, type) => {
    const scores = ranked.map(({ hits }, set) => hits[type] + (margin && set === 0 ? leastLead(hits[type]) : 0));
    return scores.indexOf(Math.max(...scores));
  });
  return { method: 'vsmsf', sets: ranked.map(({ set }) => set), choices };
}

/**
 * Equations 7 to 9: each boundary comes from the set chosen for its type, starting from the boundary before it. Gives the
 * frames of the boundaries between phones that fill `from` to `to`, or nothing if there is no room for them.
 */
export function placeBoundaries(
  phones: readonly string[],
  [from, to]: readonly [number, number],
  choices: readonly number[],
  scorerOf: (set: number) => Scorer,
): number[] | undefined {
  if (to - from < HMM_STATES * phones.length) return undefined;
  const chosen = transitionTypes(phones).map((type) => choices[type]);
  const bySet: Restart[] = [];
  let boundary = from;
  return chosen.map((set, index) => {
    bySet[set] ??= restarts(
      phones.map((ipa) => scorerOf(set).of(ipa)),
      [from, to],
      (phone) => chosen[phone] === set,
    );
    boundary = bySet[set](index, boundary);
    return boundary;
  });
}
