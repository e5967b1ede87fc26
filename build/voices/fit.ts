// Learns the map of voices: a linear discriminant analysis for the embeddings, and ridge regressions for speech and overlap.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { FEATURE_WIDTH } from '../../core/voices/features.ts';
import { EMBEDDING_WIDTH, type VoiceMap } from '../../core/voices/track.ts';
import type { Hearing } from './hearing.ts';
import type { Talker } from './talkers.ts';

/** A conversation, with its talkers by their seats. */
export interface Lesson extends Hearing {
  talkers: Pick<Talker, 'name' | 'set'>[];
}

const PIECE_STEPS = 8;
/** Each feature's own variance is raised by this share. */
const RIDGE = { embedding: 0.1, activity: 0.01 };
/** The actors show how far a mood can move one voice, and are few. */
const ACTORS_WEIGHT = 8;

type Vector = ArrayLike<number>;

const featuresAt = ({ features }: Hearing, step: number): Float32Array =>
  features.subarray(step * FEATURE_WIDTH, (step + 1) * FEATURE_WIDTH);

function meanOf(vectors: readonly Vector[]): Float64Array {
  const mean = new Float64Array(vectors[0].length);
  for (const vector of vectors) for (let i = 0; i < mean.length; i++) mean[i] += vector[i] / vectors.length;
  return mean;
}

function about(centre: Float64Array, vector: Vector, scale = 1): Float64Array {
  return centre.map((value, i) => scale * (vector[i] - value));
}

/** The sum of the rows' outer products over `degrees`, with a ridge, ready to solve by. */
function covariance(rows: Iterable<Float64Array>, degrees: number, ridge: number): CholeskyDecomposition {
  const sums = Array.from({ length: FEATURE_WIDTH }, (_, i) => new Float64Array(i + 1));
  for (const row of rows)
    for (let i = 0; i < FEATURE_WIDTH; i++) {
      const [sum, value] = [sums[i], row[i]];
      for (let j = 0; j <= i; j++) sum[j] += value * row[j];
    }
  const at = (i: number, j: number): number => (i === j ? 1 + ridge : 1) * sums[Math.max(i, j)][Math.min(i, j)];
  return new CholeskyDecomposition(sums.map((_, i) => sums.map((_, j) => at(i, j) / degrees)));
}

/** The means of the stretches in which one seat alone speaks. */
function piecesOf(lesson: Lesson, seat: number): Float64Array[] {
  const { speaking } = lesson;
  const steps = [...speaking[seat].keys()].filter((step) =>
    speaking.every((shares, other) => (other === seat ? shares[step] > 0.5 : shares[step] === 0)),
  );
  return Array.from({ length: Math.floor(steps.length / PIECE_STEPS) }, (_, piece) =>
    meanOf(steps.slice(piece * PIECE_STEPS, (piece + 1) * PIECE_STEPS).map((step) => featuresAt(lesson, step))),
  );
}

/** The directions in which the people of one conversation differ most, for how much each of them varies in it. */
function discriminants(lessons: readonly Lesson[], without: ReadonlySet<string>): Matrix {
  const [within, between]: Float64Array[][] = [[], []];
  let degrees = 0;
  for (const lesson of lessons) {
    const weight = lesson.talkers[0].set === 'german' ? ACTORS_WEIGHT : 1;
    const voices = lesson.talkers
      .map(({ name }, seat) => (without.has(name) ? [] : piecesOf(lesson, seat)))
      .filter((pieces) => pieces.length > 1);
    const means = voices.map(meanOf);
    for (const [index, pieces] of voices.entries()) {
      within.push(...pieces.map((piece) => about(means[index], piece, Math.sqrt(weight))));
      between.push(about(meanOf(means), means[index], Math.sqrt(weight)));
      degrees += weight * (pieces.length - 1);
    }
  }
  // There are fewer voices than features, so the eigenproblem is solved among the voices.
  const differences = new Matrix(between);
  const solved = covariance(within, degrees, RIDGE.embedding).solve(differences.transpose());
  const { realEigenvalues: values, eigenvectorMatrix } = new EigenvalueDecomposition(differences.mmul(solved), {
    assumeSymmetric: true,
  });
  const leading = [...values.keys()].sort((a, b) => values[b] - values[a]).slice(0, EMBEDDING_WIDTH);
  const lengths = leading.map((index) => Math.sqrt(values[index]));
  return solved.mmul(eigenvectorMatrix.subMatrixColumn(leading)).divRowVector(lengths);
}

/** The weights that best give the share of a step in which one person speaks, and a second, with the means of all three. */
function activity(lessons: readonly Lesson[]): { weights: Matrix; centre: Float64Array; usual: Float64Array } {
  const steps = lessons.flatMap((lesson) =>
    Array.from(lesson.speaking[0], (_, step) => ({
      features: featuresAt(lesson, step),
      shares: [...lesson.speaking.map((shares) => shares[step]), 0].sort((a, b) => b - a).slice(0, 2),
    })),
  );
  const [centre, usual] = [meanOf(steps.map(({ features }) => features)), meanOf(steps.map(({ shares }) => shares))];
  const products = [0, 1].map(() => new Float64Array(FEATURE_WIDTH));
  for (const { features, shares } of steps)
    for (const [target, sums] of products.entries())
      for (let i = 0; i < FEATURE_WIDTH; i++) sums[i] += ((features[i] - centre[i]) * shares[target]) / steps.length;
  function* centred(): Generator<Float64Array> {
    for (const { features } of steps) yield about(centre, features);
  }
  const weights = covariance(centred(), steps.length, RIDGE.activity).solve(new Matrix(products).transpose());
  return { weights, centre, usual };
}

/** A map for each set of talkers whose voices are to be left out. */
export function fitMaps(lessons: readonly Lesson[], leftOut: readonly ReadonlySet<string>[]): VoiceMap[] {
  const { weights, centre, usual } = activity(lessons);
  const rowsOf = (columns: Matrix, atCentre?: Vector): number[] =>
    columns
      .transpose()
      .to2DArray()
      .flatMap((row, index) => [...row, row.reduce((bias, w, i) => bias - w * centre[i], atCentre?.[index] ?? 0)]);
  return leftOut.map((names) =>
    Float32Array.from([...rowsOf(discriminants(lessons, names)), ...rowsOf(weights, usual)]),
  );
}
