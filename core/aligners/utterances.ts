import { InputError } from '../errors.ts';
import type { Lexicon } from '../phones/lexicon.ts';
import { PHONES } from '../phones/phonetic-words.ts';
import type { AlignmentSpan } from './transcript.ts';
import type { HeldWord, PronouncedText } from './transcript-to-phones.ts';
import { pronounceLabels, pronounceText } from './transcript-to-phones.ts';

export interface Utterance extends Pick<AlignmentSpan, 'startsWithPhone' | 'endsWithPhone'> {
  /** The start and the end of the recording when absent. */
  start?: number;
  end?: number;
  text: string;
  /** For turns that are not all pronounced alike: the text again, turn by turn. */
  turns?: { text: string; language?: string; ownDictionary?: string }[];
  /** The same text as the labels of a tier, where it is being realigned. */
  labels?: HeldWord[];
  /** Whether the labels include every pause between the words, so that no other is sought there. */
  keepsPauses?: boolean;
}

/** What a speaker said, and how it is pronounced. */
export interface SpokenText {
  /** They may not overlap. */
  utterances: readonly Utterance[];
  /** An eSpeak NG code, `PHONETIC` or `PHONES`. */
  language: string;
  /** `ownDictionary` is the id of a turn's speaker's. */
  lexiconFor(language: string, ownDictionary?: string): Promise<Lexicon>;
}

/** A text of phones has none. */
export async function lexiconOf(
  { language, lexiconFor }: Omit<SpokenText, 'utterances'>,
  ownDictionary?: string,
): Promise<Lexicon | undefined> {
  return language === PHONES ? undefined : lexiconFor(language, ownDictionary);
}

export interface PronouncedUtterance extends PronouncedText {
  stretch: AlignmentSpan;
}

async function pronouncedTurns(
  spoken: SpokenText,
  { text, turns = [{ text }], labels }: Utterance,
): Promise<PronouncedText[]> {
  if (labels) return [await pronounceLabels(labels, await lexiconOf(spoken))];
  const parts: PronouncedText[] = [];
  for (const [i, { language = spoken.language, ...turn }] of turns.entries())
    parts.push(
      await pronounceText(
        i > 0 ? `\n${turn.text}` : turn.text,
        await lexiconOf({ ...spoken, language }, turn.ownDictionary),
      ),
    );
  return parts;
}

/** Each utterance's stretch of the recording with its transcript, in time order. */
export async function pronounceUtterances(spoken: SpokenText, duration: number): Promise<PronouncedUtterance[]> {
  const transcripts: PronouncedUtterance[] = [];
  for (const utterance of spoken.utterances.toSorted((a, b) => (a.start ?? 0) - (b.start ?? 0))) {
    const { start: from = 0, end: to = duration, startsWithPhone, endsWithPhone } = utterance;
    const [start, end] = [Math.max(0, from), Math.min(duration, to)];
    if (!(end > start)) {
      throw new InputError(
        `The utterance from ${from} s to ${to} s has no sound: the recording lasts ${duration.toFixed(3)} s. Check that the two belong together.`,
      );
    }
    if (start < (transcripts.at(-1)?.stretch.end ?? 0))
      throw new InputError(`Two utterances overlap at ${start} s. Give each speaker a tier.`);
    const parts = await pronouncedTurns(spoken, utterance);
    transcripts.push({
      transcript: parts
        .flatMap(({ transcript }) => transcript)
        .map((word, i) => (utterance.keepsPauses ? { ...word, joined: i > 0, holdsPauses: false } : word)),
      guessed: parts.flatMap(({ guessed }) => guessed),
      unknown: parts.flatMap(({ unknown }) => unknown),
      causes: parts.flatMap(({ causes }) => causes),
      lacking: parts.flatMap(({ lacking = [] }) => lacking),
      stretch: { start, end, startsWithPhone, endsWithPhone },
    });
  }
  return transcripts;
}
