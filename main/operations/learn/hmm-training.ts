import { basename } from 'node:path';
import type { LabelledUtterance, TrainingUtterance } from '../../../core/aligners/hmm/corpus.ts';
import { type BoundaryError, forcedErrors, passagesOf } from '../../../core/aligners/hmm/corpus.ts';
import { foldPhones, foldTranscript, unfolded } from '../../../core/aligners/hmm/folding.ts';
import { type HmmSettings, type Passage, trainHmmSet } from '../../../core/aligners/hmm/training.ts';
import { pronouncedPhone, pronouncePhones } from '../../../core/aligners/transcript-to-phones.ts';
import { pronounceUtterances } from '../../../core/aligners/utterances.ts';
import { toSamples } from '../../../core/audio/signal.ts';
import { InputError } from '../../../core/errors.ts';
import { cutSpan, type Piece, readPiece } from '../../../core/learning/cutting.ts';
import type { HmmSet } from '../../../core/neural/model-file.ts';
import type { Notation } from '../../../core/phones/notation.ts';
import { withSpeech } from '../../files/speech.ts';
import { Spool } from '../../files/spool.ts';
import { unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import type { AlignInput } from '../align/request.ts';
import { speakerChannel, spokenText } from '../align/request.ts';
import type { PackedExample } from './examples.ts';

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
  const phones = intervals.map(({ start, end, text }) => ({ start, end, ...pronouncedPhone(text, notation) }));
  return { signal, phones: fold ? foldPhones(phones) : phones };
}

/** For a flat start: only the order of the labels. */
export function withoutBoundaries({ signal, intervals }: Piece, { notation }: Labelling): TrainingUtterance {
  const [from, to] = [intervals[0].start, intervals[intervals.length - 1].end].map((time) =>
    toSamples(time, signal.sampleRate),
  );
  const labels = intervals.map(({ text }) => text).filter((text) => text.trim() !== '');
  return { signal: { ...signal, samples: signal.samples.subarray(from, to) }, ...pronouncePhones(labels, notation) };
}

/** Each utterance of a speaker's transcript. Returns a warning for each that is too long. */
export async function eachTranscribed(
  input: AlignInput,
  take: (utterance: TrainingUtterance) => void,
): Promise<string[]> {
  return withSpeech({ ...input, channel: await speakerChannel(input) }, async ({ source, duration }) => {
    const warnings: string[] = [];
    for (const { transcript, stretch } of await pronounceUtterances(spokenText(input), duration)) {
      const [from, to] = [stretch.start, stretch.end].map((time) => toSamples(time, source.sampleRate));
      if (stretch.end - stretch.start <= MOST_UTTERANCE_SECONDS) {
        take({ signal: { samples: source.read(from, to - from), sampleRate: source.sampleRate }, transcript });
      } else {
        warnings.push(
          `${basename(input.audioPath)}: the utterance from ${stretch.start} s is over ${MOST_UTTERANCE_SECONDS} s long, and was left out. Give a tier of shorter utterances.`,
        );
      }
    }
    return warnings;
  });
}

export interface TrainHmmInput extends HmmSettings, Labelling {
  /** Speech with labelled boundaries, and speech of which only the text is known. */
  examples: PackedExample[];
  transcribed: AlignInput[];
  /** Use only the order of the examples' labels. */
  flatStart?: boolean;
}

export interface TrainedSet {
  set: HmmSet;
  /** Of the speech that it was trained on. */
  seconds: number;
  warnings: string[];
}

/** Of the time of a training. */
const READING_SHARE = 0.3;

/** One parameterisation's phone models, from all the speech. Its features wait on disk between the rounds. */
export async function trainHmm(input: TrainHmmInput, progress: Progress): Promise<TrainedSet> {
  const { examples, transcribed, flatStart, fold } = input;
  const spool = new Spool<Passage>();
  const warnings: string[] = [];
  let [seconds, read] = [0, 0];
  const take = (given: TrainingUtterance): void => {
    const passages = passagesOf(
      fold && 'transcript' in given ? { ...given, transcript: foldTranscript(given.transcript) } : given,
      input,
    );
    spool.add(passages);
    seconds += (passages[passages.length - 1].to - passages[0].from) * passages[0].frames.step;
  };
  const readOne = (): void => progress((READING_SHARE * ++read) / (examples.length + transcribed.length));
  try {
    for (const example of examples) {
      await eachPiece(example, (piece) => take((flatStart ? withoutBoundaries : withBoundaries)(piece, input)));
      readOne();
    }
    for (const speaker of transcribed) {
      warnings.push(...(await eachTranscribed(speaker, take)));
      readOne();
    }
    if (seconds === 0 && warnings.length > 0) throw new InputError(warnings[0]);
    const set = trainHmmSet(spool, input, (done) => progress(READING_SHARE + (1 - READING_SHARE) * done));
    return { set: fold ? unfolded(set) : set, seconds, warnings };
  } finally {
    spool.close();
  }
}

interface ForcePhonesInput extends Labelling {
  examples: PackedExample[];
  sets: HmmSet[];
  /** For each system, the set that it takes each type of boundary from. */
  mappings: number[][];
}

/** The errors of each system in each example. */
export async function forcePhones(input: ForcePhonesInput): Promise<BoundaryError[][][]> {
  const { examples, sets, mappings } = input;
  const all: BoundaryError[][][] = [];
  for (const example of examples) {
    const own = mappings.map((): BoundaryError[] => []);
    await eachPiece(example, (piece) => {
      for (const [system, errors] of forcedErrors(withBoundaries(piece, input), sets, mappings).entries())
        own[system].push(...errors);
    });
    all.push(own);
  }
  return all;
}
