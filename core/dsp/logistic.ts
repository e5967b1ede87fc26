export function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** Finite even at 0 and 1. */
export function logit(probability: number): number {
  return Math.log((probability + 1e-6) / (1 - probability + 1e-6));
}

/** The probability that a logistic regression with these weights gives. One that was fitted to fewer cues ignores the rest. */
export function logisticOfCues(cues: readonly number[], weights: readonly number[]): number {
  return logistic(cues.reduce((sum, cue, i) => sum + cue * (weights[i] ?? 0), 0));
}
