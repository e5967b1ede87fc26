// What the aligner has to tell of a speaker's text.

import type { CheckedAlignment } from './around-checks.ts';
import type { Cause } from './diagnosis.ts';
import type { PronouncedText } from './transcript-to-phones.ts';
import { languageName } from './worded-doubts.ts';

const MOST_NAMED = { words: 40, causes: 5 };

/** Names the words or phones of unknown sound, with the cause; nothing if there are none. */
export function unknownWarning(name: string, transcripts: readonly PronouncedText[], isPhones: boolean): string[] {
  const [unknown, causes] = (['unknown', 'causes'] as const).map((key) => [
    ...new Set(transcripts.flatMap((one) => one[key])),
  ]);
  if (unknown.length === 0) return [];
  const named = unknown.slice(0, MOST_NAMED.words).map((text) => `"${text}"`);
  const more = unknown.length > named.length ? ` and ${unknown.length - named.length} more` : '';
  const advice = isPhones ? 'Write phones in the IPA, X-SAMPA or ARPAbet.' : 'Add a pronunciation to the dictionary.';
  const reasons = [...causes.slice(0, MOST_NAMED.causes), advice].join(' ');
  return [`${name}: nothing is known of the sound of ${named.join(', ')}${more}, so any was accepted. ${reasons}`];
}

export function lackingWarnings(name: string, transcripts: readonly PronouncedText[]): string[] {
  return [...new Set(transcripts.flatMap(({ lacking = [] }) => lacking))].map(
    (language) =>
      `${name}: there are no rules for the language "${language}", so its words were pronounced like the others. List them in a dictionary, as word@s:${language}.`,
  );
}

export function overrulingWarnings(name: string, utterances: readonly CheckedAlignment[]): string[] {
  return utterances
    .flatMap(({ overrulings }) => overrulings)
    .map(
      ({ start, typed, text }) =>
        `${name}, at ${start.toFixed(2)} s: kept your ${typed ? `"${typed}"` : 'blank'}, where the text has ${text ? `"${text}"` : 'no word'}.`,
    );
}

/** One for each utterance whose text misfits: its cause, or else the text. A likelier language stands for all that have no other cause. */
export function misfitWarnings(
  name: string,
  utterances: readonly CheckedAlignment[],
  causes: ReadonlyMap<CheckedAlignment, Cause | undefined>,
  { isWhole, likelier }: { isWhole: boolean; likelier?: string },
): string[] {
  const blame =
    isWhole || (utterances.length > 1 && 2 * causes.size > utterances.length)
      ? 'the transcript does not seem to match the recording. Check that it is the right one, and the language.'
      : 'the text of this utterance does not seem to match its sound. Check its words and its times.';
  const own = [...causes].flatMap(([{ placed }, cause]) => {
    const place = isWhole ? name : `${name}, from ${placed[0].start.toFixed(2)} s`;
    if (cause) return `${place}: ${cause.fault}. ${cause.advice}`;
    return likelier ? [] : `${place}: ${blame}`;
  });
  return likelier
    ? [...own, `${name}: the words sound more like ${languageName(likelier)}. Check the language that you chose.`]
    : own;
}
