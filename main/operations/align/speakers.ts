import type { Utterance } from '../../../core/aligners/utterances.ts';
import type { AnnotationTier, Interval, IntervalTier } from '../../../core/annotation/annotation.ts';
import { loosened } from '../../../core/annotation/rough-times.ts';
import { mayHoldUtterances } from '../../../core/annotation/speakers.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { readTurns } from '../../../core/annotation/turns.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { personOf, type RecordingRef } from '../../../core/corpus/people.ts';
import type { SpeakerTable } from '../../../core/corpus/speaker-table.ts';
import { isPhonetic, PHONES } from '../../../core/phones/phonetic-words.ts';
import { tokenise } from '../../../core/phones/transcript.ts';
import type { AlignInput } from './request.ts';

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
  /** Who it is in the table of speakers; blank for the recording's own speaker. */
  person?: string;
  /** What the user should know of how the text was read. */
  warnings?: string[];
  /** What holds for this speaker in place of the settings for all. */
  own?: Partial<Pick<AlignInput, 'channel' | 'language' | 'tierLanguage' | 'ownDictionary' | 'others' | 'hasOthers'>>;
}

export interface TextChoice {
  /** The tiers to take the text from. */
  textTiers?: string[];
  language: string;
}

function labelled({ items }: IntervalTier): Interval[] {
  return items.filter(({ text }) => text.trim() !== '');
}

/** The speakers of a transcript, by their labels; none if it holds no more than white space and punctuation. */
export function speakersInTranscript(
  transcript: string,
  { language }: TextChoice,
  nameOf: (label: string) => string = String,
): Speaker[] {
  // In X-SAMPA, `A:` is a long vowel.
  const { turns, warnings } = readTurns(isPhonetic(language) ? '' : transcript);
  const said = turns.filter(({ text }) => tokenise(text).length > 0).map((turn, place) => ({ ...turn, place }));
  const bySpeaker = Map.groupBy(said, ({ speaker }) => nameOf(speaker));
  if (bySpeaker.size > 1) {
    return Array.from(bySpeaker, ([name, own]) => ({
      name,
      person: name,
      utterances: own.map(({ text }) => ({ text })),
      turns: own.map(({ place }) => place),
      warnings,
    }));
  }
  const text = turns.length > 0 ? said.map((turn) => turn.text).join('\n') : transcript;
  return /[^\s\p{P}]|[?@{}&]/u.test(text) ? [{ utterances: [{ text }], warnings }] : [];
}

/** The speaker of one of the tiers of utterances. */
export function speakerInTier(tier: IntervalTier, all: readonly IntervalTier[]): Speaker {
  const others = all.filter(
    ({ name, speaker }) => name !== tier.name && (speaker === undefined || speaker !== tier.speaker),
  );
  const [given, theirs] = [tier.items.filter(({ text }) => hasText(text)), others.flatMap(labelled)];
  return {
    tier,
    person: tier.speaker ?? (others.length > 0 ? tier.name : ''),
    utterances: tier.rough ? loosened(given, theirs) : given,
    others: theirs,
  };
}

/** A speaker for each tier of utterances. Failing those, the text of the words or of the phones. */
export function speakersInTiers(tiers: readonly AnnotationTier[], choice: TextChoice): Speaker[] {
  const filled = tiers.filter((tier): tier is IntervalTier => tier.kind === 'interval' && labelled(tier).length > 0);
  const spoken = filled.filter(mayHoldUtterances);
  const chosen = choice.textTiers ? filled.filter(({ name }) => choice.textTiers?.includes(name)) : spoken;
  if (chosen.length > 0 || choice.textTiers)
    return chosen.map((tier) => ({ ...speakerInTier(tier, spoken), name: chosen.length > 1 ? tier.name : undefined }));
  const fallback = filled.find(({ name }) => (choice.language === PHONES ? /^phones?$/i : /^words?$/i).test(name));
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

/** The speaker with the language and the dictionary that the table has for them. Its language comes before their tier's. */
export function withLanguage<Known extends Speaker>(
  speaker: Known,
  table: SpeakerTable,
  recording: RecordingRef,
): Known {
  const { language, dictionary } = personOf(table, recording, speaker.person ?? '');
  const tierLanguage = speaker.own?.tierLanguage ?? speaker.tier?.language;
  const own = {
    ...speaker.own,
    ...(language === '' ? { tierLanguage } : { language, tierLanguage: undefined }),
    ownDictionary: dictionary?.id,
  };
  return { ...speaker, own };
}

export type TranscribedPart = Pick<AlignInput, 'utterances'> & Speaker['own'];

/** What is aligned in one go: each speaker's utterances, or all the turns of a text as one transcript. */
export function transcribedParts(speakers: readonly Speaker[]): TranscribedPart[] {
  const all = turnsInOrder(speakers).map(({ text, speaker }) => {
    const { language, ownDictionary } = speakers[speaker].own ?? {};
    return { text, language, ownDictionary };
  });
  if (all.length === 0) return speakers.map(({ utterances, others, own }) => ({ utterances, others, ...own }));
  const turns = all.some(({ language, ownDictionary }) => language ?? ownDictionary) ? all : undefined;
  return [{ utterances: [{ text: all.map(({ text }) => text).join('\n'), turns }] }];
}

/** The name of a tier that a speaker is aligned into: `words`, or `NAME - words`. */
export function speakerTierName({ name: speaker }: Pick<Speaker, 'name'>, name: string): string {
  return speaker === undefined ? name : `${speaker} - ${name}`;
}
