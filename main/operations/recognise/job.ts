import { languageName } from '../../../core/aligners/worded-doubts.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { InputError } from '../../../core/errors.ts';
import { isPhonetic } from '../../../core/phones/phonetic-words.ts';
import { WINDOW_SECONDS } from '../../../core/whisper/config.ts';
import { type Recognised, recogniseUtterances } from '../../../core/whisper/drafting.ts';
import { alignerCodeOf, whisperCodeOf } from '../../../core/whisper/languages.ts';
import { holdsNoSpeech, type Impression } from '../../../core/whisper/recognise.ts';
import { packWindows, secondsOf } from '../../../core/whisper/windows.ts';
import type { StoredModel } from '../../models/store.ts';
import type { RunOptions, TaskRunner } from '../../workers/pool.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import type { SpeakerAudio } from '../align/own-speech.ts';

export const recogniseTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** A model of the store, with what runs it. */
export interface Recognising {
  large: TaskRunner;
  model: StoredModel;
  /** Names and local words that may occur. */
  prompt?: string;
}

/** Whisper names some language for any sound. Below this chance, the speech is likely in one that it lacks. */
const LEAST_LANGUAGE_CHANCE = { usual: 0.8, ofLittleSpeech: 0.5, littleSeconds: 10 };
/** The language is found from this many utterances of the whole recording, since its start may be a preamble in another. */
const SAMPLED_UTTERANCES = 8;

/** Whisper's code for a language that a person has named. */
export async function checkLanguage({ large, model }: Recognising, language: string): Promise<string> {
  if (isPhonetic(language)) throw new InputError('A recogniser writes words, and not phones. Choose their language.');
  const code = whisperCodeOf(language, await large.run(recogniseTasks.languagesOf, model));
  if (code !== undefined) return code;
  const named = /^[a-z]{2,3}(-[a-z]{2})?$/i.test(language) ? languageName(language) : `"${language}"`;
  throw new InputError(
    `${model.name} does not know the language ${named}, so nothing is drafted. Type the text, or use a model that was tuned for the language.`,
  );
}

/** The language of a window. Music and noise have none. */
function languageOf(impression: Impression, seconds: number, { model }: Recognising): string | undefined {
  const { code, chance } = impression.language;
  const { usual, ofLittleSpeech, littleSeconds } = LEAST_LANGUAGE_CHANCE;
  if (chance >= (seconds < littleSeconds ? ofLittleSpeech : usual)) return code;
  if (holdsNoSpeech(impression)) return undefined;
  throw new InputError(
    `${model.name} cannot tell the language, and may not know it, so nothing is drafted. Its best guess is ${languageName(alignerCodeOf(code))}, at ${Math.round(100 * chance)}%. Name the language to draft all the same.`,
  );
}

function sampleOf(utterances: readonly Span[]): Span[] {
  const sample = evenSample(utterances, SAMPLED_UTTERANCES);
  const longest = WINDOW_SECONDS / sample.length;
  return sample.map(({ start, end }) => ({ start, end: Math.min(end, start + longest) }));
}

interface Speaker {
  audio: SpeakerAudio;
  utterances: readonly Span[];
  language?: string;
  keepsGuide?: boolean;
}

/** What one speaker says, window by window, with the language that it is in. The language is found if none is given. */
export async function* recogniseSpeaker(
  recognising: Recognising,
  { audio, utterances, language, keepsGuide }: Speaker,
  { signal, onProgress }: RunOptions,
): AsyncGenerator<{ recognised: Recognised[]; language?: string }> {
  const { large, model, prompt } = recognising;
  let code = language === undefined ? undefined : await checkLanguage(recognising, language);
  const all = secondsOf(utterances);
  if (code === undefined && (all > WINDOW_SECONDS || packWindows(utterances).length > 1)) {
    const [window] = packWindows(sampleOf(utterances));
    code = languageOf(
      await large.run(recogniseTasks.languageIn, { model, audio, window }, { signal }),
      all,
      recognising,
    );
  }
  let done = 0;
  const windows = recogniseUtterances(utterances, async (window, isRetry) => {
    const seconds = secondsOf(window.map(({ stretch }) => stretch));
    const report = (fraction: number): void => onProgress?.(Math.min(1, (done + fraction * seconds) / all));
    const input = { model, audio, window, keepsGuide, language: code, ...(isRetry ? { isPlain: true } : { prompt }) };
    const result = await large.run(recogniseTasks.recognise, input, { signal, onProgress: report });
    code = languageOf(result, seconds, recognising);
    return code === undefined ? { ...result, words: window.map(() => []), ranOn: false } : result;
  });
  for await (const recognised of windows) {
    done += secondsOf(recognised);
    yield { recognised, language: language ?? (code && alignerCodeOf(code)) };
  }
}
