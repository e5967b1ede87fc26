// These run wherever the large model is held.
import type { Recogniser } from '../../../core/whisper/decode.ts';
import {
  findLanguage,
  type Impression,
  type RecognisedWindow,
  type RecogniseOptions,
  recogniseWindow,
} from '../../../core/whisper/recognise.ts';
import type { Vocabulary } from '../../../core/whisper/vocabulary.ts';
import { type Placed, windowSamples } from '../../../core/whisper/windows.ts';
import { readVocabulary } from '../../models/checkpoint.ts';
import type { StoredModel } from '../../models/store.ts';
import { loadWhisper } from '../../models/whisper.ts';
import type { Progress } from '../../workers/task.ts';
import { guideKeeper } from '../accurate/tasks.ts';
import { type SpeakerAudio, withOwnSpeech } from '../align/own-speech.ts';

export interface WindowInput {
  model: StoredModel;
  audio: SpeakerAudio;
  window: Placed[];
}

interface RecogniseInput extends WindowInput, Omit<RecogniseOptions, 'listener' | 'onProgress'> {
  /** Whether what the encoder hears is kept for accurate boundaries. */
  keepsGuide?: boolean;
}

const vocabularies = new Map<string, Vocabulary>();

function vocabularyOf({ folder, sha256 }: StoredModel): Vocabulary {
  const vocabulary = vocabularies.get(folder + sha256) ?? readVocabulary(folder);
  vocabularies.set(folder + sha256, vocabulary);
  return vocabulary;
}

async function recogniserOf(model: StoredModel): Promise<Recogniser> {
  return { whisper: await loadWhisper(model), vocabulary: vocabularyOf(model) };
}

/** Whisper's codes of the languages that a model can draft. It is refused here if memory is too short for it. */
export async function languagesOf(model: StoredModel): Promise<string[]> {
  const { languages } = (await recogniserOf(model)).vocabulary;
  return languages.size > 0 ? [...languages.keys()] : ['en'];
}

export async function languageIn({ model, audio, window }: WindowInput, progress: Progress): Promise<Impression> {
  const samples = await withOwnSpeech(audio, async ({ source }) => windowSamples(source, window));
  return findLanguage(await recogniserOf(model), samples, progress);
}

export async function recognise(
  { model, audio, window, keepsGuide, ...options }: RecogniseInput,
  onProgress: Progress,
): Promise<RecognisedWindow> {
  const recogniser = await recogniserOf(model);
  return withOwnSpeech(audio, ({ source }) => {
    const listener = keepsGuide ? guideKeeper(source, window) : undefined;
    return recogniseWindow(recogniser, windowSamples(source, window), window, { ...options, listener, onProgress });
  });
}
