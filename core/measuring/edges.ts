import { type Annotation, boundaryTimes } from '../annotation/annotation.ts';
import { isChecked } from '../annotation/checked.ts';
import { speakerOfTier, tierOfSpeaker } from '../annotation/speaker-tiers.ts';
import { holdsAlignment } from '../annotation/speakers.ts';
import type { Grid, Mark } from '../annotation/tier.ts';

/** What is known of a boundary. `bulk` was accepted unseen, and of `imported` only its file's maker knows. */
export interface Edge {
  checked: 'yes' | 'no' | 'bulk' | 'imported';
  confidence?: number;
  checker?: string;
}

/** By the name of a tier, then by time. */
export type Edges = Map<string, Map<number, Edge>>;

function edgeOf(mark: Mark): Edge {
  const { state, checker } = mark;
  const checked = state === 'bulk' || state === 'imported' ? state : isChecked(mark) ? 'yes' : 'no';
  // The confidence of a boundary that was moved was of another time.
  return { checked, confidence: state === 'manual' ? undefined : (mark.confidence ?? undefined), checker };
}

export function edgesOfGrid({ tiers }: Grid): Edges {
  return new Map(
    tiers
      .filter(({ kind, labeller }) => kind === 'interval' && labeller === null)
      .map(({ name, marks }) => [name, new Map(marks.slice(1).map((mark) => [mark.time, edgeOf(mark)]))]),
  );
}

/** A file tells only by a tier `confidence`: a boundary at one of its points is as it was proposed, and any other was moved. */
export function edgesOfFile({ tiers }: Annotation): Edges {
  const edges: Edges = new Map();
  for (const tier of tiers) {
    const points = tiers.find(({ name }) => name === tierOfSpeaker(speakerOfTier(tier.name), 'confidence'));
    const isRated = points?.kind === 'point' && holdsAlignment(tier);
    const proposed = new Map(isRated ? points.items.map(({ time, text }) => [time, Number.parseFloat(text)]) : []);
    const edgeAt = (time: number): Edge =>
      proposed.has(time)
        ? { checked: 'no', confidence: proposed.get(time) }
        : { checked: isRated ? 'yes' : 'imported' };
    edges.set(tier.name, new Map(boundaryTimes(tier).map((time) => [time, edgeAt(time)])));
  }
  return edges;
}
