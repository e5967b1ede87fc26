import { basename } from 'node:path';
import { type TrainingUtterance, trainHmm, trainVsmsf } from '../../../core/aligners/hmm/corpus.ts';
import { scriptOfPhones, scriptPhone } from '../../../core/aligners/transcript-to-phones.ts';
import { toSamples } from '../../../core/audio/signal.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { InputError } from '../../../core/errors.ts';
import { type Parameterisation, writeModel } from '../../../core/neural/model-file.ts';
import { notationOf } from '../../../core/phones/notation.ts';
import { withSpeech } from '../../files/speech.ts';
import type { Progress } from '../../workers/task.ts';
import { type AlignInput, scriptsOf } from '../align/align-input.ts';
import { speakerChannel } from '../align/speaker-channel.ts';
import { type Example, MOST_PIECES, readPieces } from './pieces.ts';

export interface TrainHmmInput {
  method: 'hmm' | 'vsmsf';
  /** For `hmm`. */
  parameterisation: Parameterisation;
  gaussians: number;
  /** Speech with labelled boundaries, and speech of which only the text is known. */
  examples: Example[];
  transcribed: AlignInput[];
  /** Use only the order of the examples' labels. */
  flatStart?: boolean;
}

/** Baum-Welch takes time and memory by the square of an utterance's length. */
const MOST_UTTERANCE_SECONDS = 30;

async function labelledUtterances({ examples, flatStart }: TrainHmmInput): Promise<TrainingUtterance[]> {
  const pieces = (await readPieces(examples)).filter(({ labelled }) => labelled);
  const notation = notationOf(pieces.flatMap(({ intervals }) => intervals.map(({ text }) => text)));
  return pieces.map(({ signal, intervals }) => {
    if (!flatStart)
      return {
        signal,
        phones: intervals.map(({ start, end, text }) => ({ start, end, ipa: scriptPhone(text, notation).ipa })),
      };
    const [from, to] = [intervals[0].start, intervals[intervals.length - 1].end].map((time) =>
      toSamples(time, signal.sampleRate),
    );
    const { script } = scriptOfPhones(
      intervals.map(({ text }) => text).filter((text) => text.trim() !== ''),
      notation,
    );
    return { signal: { ...signal, samples: signal.samples.subarray(from, to) }, script };
  });
}

async function transcribedUtterances(inputs: readonly AlignInput[], warnings: string[]): Promise<TrainingUtterance[]> {
  const utterances: TrainingUtterance[] = [];
  const sample = evenSample(inputs, MOST_PIECES);
  for (const input of sample) {
    await withSpeech({ ...input, channel: await speakerChannel(input) }, async ({ source, duration }) => {
      for (const { script, stretch } of evenSample(
        await scriptsOf(input, duration),
        Math.ceil(MOST_PIECES / sample.length),
      )) {
        const [from, to] = [stretch.start, stretch.end].map((time) => toSamples(time, source.sampleRate));
        if (stretch.end - stretch.start <= MOST_UTTERANCE_SECONDS) {
          utterances.push({ signal: { samples: source.read(from, to - from), sampleRate: source.sampleRate }, script });
        } else {
          warnings.push(
            `${basename(input.audioPath)}: the utterance from ${stretch.start} s is over ${MOST_UTTERANCE_SECONDS} s long, and was left out. Give a tier of shorter utterances.`,
          );
        }
      }
    });
  }
  return utterances;
}

export default async function trainPhoneModels(
  input: TrainHmmInput,
  progress: Progress,
): Promise<{ model: Uint8Array; warnings: string[] }> {
  const warnings: string[] = [];
  const utterances = [
    ...(await labelledUtterances(input)),
    ...(await transcribedUtterances(input.transcribed, warnings)),
  ];
  if (utterances.length === 0 && warnings.length > 0) throw new InputError(warnings[0]);
  if (input.method === 'vsmsf' && !utterances.some((utterance) => 'phones' in utterance)) {
    throw new InputError(
      'vsmsf chooses its parameterisations by labelled boundaries, and there are none. Give TextGrids with phones, or use --method hmm.',
    );
  }
  const model =
    input.method === 'hmm' ? trainHmm(utterances, input) : trainVsmsf(utterances, input.gaussians, progress);
  return { model: writeModel(model), warnings };
}
