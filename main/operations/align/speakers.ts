import type { AnnotationTier, Interval, IntervalTier } from '../../../core/annotation/annotation.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { turnsOf } from '../../../core/annotation/turns.ts';
import { tokenise } from '../../../core/phones/transcript.ts';
import type { Utterance } from './align-input.ts';

/** What one speaker said. */
export interface Speaker {
  /** What the speaker's tiers are named after; absent for the one speaker of a recording. */
  name?: string;
  /** Where it was read, if from a tier of utterances. */
  tier?: IntervalTier;
  utterances: Utterance[];
  /** For a text with speakers' labels, which has no times: the place of each utterance among all the turns. */
  turns?: number[];
  /** When the other speakers talk, by which this one's channel is found. */
  others?: Span[];
}

export interface TextChoice {
  /** The one tier to take the text from. */
  tier?: string;
  /** Whether the text is phones. */
  phones?: boolean;
}

/** The names of tiers that hold an alignment, and not what is to be aligned. */
const ALIGNED_TIER = /(^| - )(words?|phones?|segments?|unsaid)$/i;

function labelled({ items }: IntervalTier): Interval[] {
  return items.filter(({ text }) => text.trim() !== '');
}

/** The speakers of a transcript, by their labels; none if it holds no more than white space and punctuation. */
export function speakersInTranscript(transcript: string, { phones }: TextChoice = {}): Speaker[] {
  // In X-SAMPA, `A:` is a long vowel.
  const turns = phones ? [] : turnsOf(transcript);
  const said = turns.filter(({ text }) => tokenise(text).length > 0).map((turn, place) => ({ ...turn, place }));
  const bySpeaker = Map.groupBy(said, ({ speaker }) => speaker);
  if (bySpeaker.size > 1) {
    return Array.from(bySpeaker, ([name, own]) => ({
      name,
      utterances: own.map(({ text }) => ({ text })),
      turns: own.map(({ place }) => place),
    }));
  }
  const text = turns.length > 0 ? said.map((turn) => turn.text).join('\n') : transcript;
  return /[^\s\p{P}]|[?@{}&]/u.test(text) ? [{ utterances: [{ text }] }] : [];
}

/** A speaker for each tier of utterances. Failing those, the text of the words or of the phones. */
export function speakersInTiers(tiers: readonly AnnotationTier[], choice: TextChoice): Speaker[] {
  const filled = tiers.filter((tier): tier is IntervalTier => tier.kind === 'interval' && labelled(tier).length > 0);
  const spoken = filled.filter(({ name }) => !ALIGNED_TIER.test(name));
  const chosen = choice.tier === undefined ? spoken : filled.filter(({ name }) => name === choice.tier);
  if (chosen.length > 0 || choice.tier !== undefined) {
    return chosen.map((tier) => ({
      name: chosen.length > 1 ? tier.name : undefined,
      tier,
      utterances: labelled(tier),
      others: spoken.filter((other) => other !== tier).flatMap(labelled),
    }));
  }
  const fallback = filled.find(({ name }) => (choice.phones ? /^phones?$/i : /^words?$/i).test(name));
  if (!fallback) return [];
  const utterances = labelled(fallback);
  if (utterances.some(({ text }) => /\S\s+\S/.test(text))) return [{ utterances }];
  // A tier of single words or phones is an earlier alignment, whose times are to be found anew.
  return [{ utterances: [{ text: utterances.map(({ text }) => text).join(' ') }] }];
}

/** The turns of all speakers, in the order of the text. */
export function turnsInOrder(speakers: readonly Speaker[]): { speaker: number; text: string }[] {
  return speakers
    .flatMap(({ utterances, turns = [] }, speaker) => turns.map((place, i) => ({ ...utterances[i], speaker, place })))
    .sort((a, b) => a.place - b.place);
}

/** What is aligned in one go: each speaker's utterances, or all the turns of a text as one script. */
export function scriptedParts(speakers: readonly Speaker[]): Pick<Speaker, 'utterances' | 'others'>[] {
  const turns = turnsInOrder(speakers);
  if (turns.length > 0) return [{ utterances: [{ text: turns.map(({ text }) => text).join('\n') }] }];
  return speakers.map(({ utterances, others }) => ({ utterances, others }));
}

/** The name of a tier that a speaker is aligned into: `words`, or `NAME - words`. */
export function speakerTierName({ name: speaker }: Pick<Speaker, 'name'>, name: string): string {
  return speaker === undefined ? name : `${speaker} - ${name}`;
}
