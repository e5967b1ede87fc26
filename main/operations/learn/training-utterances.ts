import { basename } from 'node:path';
import type { LabelledUtterance, TrainingUtterance } from '../../../core/aligners/hmm/corpus.ts';
import { foldPhones } from '../../../core/aligners/hmm/folding.ts';
import { scriptOfPhones, scriptPhone } from '../../../core/aligners/transcript-to-phones.ts';
import { toSamples } from '../../../core/audio/signal.ts';
import { cutSpan, type Piece, readPiece } from '../../../core/learning/cutting.ts';
import type { Notation } from '../../../core/phones/notation.ts';
import { withSpeech } from '../../files/speech.ts';
import { unpack } from '../../workers/packed.ts';
import { type AlignInput, scriptsOf } from '../align/align-input.ts';
import { speakerChannel } from '../align/speaker-channel.ts';
import type { PackedExample } from './read-examples.task.ts';

/** How the labels of the examples are read. */
export interface Labelling {
  notation: Notation;
  /** To the 48 phones of Lee and Hon. */
  fold: boolean;
}

/** Long enough for a sentence to stay whole. */
const PIECE_SECONDS = 8;
/** Baum-Welch takes time and memory by the square of an utterance's length. */
const MOST_UTTERANCE_SECONDS = 30;

/** All that is labelled in a recording, a piece at a time. */
export function eachPiece(packed: PackedExample, take: (piece: Piece) => void): Promise<void> {
  const example = unpack(packed.example);
  return withSpeech(example, ({ source }) => {
    for (const span of example.spans.filter(({ labelled }) => labelled)) {
      for (const run of cutSpan(span, PIECE_SECONDS)) {
        const piece = readPiece(source, span, run);
        if (piece) take(piece);
      }
    }
  });
}

export function withBoundaries({ signal, intervals }: Piece, { notation, fold }: Labelling): LabelledUtterance {
  const phones = intervals.map(({ start, end, text }) => ({ start, end, ...scriptPhone(text, notation) }));
  return { signal, phones: fold ? foldPhones(phones) : phones };
}

/** For a flat start: only the order of the labels. */
export function withoutBoundaries({ signal, intervals }: Piece, { notation }: Labelling): TrainingUtterance {
  const [from, to] = [intervals[0].start, intervals[intervals.length - 1].end].map((time) =>
    toSamples(time, signal.sampleRate),
  );
  const labels = intervals.map(({ text }) => text).filter((text) => text.trim() !== '');
  return { signal: { ...signal, samples: signal.samples.subarray(from, to) }, ...scriptOfPhones(labels, notation) };
}

/** Each utterance of a speaker's transcript. Returns a warning for each that is too long. */
export async function eachTranscribed(
  input: AlignInput,
  take: (utterance: TrainingUtterance) => void,
): Promise<string[]> {
  return withSpeech({ ...input, channel: await speakerChannel(input) }, async ({ source, duration }) => {
    const warnings: string[] = [];
    for (const { script, stretch } of await scriptsOf(input, duration)) {
      const [from, to] = [stretch.start, stretch.end].map((time) => toSamples(time, source.sampleRate));
      if (stretch.end - stretch.start <= MOST_UTTERANCE_SECONDS) {
        take({ signal: { samples: source.read(from, to - from), sampleRate: source.sampleRate }, script });
      } else {
        warnings.push(
          `${basename(input.audioPath)}: the utterance from ${stretch.start} s is over ${MOST_UTTERANCE_SECONDS} s long, and was left out. Give a tier of shorter utterances.`,
        );
      }
    }
    return warnings;
  });
}
