import type { Annotation } from '../annotation/annotation.ts';
import { plainNameOf, speakerOf } from '../annotation/speakers.ts';
import { type IndexedTier, type LabelIndex, Vocabulary } from '../corpus/label-index.ts';
import type { RecordingRef } from '../corpus/people.ts';
import { eachMatch, type Query } from '../corpus/search.ts';
import type { SpeakerTable } from '../corpus/speaker-table.ts';
import type { MeasuredToken } from './tokens.ts';

/** A test of whether a token of one recording is a hit of a search. */
export function hitTest(
  query: Query,
  { id = 0, name }: RecordingRef,
  { start, end, tiers }: Annotation,
  table: SpeakerTable,
): (token: MeasuredToken) => boolean {
  const vocabulary = new Vocabulary();
  const indexed = tiers
    .filter((tier) => tier.kind === 'interval')
    .map(
      (tier, at): IndexedTier => ({
        id: at,
        name: tier.name,
        plainName: plainNameOf(tiers, tier),
        speaker: speakerOf(tiers, tier),
        kind: tier.kind,
        times: Float64Array.from(tier.items, (item) => item.start),
        labels: Int32Array.from(tier.items, ({ text }) => vocabulary.idOf(text)),
        doubts: new Float64Array(),
      }),
    );
  const index: LabelIndex = { vocabulary, table, recordings: [{ id, name, start, end, tiers: indexed }] };
  const hits = new Set<string>();
  eachMatch(index, query, ({ tier, index: i }) => hits.add(`${tier.times[i]} ${tier.name}`));
  return (token) => hits.has(`${token.start} ${token.tier}`);
}
