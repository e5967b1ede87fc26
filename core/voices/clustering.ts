// Sorts pieces of speech by voice. The voices of a recording are Gaussians that share one covariance, so that whatever
// varies within every speaker there, such as their mood, counts for little.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { SpeakerCount } from '../annotation/utterances.ts';
import { type Random, seededRandom } from '../dsp/random.ts';
import { EMBEDDING_WIDTH } from './track.ts';

export interface Piece {
  /** The mean over about a second of one person's speech. */
  embedding: Float64Array;
  /** Whose it is so far, from 0. */
  speaker?: number;
  /** Whether a person says so. */
  isChosen?: boolean;
}

export interface Voices {
  /** For each speaker, the log likelihood of an embedding, less what they all share. */
  scores(embedding: ArrayLike<number>): number[];
  /** For each speaker, the squared Mahalanobis distance to the nearest other. */
  distances: number[];
  /** Whether every two of them differ as two people do, and not as one person may. */
  areDistinct: boolean;
}

/** The map's own covariance counts as this many pieces. */
const PRIOR_PIECES = 40;
const STARTS = 12;
const SEED_TRIES = 3;
/** Rounds of k-means, and then of the same under the shared covariance. */
const PLAIN_ROUNDS = 6;
const MOST_ROUNDS = 15;
/** Two people lie this far apart. The distance between small groups is partly chance, and is shrunk by so many pieces. */
const APART = { distance: 38, pieces: 5 };
/** A smaller group is a cough or a laugh, unless the number of speakers is given. */
const LEAST_SPEAKER = { pieces: 3, share: 0.01 };
const MOST_FOUND_SPEAKERS = 8;
/** A person's choices are few. In the search for a grouping that agrees with them, they make up this share. */
const CHOSEN_SHARE = 0.5;
/** What a grouping costs that disagrees with them. It is small, since a person corrects just what sounds unusual. */
const DISAGREEMENT = { perPiece: 0.1, most: 1.5 };
/** What it would cost to move every piece, so that one correction does not upset a grouping that is nearly as good. */
const MOVING_COST = 1;
/** The weight of the entropy of the speakers' shares. It lets a speaker be found who says little. */
const NAMING_COST = 1;
/**
 * People in a conversation take turns. A grouping whose stretches of so many pieces have less than this share of its
 * entropy tells the early part of a recording from the late, as when the microphone was moved.
 */
const TAKING_TURNS = { pieces: 16, entropy: 0.7, mostSpeakers: 4 };
/** Two groups meet if they follow each other more often than a few stray pieces would make them. */
const MEETING = { changes: 4, share: 0.03 };

interface Fit extends Voices {
  /** Lower is better: the log determinant of the shared covariance, and the cost of naming each piece's speaker. */
  cost: number;
  labels: readonly number[];
}

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

function squaredDistance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) ** 2;
  return total;
}

function addOuterProduct(sums: number[][], vector: Float64Array, weight: number): void {
  for (let i = 0; i < vector.length; i++)
    for (let j = 0; j < vector.length; j++) sums[i][j] += weight * (vector[i] * vector[j]);
}

const sum = (values: readonly number[]): number => values.reduce((all, each) => all + each, 0);

export const indexOfMost = (values: readonly number[]): number => values.indexOf(Math.max(...values));

function entropy(labels: readonly number[]): number {
  const shares = [...Map.groupBy(labels, (label) => label).values()].map(({ length }) => length / labels.length);
  return -sum(shares.map((share) => share * Math.log(share)));
}

function takeTurns(labels: readonly number[]): boolean {
  let local = 0;
  for (let first = 0; first < labels.length; first += TAKING_TURNS.pieces) {
    const stretch = labels.slice(first, first + TAKING_TURNS.pieces);
    local += (entropy(stretch) * stretch.length) / labels.length;
  }
  return local >= TAKING_TURNS.entropy * entropy(labels);
}

/** Every way to make couples of some groups. */
function couplings([first, ...rest]: readonly number[]): number[][][] {
  if (rest.length === 0) return [[]];
  return rest.flatMap((other, i) => couplings(rest.toSpliced(i, 1)).map((couples) => [[first, other], ...couples]));
}

class Pieces {
  readonly #pieces: readonly Piece[];
  readonly #weights: number[];
  readonly #total: number;
  readonly #scatter: number[][] = Matrix.eye(EMBEDDING_WIDTH, EMBEDDING_WIDTH, PRIOR_PIECES).to2DArray();
  readonly #random: Random = seededRandom(1);

  constructor(pieces: readonly Piece[], chosenWeight = 1) {
    this.#pieces = pieces;
    this.#weights = pieces.map(({ isChosen }) => (isChosen ? chosenWeight : 1));
    this.#total = sum(this.#weights);
    for (const [i, { embedding }] of pieces.entries()) addOuterProduct(this.#scatter, embedding, this.#weights[i]);
  }

  /** What several starts lead to. One of them is how the pieces are shared out so far. */
  fits(count: number): Fit[] {
    const starts = Array.from({ length: count > 1 ? STARTS : 1 }, () => this.#start(count));
    if (this.#pieces.some(({ speaker }) => speaker !== undefined))
      starts.push(this.#pieces.map(({ speaker = 0 }) => speaker));
    return starts.map((labels) => this.#refine(labels, count));
  }

  best(count: number, { mayHaveChanged = false } = {}): Fit {
    const pieces = this.#pieces;
    const chosen = pieces.filter(({ isChosen }) => isChosen);
    const taught =
      chosen.length > 0
        ? new Pieces(pieces, Math.max(1, (CHOSEN_SHARE * pieces.length) / chosen.length)).fits(count)
        : [];
    const fits = [...this.fits(count), ...taught.map(({ labels }) => this.#refine(labels, count))];
    const undone = ({ scores }: Fit): number =>
      chosen.filter(({ embedding, speaker }) => indexOfMost(scores(embedding)) !== speaker).length;
    const costs = fits.map((fit) => {
      const moved = pieces.filter(({ speaker }, i) => (speaker ?? fit.labels[i]) !== fit.labels[i]).length;
      const disagreement = Math.min(DISAGREEMENT.most, DISAGREEMENT.perPiece * undone(fit));
      return fit.cost + (MOVING_COST * moved) / pieces.length + disagreement;
    });
    const best = fits[costs.indexOf(Math.min(...costs))];
    const isSuspect = mayHaveChanged && count <= TAKING_TURNS.mostSpeakers && !takeTurns(best.labels);
    const changed = isSuspect ? this.#acrossChange(count) : undefined;
    return changed && undone(changed) <= undone(best) ? changed : best;
  }

  /** Speakers who each sound one way early on and another way later: twice as many groups, in couples that never meet. */
  #acrossChange(count: number): Fit | undefined {
    const fit = new Pieces(this.#pieces.map(({ embedding }) => ({ embedding }))).best(2 * count);
    const means = this.#groups(fit.labels, 2 * count).map(({ mean }) => mean);
    const meet = (couple: number[]): boolean => {
      const own = fit.labels.filter((label) => couple.includes(label));
      const changes = own.filter((label, i) => i > 0 && label !== own[i - 1]).length;
      return changes > Math.max(MEETING.changes, MEETING.share * own.length);
    };
    const gap = (couples: number[][]): number => sum(couples.map(([a, b]) => squaredDistance(means[a], means[b])));
    const labelsOf = (couples: number[][]): number[] =>
      fit.labels.map((label) => couples.findIndex((couple) => couple.includes(label)));
    const [couples] = couplings([...means.keys()])
      .filter((each) => !each.some(meet) && takeTurns(labelsOf(each)))
      .sort((a, b) => gap(a) - gap(b));
    if (!couples || !fit.areDistinct) return undefined;
    const labels = this.#renumbered(labelsOf(couples), count);
    const groups = couples.map((_, speaker) => [...new Set(fit.labels.filter((_, i) => labels[i] === speaker))]);
    return {
      ...fit,
      labels,
      distances: groups.map((own) => Math.min(...own.map((group) => fit.distances[group]))),
      scores(embedding: ArrayLike<number>): number[] {
        const scores = fit.scores(embedding);
        return groups.map((own) => Math.max(...own.map((group) => scores[group])));
      },
    };
  }

  /** Groups the pieces by k-means, from seeds that lie far apart (greedy k-means++; Arthur and Vassilvitskii). */
  #start(count: number): number[] {
    const points = this.#pieces.map(({ embedding }) => embedding);
    const draw = (chances: readonly number[]): Float64Array => {
      let left = this.#random() * sum(chances);
      const drawn = chances.findIndex((chance) => {
        left -= chance;
        return left <= 0;
      });
      return points[Math.max(0, drawn)];
    };
    let means = [draw(this.#weights)];
    let nearest = points.map((point) => squaredDistance(point, means[0]));
    while (means.length < count) {
      const tries = Array.from({ length: SEED_TRIES }, () => draw(nearest)).map((seed) => ({
        seed,
        distances: points.map((point, i) => Math.min(nearest[i], squaredDistance(point, seed))),
      }));
      const best = tries[indexOfMost(tries.map(({ distances }) => -sum(distances)))];
      means.push(best.seed);
      nearest = best.distances;
    }
    for (let round = 1; ; round++) {
      const labels = points.map((point) => indexOfMost(means.map((mean) => -squaredDistance(point, mean))));
      if (round === PLAIN_ROUNDS) return labels;
      means = this.#groups(labels, count).map(({ mean }) => mean);
    }
  }

  /**
   * Gives each group the number of a speaker. A group that matches a speaker so far stays theirs, whatever one corrected
   * utterance sounds like. Where none does, a person's choices decide, and then the sizes.
   */
  #renumbered(labels: readonly number[], count: number): number[] {
    const [known, chosen] = [0, 1].map(() => Matrix.zeros(count, count));
    for (const [i, { speaker, isChosen }] of this.#pieces.entries()) {
      const table = isChosen ? chosen : known;
      if (speaker !== undefined) table.set(labels[i], speaker, table.get(labels[i], speaker) + 1);
    }
    const [all, ofGroup, ofSpeaker, chosenFor] = [
      known.sum(),
      known.sum('row'),
      known.sum('column'),
      chosen.sum('column'),
    ];
    const agreement = Array.from({ length: count * count }, (_, pair) => {
      const [group, speaker] = [Math.floor(pair / count), pair % count];
      const [both, a, b] = [known.get(group, speaker), ofGroup[group], ofSpeaker[speaker]];
      const correlation = (all * both - a * b) / Math.sqrt(a * (all - a) * b * (all - b)) || 0;
      return correlation + (0.6 * chosen.get(group, speaker)) / (chosenFor[speaker] || 1) + (0.01 * both) / (all || 1);
    });
    const numbers = new Map<number, number>();
    for (const pair of [...agreement.keys()].sort((a, b) => agreement[b] - agreement[a])) {
      const [group, speaker] = [Math.floor(pair / count), pair % count];
      if (!numbers.has(group) && ![...numbers.values()].includes(speaker)) numbers.set(group, speaker);
    }
    return labels.map((group) => numbers.get(group) as number);
  }

  #refine(start: readonly number[], count: number): Fit {
    const settle = (labels: readonly number[]): number[] =>
      this.#pieces.map(({ speaker = 0, isChosen }, i) => (isChosen ? speaker : labels[i]));
    let labels = settle(this.#renumbered(start, count));
    for (let round = 1; ; round++) {
      const fit = this.#fit(labels, count);
      const likeliest = this.#pieces.map(({ embedding }) => indexOfMost(fit.scores(embedding)));
      const next = settle(this.#renumbered(likeliest, count));
      if (round === MOST_ROUNDS || next.every((label, i) => label === labels[i])) return fit;
      labels = next;
    }
  }

  #groups(labels: readonly number[], count: number): { pieces: number; weight: number; mean: Float64Array }[] {
    const groups = Array.from({ length: count }, () => ({
      pieces: 0,
      weight: 0,
      mean: new Float64Array(EMBEDDING_WIDTH),
    }));
    for (const [i, { embedding }] of this.#pieces.entries()) {
      const group = groups[labels[i]];
      group.pieces++;
      group.weight += this.#weights[i];
      const rate = this.#weights[i] / group.weight;
      for (let j = 0; j < EMBEDDING_WIDTH; j++) group.mean[j] += rate * (embedding[j] - group.mean[j]);
    }
    return groups;
  }

  #fit(labels: readonly number[], count: number): Fit {
    const groups = this.#groups(labels, count);
    const within = this.#scatter.map((row) => row.slice());
    for (const { mean, weight } of groups) addOuterProduct(within, mean, -weight);
    const covariance = new CholeskyDecomposition(new Matrix(within).div(this.#total + PRIOR_PIECES));
    const means = groups.map(({ mean }) => mean);
    const slopes = covariance.solve(new Matrix(means).transpose()).transpose().to2DArray();
    const products = slopes.map((slope) => means.map((mean) => dot(slope, mean)));
    const distance = (a: number, b: number): number => products[a][a] + products[b][b] - 2 * products[a][b];
    const others = (a: number): number[] => [...groups.keys()].filter((b) => b !== a && groups[b].pieces > 0);
    const least = Math.max(LEAST_SPEAKER.pieces, LEAST_SPEAKER.share * labels.length);
    const areApart = (a: number, b: number): boolean =>
      distance(a, b) > APART.distance * (1 + APART.pieces / groups[a].pieces + APART.pieces / groups[b].pieces);
    const logDeterminant = 2 * sum(covariance.lowerTriangularMatrix.diag().map(Math.log));
    // A start that has lost a speaker is taken only if all have.
    const naming = groups
      .map(({ weight }) => weight / this.#total)
      .map((p) => (p > 0 ? -NAMING_COST * p * Math.log(p) : 1e3));
    return {
      scores: (embedding) =>
        groups.map(({ pieces }, k) =>
          pieces > 0 ? dot(slopes[k], embedding) - products[k][k] / 2 : Number.NEGATIVE_INFINITY,
        ),
      distances: groups.map((_, a) => Math.min(...others(a).map((b) => distance(a, b)))),
      areDistinct: groups.every(({ pieces }, a) => pieces >= least && others(a).every((b) => areApart(a, b))),
      labels,
      cost: logDeterminant + sum(naming),
    };
  }
}

/** The voices of some pieces, of which there is at least one. With `auto` they are as many as are all distinct. */
export function clusterVoices(pieces: readonly Piece[], count: SpeakerCount): Voices {
  const all = new Pieces(pieces);
  const named = pieces.reduce((most, { speaker = 0 }) => Math.max(most, speaker + 1), 1);
  if (count !== 'auto') return all.best(Math.max(named, count), { mayHaveChanged: true });
  let found = all.best(named);
  for (let tried = named + 1; tried <= Math.min(MOST_FOUND_SPEAKERS, found.distances.length + 2); tried++) {
    const fit = all.best(tried);
    if (fit.areDistinct) found = fit;
  }
  return { ...found, areDistinct: true };
}
