import type { Span } from './tier.ts';

/** The label of an utterance that has no text yet. A blank would lose its times in most formats. */
export const UNTRANSCRIBED = 'xxx';

/** The tier of utterances of a recording's one speaker. */
export const UTTERANCE_TIER = 'utterances';

export interface FoundUtterance extends Span {
  /** The mean chance of speech in it. */
  confidence: number;
}

export interface UtteranceLimits {
  /** A shorter pause does not end an utterance. */
  leastPauseSeconds: number;
  longestSeconds: number;
}

export const DEFAULT_UTTERANCE_LIMITS: UtteranceLimits = { leastPauseSeconds: 0.4, longestSeconds: 15 };

/** The tier that the utterances of a channel, from 0, or of the mix are found into. */
export function utteranceTierName(channel: number | undefined): string {
  return channel === undefined ? UTTERANCE_TIER : `channel ${channel + 1}`;
}

/** How many people share a microphone. */
export type SpeakerCount = number | 'auto';

/** The tier of a speaker, from 0, who was told from the others by voice. */
export function voiceTierName(speaker: number): string {
  return `speaker ${speaker + 1}`;
}

export const isVoiceTier = (name: string): boolean => /^speaker \d+$/.test(name);

export function isFoundTier(name: string): boolean {
  return name === UTTERANCE_TIER || /^channel \d+$/.test(name) || isVoiceTier(name);
}

/** SayMore writes `%ignore%` in a segment that its user skips. */
export function hasText(label: string): boolean {
  return !['', UNTRANSCRIBED, '%ignore%'].includes(label.trim());
}
