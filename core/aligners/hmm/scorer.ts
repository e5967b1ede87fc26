import type { Frames } from '../../features/frames.ts';
import { HMM_STATES, type HmmSet, type HmmState } from '../../neural/model-file.ts';
import type { ArcScores } from '../search/word-tokens.ts';
import { Mixture } from './mixture.ts';
import { nearestPhone } from './similar.ts';

export type PhoneScores = Required<Pick<ArcScores, 'states' | 'stay' | 'leave'>>;

/** What a sound of unknown kind scores below the best phone of each frame. */
const ANY_SOUND_MARGIN = 6;

/** Scores the frames of one window by a set of phone models, each phone when it is first asked for. */
export class Scorer {
  readonly #frames: Frames;
  readonly #states: Map<string, HmmState[]>;
  readonly #scores = new Map<string, PhoneScores>();

  constructor(set: HmmSet, frames: Frames) {
    this.#frames = frames;
    this.#states = new Map(set.phones.map(({ label, states }) => [label, states]));
  }

  /** A phone that was not in the training data is scored as the nearest that was. */
  of(ipa: string): PhoneScores {
    const scores = this.#scores.get(ipa) ?? this.#score(ipa);
    this.#scores.set(ipa, scores);
    return scores;
  }

  /** Per frame, the best score of any state. */
  best(): Float32Array {
    const best = new Float32Array(this.#frames.count).fill(Number.NEGATIVE_INFINITY);
    for (const scores of [...this.#states.keys()].flatMap((ipa) => this.of(ipa).states)) {
      for (let frame = 0; frame < best.length; frame++) best[frame] = Math.max(best[frame], scores[frame]);
    }
    return best;
  }

  #score(ipa: string): PhoneScores {
    const states = this.#states.get(ipa);
    if (states) {
      return {
        states: states.map((state) => new Mixture(state).scores(this.#frames, 0, this.#frames.count)),
        stay: states.map(({ stay }) => Math.log(stay)),
        leave: states.map(({ stay }) => Math.log(1 - stay)),
      };
    }
    const nearest = nearestPhone(ipa, [...this.#states.keys()]);
    if (nearest !== undefined) return this.of(nearest);
    const free = new Array(HMM_STATES).fill(0);
    return {
      states: new Array(HMM_STATES).fill(this.best().map((score) => score - ANY_SOUND_MARGIN)),
      stay: free,
      leave: free,
    };
  }
}
