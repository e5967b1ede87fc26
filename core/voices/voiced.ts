// Utterances on one microphone, as they go to be told apart by voice and as they come back.
import type { Span } from '../annotation/tier.ts';

/** The bundled map of voices reads this checkpoint's layers, and fits no other. */
export const VOICE_MODEL = 'openai/whisper-small';

export interface VoicedUtterance extends Span {
  /** Whose it is so far, from 0. */
  speaker?: number;
  /** Whether a person says so. It then stays, and teaches that speaker's voice. */
  isChosen?: boolean;
  /** Given if it has text: it is then cut only between these, and not at all if there are none. */
  words?: readonly Span[];
}

/** An utterance, or a part of one, in one voice. */
export interface Turn extends Span {
  speaker: number;
  /** The index among its utterance's words of the first that it holds. */
  firstWord: number;
  isUnsure: boolean;
  /** Where a second person seems to speak. These may reach into the next turn. */
  overlaps: Span[];
}
