import type { Annotation } from '../annotation/annotation.ts';
import { type Cue, draftOfCues } from './cues.ts';
import type { Reading } from './draft.ts';
import { intervalAt, linesOf, splitWords, timeAt } from './lines.ts';
import { repair } from './repair.ts';

const LONGEST_LETTER_SECONDS = 0.25;

/** The lines `KEY rest` of a file such as `utt2spk` or `wav.scp`. */
export function readKaldiMap(text: string): Map<string, string> {
  return new Map(Array.from(linesOf(text), (line) => splitWords(line.text, 1)).map(([[key], rest]) => [key, rest]));
}

/**
 * Each recording's utterances, from the lines `UTTERANCE RECORDING START END` of `segments`. Where each utterance is
 * its own speaker, Kaldi was not told who speaks.
 */
export function readKaldiSegments(
  segments: string,
  texts: ReadonlyMap<string, string>,
  speakers: ReadonlyMap<string, string>,
  reading: Reading,
): Map<string, Annotation> {
  const cues = Array.from(linesOf(segments, reading), ({ text: line, place }): Cue & { recording: string } => {
    const [[utterance, recording, start, end]] = splitWords(line, 4);
    const text = texts.get(utterance);
    if (text === undefined) reading.warn(place, `the utterance "${utterance}" has no text, and was left out.`, 'text');
    // An end of -1 is that of the recording, which is not known here.
    const until =
      timeAt(end, place, reading) < 0
        ? String(timeAt(start, place, reading) + (text?.length ?? 0) * LONGEST_LETTER_SECONDS)
        : end;
    const speaker = speakers.get(utterance) === utterance ? undefined : speakers.get(utterance);
    return { ...intervalAt([start, until], 1, text ?? '', place, reading), recording, speaker };
  });
  const byRecording = Map.groupBy(cues, ({ recording }) => recording);
  return new Map(Array.from(byRecording, ([name, own]) => [name, repair(draftOfCues(own, reading), reading)]));
}
