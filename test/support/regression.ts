import { Matrix, solve } from 'ml-matrix';
import { logisticOfCues } from '../../core/dsp/logistic.ts';

export interface Observation {
  cues: number[];
  right: boolean;
  weight: number;
}

/** Logistic regression by Newton's method, with a slight pull towards zero. */
export function fitLogistic(observations: Observation[]): number[] {
  const size = observations[0].cues.length;
  let weights: number[] = new Array(size).fill(0);
  for (let round = 0; round < 12; round++) {
    const curvature = Matrix.eye(size).to2DArray();
    const slope = weights.map((weight) => -weight);
    for (const { cues, right, weight } of observations) {
      const chance = logisticOfCues(cues, weights);
      for (let i = 0; i < size; i++) {
        slope[i] += weight * (Number(right) - chance) * cues[i];
        for (let j = 0; j < size; j++) curvature[i][j] += weight * chance * (1 - chance) * cues[i] * cues[j];
      }
    }
    const step = solve(new Matrix(curvature), Matrix.columnVector(slope)).to1DArray();
    weights = weights.map((weight, i) => weight + step[i]);
  }
  return weights;
}
