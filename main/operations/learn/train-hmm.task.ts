import { passagesOf, type TrainingUtterance } from '../../../core/aligners/hmm/corpus.ts';
import { foldScript, unfolded } from '../../../core/aligners/hmm/folding.ts';
import { type HmmSettings, type Passage, trainHmmSet } from '../../../core/aligners/hmm/training.ts';
import { InputError } from '../../../core/errors.ts';
import type { HmmSet } from '../../../core/neural/model-file.ts';
import { Spool } from '../../files/spool.ts';
import type { Progress } from '../../workers/task.ts';
import type { AlignInput } from '../align/align-input.ts';
import type { PackedExample } from './read-examples.task.ts';
import {
  eachPiece,
  eachTranscribed,
  type Labelling,
  withBoundaries,
  withoutBoundaries,
} from './training-utterances.ts';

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
export default async function trainHmm(input: TrainHmmInput, progress: Progress): Promise<TrainedSet> {
  const { examples, transcribed, flatStart, fold } = input;
  const spool = new Spool<Passage>();
  const warnings: string[] = [];
  let [seconds, read] = [0, 0];
  const take = (given: TrainingUtterance): void => {
    const passages = passagesOf(
      fold && 'script' in given ? { ...given, script: foldScript(given.script) } : given,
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
