import type { Annotation } from '../annotation/annotation.ts';
import { AUDIO_EXTENSIONS } from '../audio/extensions.ts';
import { type Cue, draftOfCues, onOneLine } from './cues.ts';
import type { Reading } from './draft.ts';
import { intervalAt, linesOf, splitWords, timeAt } from './lines.ts';
import { repair } from './repair.ts';

const LONGEST_LETTER_SECONDS = 0.25;

/** The lines `KEY rest` of a file such as `utt2spk` or `wav.scp`. */
export function readKaldiMap(text: string): Map<string, string> {
  return new Map(Array.from(linesOf(text), (line) => splitWords(line.text, 1)).map(([[key], rest]) => [key, rest]));
}

/** Where the sound of one of Kaldi's recordings is. The two sides of a call are two such, in one file. */
export interface KaldiSource {
  file?: string;
  /** From 0. */
  channel?: number;
}

/** How programs are told to take one channel, and the number that they give the first. */
const CHANNEL_OPTIONS: [RegExp, number][] = [
  [/\bremix\s+(\d+)(?![\d,v-]|\s+\d)/, 1],
  [/\bsph2pipe\b[^|]*\s-c\s*(\d+)/, 1],
  [/-map_channel\s+\d+\.\d+\.(\d+)/, 0],
  [/\bpan=\S*c0=c(\d+)(?![\d+])/, 0],
];

/** An entry of `wav.scp`. It may be a command, which is only searched for the name of a recording and for a channel. */
export function kaldiSourceOf(entry: string): KaldiSource {
  const unquoted = (word: string): string => word.replace(/^(["'])(.*)\1$/, '$2');
  if (!entry.endsWith('|')) return { file: unquoted(entry) || undefined };
  // What such a command gives is no longer in time with its file.
  if (/\s(trim|speed|tempo|-ss)\s/.test(entry)) return {};
  const words = (entry.match(/"[^"]*"|'[^']*'|(?:\\ |[^\s|<])+/g) ?? []).map((word) =>
    unquoted(word).replaceAll('\\ ', ' '),
  );
  const file = words.find((word) => AUDIO_EXTENSIONS.includes(/\.(\w+)$/.exec(word)?.[1].toLowerCase() ?? ''));
  const [channel] = CHANNEL_OPTIONS.flatMap(([pattern, first]) => {
    const number = Number(pattern.exec(entry)?.[1]) - first;
    return number >= 0 ? number : [];
  });
  return { file, channel };
}

/** An entry of `reco2file_and_channel`, which scoring uses: a file's name, then `A`, `B` or a number from 1. */
export function kaldiSideOf(entry: string): KaldiSource {
  const [[file, side = '']] = splitWords(entry, 2);
  const channel = /^[AB]$/i.test(side) ? 'AB'.indexOf(side.toUpperCase()) : Number(side) - 1;
  return { file, channel: Number.isInteger(channel) && channel >= 0 ? channel : undefined };
}

export interface KaldiUtterance extends Cue {
  recording: string;
  /** From 0. */
  channel?: number;
}

/**
 * The lines `UTTERANCE RECORDING START END` of `segments`, with a channel after them or not. Where each utterance is
 * its own speaker, Kaldi was not told who speaks.
 */
export function readKaldiSegments(
  segments: string,
  texts: ReadonlyMap<string, string>,
  speakers: ReadonlyMap<string, string>,
  reading: Reading,
): KaldiUtterance[] {
  return Array.from(linesOf(segments, reading), ({ text: line, place }): KaldiUtterance => {
    const [[utterance, recording, start, end, column = '']] = splitWords(line, 5);
    const text = texts.get(utterance);
    if (text === undefined) reading.warn(place, `the utterance "${utterance}" has no text, and was left out.`, 'text');
    // An end of -1 is that of the recording, which is not known here.
    const until =
      timeAt(end, place, reading) < 0
        ? String(timeAt(start, place, reading) + (text?.length ?? 0) * LONGEST_LETTER_SECONDS)
        : end;
    const speaker = speakers.get(utterance) === utterance ? undefined : speakers.get(utterance);
    const channel = /^\d+$/.test(column) ? Number(column) : undefined;
    return { ...intervalAt([start, until], 1, text ?? '', place, reading), recording, speaker, channel };
  });
}

/** The utterances of one file, as a tier for each speaker. Where nothing else tells its sides apart, each is a speaker. */
export function kaldiAnnotation(utterances: readonly KaldiUtterance[], reading: Reading): Annotation {
  const sideOf = ({ recording, channel }: KaldiUtterance): string => `${recording} ${channel}`;
  const hasSeveral = (values: readonly unknown[]): boolean => new Set(values).size > 1;
  const [hasSides, hasIds] = [hasSeveral(utterances.map(sideOf)), hasSeveral(utterances.map((one) => one.recording))];
  const cues = utterances.map((one) => {
    const side = hasIds || one.channel === undefined ? one.recording : `channel ${one.channel + 1}`;
    return { ...one, speaker: one.speaker ?? (hasSides ? side : undefined) };
  });
  const bySpeaker = Map.groupBy(cues, ({ speaker = '' }) => onOneLine(speaker).normalize('NFC'));
  const annotation = repair(draftOfCues(cues, reading), reading);
  const tiers = annotation.tiers.map((tier) => {
    const channels = bySpeaker.get(tier.speaker ?? '')?.map(({ channel }) => channel) ?? [];
    return channels[0] === undefined || hasSeveral(channels) ? tier : { ...tier, channel: channels[0] };
  });
  return { ...annotation, tiers };
}
