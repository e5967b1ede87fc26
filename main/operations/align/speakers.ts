import type { AnnotationTier, IntervalTier } from '../../../core/annotation/annotation.ts';
import type { Utterance } from './align-input.ts';

/** What one speaker said. `tier` is where it was read, if from a tier of utterances. */
export interface Speaker {
  tier?: IntervalTier;
  utterances: Utterance[];
}

export interface TextChoice {
  /** The one tier to take the text from. */
  tier?: string;
  /** Whether the text is phones. */
  phones?: boolean;
}

/** The names of tiers that hold an alignment, and not what is to be aligned. */
const ALIGNED_TIER = /(^| - )(words?|phones?|segments?)$/i;

function speakerOf(tier: IntervalTier): Speaker {
  return { tier, utterances: tier.items.filter(({ text }) => text.trim() !== '') };
}

/** The one speaker of a transcript; none if it holds no more than white space and punctuation. */
export function speakersInTranscript(text: string): Speaker[] {
  return /[^\s\p{P}]|[?@{}&]/u.test(text) ? [{ utterances: [{ text }] }] : [];
}

/** A speaker for each tier of utterances. Failing those, the text of the words or of the phones. */
export function speakersInTiers(tiers: readonly AnnotationTier[], choice: TextChoice): Speaker[] {
  const filled = tiers.filter(
    (tier): tier is IntervalTier => tier.kind === 'interval' && tier.items.some(({ text }) => text.trim() !== ''),
  );
  if (choice.tier !== undefined) return filled.filter(({ name }) => name === choice.tier).map(speakerOf);
  const spoken = filled.filter(({ name }) => !ALIGNED_TIER.test(name));
  if (spoken.length > 0) return spoken.map(speakerOf);
  const fallback = filled.find(({ name }) => (choice.phones ? /^phones?$/i : /^words?$/i).test(name));
  if (!fallback) return [];
  const { utterances } = speakerOf(fallback);
  if (utterances.some(({ text }) => /\S\s+\S/.test(text))) return [{ utterances }];
  // A tier of single words or phones is an earlier alignment, whose times are to be found anew.
  return [{ utterances: [{ text: utterances.map(({ text }) => text).join(' ') }] }];
}

/** The name of a tier that a speaker is aligned into: `words`, or `SPEAKER - words` where there are several. */
export function speakerTierName(speakers: readonly Speaker[], index: number, name: string): string {
  return speakers.length > 1 ? `${speakers[index].tier?.name} - ${name}` : name;
}
