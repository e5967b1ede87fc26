import { basename } from 'node:path';
import type { AlignerModel } from '../../../core/aligners/align.ts';
import { alignerModelOf } from '../../../core/aligners/align.ts';
import type { Aligned, AlignmentRequest } from '../../../core/aligners/pipeline.ts';
import { alignUtterances } from '../../../core/aligners/pipeline.ts';
import type { CorpusFit } from '../../../core/aligners/search/corpus-fit.ts';
import type { SpokenText, Utterance } from '../../../core/aligners/utterances.ts';
import { languageName } from '../../../core/aligners/worded-doubts.ts';
import type { WordsAndPhones } from '../../../core/annotation/labelled-words.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import type { GuidedSource } from '../../../core/neural/guide.ts';
import type { NeuralModel } from '../../../core/neural/model-file.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { hasSeparators, isUnspaced } from '../../../core/phones/phonetic-text.ts';
import { PHONES, PHONETIC } from '../../../core/phones/phonetic-words.ts';
import { loadModel } from '../../files/model.ts';
import type { AudioRef } from '../../files/sound.ts';
import type { Constant } from '../../workers/packed.ts';
import { unpackConstant } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { guidedSource, modelHearing } from '../accurate/guided.ts';
import type { Accuracy } from '../accurate/job.ts';
import { lexiconFor, type Pronouncing, spokenLanguage } from '../pronounce/lexicon.ts';
import { ownChannels } from '../speakers/channels.ts';
import type { SpeakerAudio } from './own-speech.ts';
import { withChannelsAtHand, withOwnSpeech } from './own-speech.ts';

export interface AlignSettings extends Pronouncing, Accuracy {
  /** The bundled model when absent. */
  model?: Uint8Array;
  /** `neural`, `hmm` or `vsmsf`; that of the model when absent. */
  method?: string;
  /** An eSpeak NG code, `PHONETIC` or `PHONES`. */
  language: string;
  /** From `fitCorpus`. */
  fit?: Constant<CorpusFit>;
  /** Whether stops are split into closure and release. When absent, they are if they have been in the tiers. */
  narrow?: boolean;
}

export interface AlignInput extends SpeakerAudio, AlignSettings {
  /** They may not overlap. */
  utterances: Utterance[];
  /** That which the speaker's file gives. It comes before `language`, if its words can be pronounced. */
  tierLanguage?: string;
  /** Whom warnings name, where there are several. */
  speaker?: string;

  /** The tiers that it goes into, for what a person has checked or typed in them. */
  tiers?: WordsAndPhones;
  /** Whether a person says that every word was spoken, so that none is left out or doubted. */
  allSaid?: boolean;
  /** The stretches that will be aligned, if they are not the utterances. */
  heard?: readonly Partial<Span>[];
}

function modelFor({ model: bytes, method }: AlignSettings, source: GuidedSource): AlignerModel {
  const model = loadModel(bytes);
  if (method === undefined || method === model.method)
    return alignerModelOf(model.method === 'neural' ? modelHearing(source, model) : model);
  if (method === 'hmm' && model.method === 'vsmsf') return { method, set: model.sets[0] };
  throw new InputError(
    `Method ${method} needs a model from \`juncture train --method ${method}\`, and this one is ${model.method}.`,
  );
}

/** What finds releases: the model in use, or the bundled one if that is of phone models alone. */
export function networkFor(
  { model: bytes }: Pick<AlignSettings, 'model'>,
  source: Pick<GuidedSource, 'guide'> = {},
): NeuralModel {
  const model = loadModel(bytes);
  return modelHearing(source, model.method === 'neural' ? model : neuralModelOf(loadModel()));
}

/** A text of phones that shows where its words end is aligned as words, with its own phones and no others. */
function withPhoneticWords(input: AlignInput): AlignInput {
  if (input.language !== PHONES) return input;
  const all = input.utterances.map(({ text }) => text).join('\n');
  const isSeparated = hasSeparators(all);
  if (!isSeparated && !isUnspaced(all)) return input;
  const { dictionary, dictionaries, corrections, letters, phoneSet, ...rest } = input;
  // An utterance of one word has no separator of its own.
  const utterances = input.utterances.map((one) => (isSeparated ? { ...one, text: `${one.text} |` } : one));
  return { ...rest, language: PHONETIC, utterances };
}

/** The channel that was given, or else the speaker's own, if the sound shows one. */
export async function speakerChannel({
  audioPath,
  channel,
  utterances,
  others = [],
}: AudioRef & Pick<AlignInput, 'utterances' | 'others'>): Promise<number | undefined> {
  const own = utterances.map(({ start = 0, end = Number.POSITIVE_INFINITY }) => ({ start, end }));
  return channel ?? (await ownChannels(audioPath, [{ own, others }]))[0];
}

/** The text of an input, with the lexicons that pronounce it. */
export function spokenText(given: AlignInput): SpokenText {
  const input = withPhoneticWords(given);
  return {
    utterances: input.utterances,
    language: input.language,
    lexiconFor: (language, ownDictionary = input.ownDictionary) => lexiconFor(language, { ...input, ownDictionary }),
  };
}

/** Opens a speaker's sound and builds the aligner's request. Every alignment gets its request here. */
export async function withRequest<Result>(
  given: AlignInput,
  work: (request: AlignmentRequest, warnings: readonly string[]) => Promise<Result>,
): Promise<Result> {
  const input = { ...given, language: await spokenLanguage(given) };
  const { audioPath, speaker, tiers: constraints, fit, allSaid, narrow } = input;
  const name = basename(audioPath) + (speaker === undefined ? '' : `, speaker ${speaker}`);
  const notes =
    input.language === given.language
      ? []
      : [
          `${name}: aligned as ${languageName(input.language)}, as its file or its draft says. The table of speakers can give another language.`,
        ];
  const others = input.channel === undefined ? input.others : undefined;
  return withChannelsAtHand(audioPath, (channels) =>
    withOwnSpeech(input, ({ source: sound, duration, warnings }) => {
      const source = guidedSource(input, sound, input.heard ?? input.utterances);
      const settings = {
        model: modelFor(input, source),
        fit: fit && unpackConstant(fit),
        allSaid,
        narrow,
        network: (): NeuralModel => networkFor(input, source),
      };
      const request = { source, duration, name, constraints, others, channels, ...spokenText(input), ...settings };
      return work(request, [...warnings, ...notes]);
    }),
  );
}

export function alignSpeaker(input: AlignInput, progress: Progress): Promise<Aligned> {
  return withRequest(input, async (request, warnings) => {
    const aligned = await alignUtterances(request, progress);
    return { ...aligned, warnings: [...warnings, ...aligned.warnings] };
  });
}
