import type { CorpusFit } from '../../../core/aligners/search/corpus-fit.ts';
import type { AlignmentSpan } from '../../../core/aligners/transcript.ts';
import {
  type HeldWord,
  type PronouncedText,
  pronounceLabels,
  pronounceText,
} from '../../../core/aligners/transcript-to-phones.ts';
import type { WordsAndPhones } from '../../../core/annotation/labelled-words.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import { type Model, type NeuralModel, neuralModelOf } from '../../../core/neural/model-file.ts';
import type { Lexicon } from '../../../core/phones/lexicon.ts';
import { hasSeparators, isUnspaced } from '../../../core/phones/phonetic-text.ts';
import { PHONETIC } from '../../../core/phones/phonetic-words.ts';
import { loadModel } from '../../files/model.ts';
import type { AudioRef } from '../../files/sound.ts';
import type { Constant } from '../../workers/packed.ts';
import { lexiconFor, type Pronouncing } from '../pronounce/lexicon.ts';

export interface Utterance extends Pick<AlignmentSpan, 'startsWithPhone' | 'endsWithPhone'> {
  /** The start and the end of the recording when absent. */
  start?: number;
  end?: number;
  text: string;
  /** For turns that are not all in the same language: the text again, turn by turn. */
  turns?: { text: string; language?: string }[];
  /** The same text as the labels of a tier, where it is being realigned. */
  labels?: HeldWord[];
}

export interface AlignSettings extends Pronouncing {
  /** The bundled model when absent. */
  model?: Uint8Array;
  /** `neural`, `hmm` or `vsmsf`; that of the model when absent. */
  method?: string;
  /** When absent, the text is phones apart by spaces. */
  language?: string;
  /** From `fitCorpus`. */
  fit?: Constant<CorpusFit>;
  /** Whether stops are split into closure and release. When absent, they are if they have been in the tiers. */
  narrow?: boolean;
}

export interface AlignInput extends AudioRef, AlignSettings {
  /** They may not overlap. */
  utterances: Utterance[];
  /** Whom warnings name, where there are several. */
  speaker?: string;
  /** When other speakers talk, by which this one's channel is found if none is given. */
  others?: Span[];
  /** The tiers that it goes into, for what a person has checked or typed in them. */
  tiers?: WordsAndPhones;
  /** Whether a person says that every word was spoken, so that none is left out or doubted. */
  allSaid?: boolean;
}

export function modelFor({ model: bytes, method }: AlignSettings): Model {
  const model = loadModel(bytes);
  if (method === undefined || method === model.method) return model;
  if (method === 'hmm' && model.method === 'vsmsf') return { method, set: model.sets[0] };
  throw new InputError(
    `Method ${method} needs a model from \`juncture train --method ${method}\`, and this one is ${model.method}.`,
  );
}

/** What finds releases: the model in use, or the bundled one if that is of phone models alone. */
export function networkFor({ model: bytes }: Pick<AlignSettings, 'model'>): NeuralModel {
  const model = loadModel(bytes);
  return model.method === 'neural' ? model : neuralModelOf(loadModel());
}

export async function lexiconOf({ language, ...pronouncing }: AlignSettings): Promise<Lexicon | undefined> {
  return language === undefined ? undefined : lexiconFor(language, pronouncing);
}

/** A text of phones that shows where its words end is aligned as words, with its own phones and no others. */
export function withPhoneticWords(input: AlignInput): AlignInput {
  if (input.language !== undefined) return input;
  const all = input.utterances.map(({ text }) => text).join('\n');
  const isSeparated = hasSeparators(all);
  if (!isSeparated && !isUnspaced(all)) return input;
  const { dictionary, corrections, letters, phoneSet, ...rest } = input;
  // An utterance of one word has no separator of its own.
  const utterances = input.utterances.map((one) => (isSeparated ? { ...one, text: `${one.text} |` } : one));
  return { ...rest, language: PHONETIC, utterances };
}

async function pronouncedTurns(
  input: AlignInput,
  { text, turns = [{ text }], labels }: Utterance,
): Promise<PronouncedText[]> {
  if (labels) return [await pronounceLabels(labels, await lexiconOf(input))];
  const parts: PronouncedText[] = [];
  for (const [i, { language = input.language, ...turn }] of turns.entries())
    parts.push(await pronounceText(i > 0 ? `\n${turn.text}` : turn.text, await lexiconOf({ ...input, language })));
  return parts;
}

/** Each utterance's stretch of the recording with its transcript, in time order. */
export async function transcriptsOf(
  given: AlignInput,
  duration: number,
): Promise<(PronouncedText & { stretch: AlignmentSpan })[]> {
  const input = withPhoneticWords(given);
  const transcripts: (PronouncedText & { stretch: AlignmentSpan })[] = [];
  for (const utterance of input.utterances.toSorted((a, b) => (a.start ?? 0) - (b.start ?? 0))) {
    const { start: from = 0, end: to = duration, startsWithPhone, endsWithPhone } = utterance;
    const [start, end] = [Math.max(0, from), Math.min(duration, to)];
    if (!(end > start)) {
      throw new InputError(
        `The utterance from ${from} s to ${to} s has no sound: the recording lasts ${duration.toFixed(3)} s. Check that the two belong together.`,
      );
    }
    if (start < (transcripts.at(-1)?.stretch.end ?? 0))
      throw new InputError(`Two utterances overlap at ${start} s. Give each speaker a tier.`);
    const parts = await pronouncedTurns(input, utterance);
    transcripts.push({
      transcript: parts.flatMap(({ transcript }) => transcript),
      guessed: parts.flatMap(({ guessed }) => guessed),
      unknown: parts.flatMap(({ unknown }) => unknown),
      causes: parts.flatMap(({ causes }) => causes),
      stretch: { start, end, startsWithPhone, endsWithPhone },
    });
  }
  return transcripts;
}
