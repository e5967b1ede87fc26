import { basename } from 'node:path';
import { align } from '../../../core/aligners/align.ts';
import {
  joinPauses,
  type Placed,
  phoneIntervals,
  type ScriptWord,
  wordIntervals,
} from '../../../core/aligners/script.ts';
import type { Interval } from '../../../core/annotation/annotation.ts';
import { withSpeech } from '../../files/speech.ts';
import type { Progress } from '../../workers/task.ts';
import { type AlignInput, modelFor, scriptsOf } from './align-input.ts';

export interface Aligned {
  /** Gapless from the first utterance's start to the last one's end; pauses are blank. No words for a text of phones. */
  words: Interval[];
  phones: Interval[];
  /** Of the boundary after each phone but the last. */
  confidence: number[];
  /** Words pronounced by eSpeak's rules. */
  guessed: string[];
  warnings: string[];
  /** Whether the text of some utterance seems to belong to other sound. The warnings say where. */
  mismatch: boolean;
  /** Of the recording. */
  duration: number;
}

/** The most that the boundaries of an utterance get when its text is not believed. */
const MISMATCH_CONFIDENCE = 0.2;

export default function alignRecording(input: AlignInput, progress: Progress): Promise<Aligned> {
  const model = modelFor(input);
  const name = basename(input.audioPath);
  return withSpeech(input, async ({ source, duration, warnings: audioWarnings }) => {
    const scripts = await scriptsOf(input, duration);
    const warnings = [...audioWarnings];
    const all: Placed[] = [];
    const words: ScriptWord[] = [];
    let mismatch = false;
    for (const [index, { script, stretch }] of scripts.entries()) {
      const onProgress = (fraction: number): void => progress((index + fraction) / scripts.length);
      const found = await align(source, script, stretch, model, { fit: input.fit, progress: onProgress });
      const previous = all.at(-1);
      if (previous && previous.end < stretch.start)
        all.push({ start: previous.end, end: stretch.start, confidence: previous.confidence });
      for (const item of found.placed) {
        const confidence = Math.min(item.confidence, found.mismatch ? MISMATCH_CONFIDENCE : 1);
        all.push({ ...item, confidence, word: item.word === undefined ? undefined : words.length + item.word });
      }
      for (const word of script) words.push(word);
      if (found.mismatch) {
        const place = scripts.length > 1 ? `${name}, from ${stretch.start.toFixed(2)} s` : name;
        warnings.push(
          `${place}: the transcript does not seem to match the recording. Check that it is the right one, and the language.`,
        );
      }
      mismatch ||= found.mismatch;
      if (index + 1 < scripts.length) onProgress(1);
    }
    const unknown = [...new Set(scripts.flatMap((scripted) => scripted.unknown))];
    if (unknown.length > 0) {
      const advice =
        input.language === undefined
          ? 'Write phones in the IPA, X-SAMPA or ARPAbet'
          : 'Add a pronunciation to the dictionary';
      warnings.push(
        `${name}: nothing is known of the sound of ${unknown.map((text) => `"${text}"`).join(', ')}, so any was accepted. ${advice}.`,
      );
    }
    const placed = joinPauses(all);
    return {
      words: input.language === undefined ? [] : wordIntervals(placed, words),
      phones: phoneIntervals(placed),
      confidence: placed.slice(1).map(({ confidence }) => confidence),
      guessed: [...new Set(scripts.flatMap((scripted) => scripted.guessed))],
      warnings,
      mismatch,
      duration,
    };
  });
}
