// The options of the library. They are those of the command line, in camel case, and both are read by `settings.ts`.
import type { Flag, MATCH_MODES, SPEAKER_SOURCES } from '../../core/options.ts';
import type { NOTATIONS } from '../../core/phones/notation.ts';

export interface RunOptions {
  /** Stops the work. The promise is then rejected with the signal's reason. */
  signal?: AbortSignal;
  /** Is told the share that is done, from 0 to 1. */
  onProgress?(fraction: number): void;
}

export interface ListeningOptions {
  /** Only this channel is used, counting from 1. */
  channel?: number;
  /** The path of a model from `juncture train`, or exported from a project. */
  model?: string;
  /** Gives better boundaries, more slowly. It needs `juncture models get openai/whisper-small`. */
  accurate?: boolean;
  /** Splits stops into closure and release. */
  narrow?: boolean;
}

export interface SegmentOptions extends ListeningOptions {
  /** One of `juncture methods`; by default `neural`. */
  method?: string;
  preset?: 'tuned' | 'paper';
  /** The method's own options, by name. */
  option?: Record<string, number | boolean | string>;
  /** The confidence from which a boundary is proposed. */
  threshold?: number;
  /** Adds a point tier with the confidence of each boundary. */
  confidence?: boolean;
}

export interface PronouncingOptions {
  /** A code such as `en` or `de`. */
  language?: string;
  /** The path of a dictionary, with a word and its phones on each line. */
  dictionary?: string;
  /** The path of a table of letters and their phones. */
  letters?: string;
  phoneSet?: (typeof NOTATIONS)[number];
  /** Marks stress on vowels in the IPA. */
  stress?: boolean;
  /** Of files that are not Unicode, such as `windows-1251`. */
  encoding?: string;
}

export interface SpeakerOptions {
  /** The path of a CSV file with each speaker's language, pitch range and formant ceiling. */
  speakers?: string;
  speakersFrom?: (typeof SPEAKER_SOURCES)[number];
  sameSpeakers?: boolean;
}

export interface AlignOptions extends ListeningOptions, PronouncingOptions, SpeakerOptions {
  /** Says that the transcript is phones, and not words. */
  phones?: boolean;
  /** By default that of the model. */
  method?: 'neural' | 'hmm' | 'vsmsf';
  /** The tiers of utterances to align; by default each is a speaker. */
  tier?: string | string[];
  confidence?: boolean;
  syllables?: boolean;
  /** Unless this is false, phone models are first fitted to the speech. */
  fit?: boolean;
}

export interface UtteranceOptions extends Pick<ListeningOptions, 'channel' | 'model'> {
  /** In seconds. A shorter pause does not end an utterance. */
  leastPause?: number;
  /** In seconds. A longer utterance is cut at its clearest pause. */
  longest?: number;
  /** How many people on one microphone are told apart by voice; by default there is a speaker a channel. */
  speakerCount?: number | 'auto';
}

export interface TranscribeOptions extends ListeningOptions, PronouncingOptions, UtteranceOptions {
  /** A model from `juncture models`. */
  recogniser?: string;
  /** Names and local words that may occur. */
  prompt?: string;
}

export interface SearchOptions {
  label?: string;
  before?: string;
  after?: string;
  word?: string;
  /** How those four are matched; by default `is`. */
  match?: (typeof MATCH_MODES)[number];
  minMs?: number;
  maxMs?: number;
  speaker?: string;
}

export interface MeasureOptions
  extends SpeakerOptions,
    SearchOptions,
    Pick<PronouncingOptions, 'language' | 'dictionary' | 'letters'>,
    Pick<ListeningOptions, 'channel'> {
  /** By default all interval tiers. `phones` takes in each speaker's. */
  tier?: string | string[];
  pitchFloor?: number;
  pitchCeiling?: number;
  formantCeiling?: number | 'auto';
  /** How many formants lie below the ceiling. */
  formants?: number;
  /** Further points of each interval, in percent. */
  points?: number[];
  /** Gives whole tracks, with a row for each frame. */
  tracks?: boolean;
  /** The step of those frames, in ms. */
  step?: number;
  context?: boolean;
  voice?: boolean;
  /** Rows with any of these flags are left out. */
  leaveOut?: Flag[];
}
