// From options to what the operations need, for the library and the command line alike. Each is checked once here, so that
// a wrong one is not reported for every recording. What an option needs is loaded only if it is given.
import { DEFAULT_ACOUSTICS } from '../../core/acoustics/settings.ts';
import { DEFAULT_UTTERANCE_LIMITS } from '../../core/annotation/utterances.ts';
import type { Query } from '../../core/corpus/search.ts';
import { InputError, messageOf, UsageError } from '../../core/errors.ts';
import { encodingHint } from '../../core/formats/code-pages.ts';
import { DEFAULT_TRACK_STEP_MS } from '../../core/measuring/timing.ts';
import { PHONES, UNDETERMINED } from '../../core/phones/phonetic-words.ts';
import { checkedOptions } from '../../core/segmenters/checked-options.ts';
import type { MethodOptions } from '../../core/segmenters/method.ts';
import type { FoundRecording } from '../files/corpus.ts';
import type { Accuracy } from '../operations/accurate/job.ts';
import type { FileSettings } from '../operations/align/align-files.ts';
import type { AlignSettings } from '../operations/align/request.ts';
import type { MeasureRequest } from '../operations/measure/recording.ts';
import { pronounceTasks } from '../operations/pronounce/job.ts';
import type { SegmentedFileInput } from '../operations/propose/tasks.ts';
import type { Recognising } from '../operations/recognise/job.ts';
import type { TranscribeSettings } from '../operations/transcribe/transcribe-file.ts';
import type { FindInput } from '../operations/utterances/tasks.ts';
import type { Pool } from '../workers/pool.ts';
import type * as Options from './options.ts';
import { speakerTableOf, withDictionaries } from './speakers.ts';

export interface Means {
  pool: Pool;
  warn(message: string): void;
}

/** Chooses among the varieties of a language that is found. */
const USUAL_LANGUAGE = 'en-us';

export const channelIndex = ({ channel }: { channel?: number }): number | undefined => channel && channel - 1;
const listOf = (tier?: string | string[]): string[] | undefined => (typeof tier === 'string' ? [tier] : tier);

export async function accuracyOf({ accurate }: { accurate?: boolean }): Promise<Accuracy> {
  if (!accurate) return {};
  return { accurate: { encoder: await (await import('../operations/accurate/job.ts')).storedEncoder() } };
}

export async function segmenterModel(path: string): Promise<Uint8Array> {
  const { bytes, model } = (await import('../files/model.ts')).readModelFile(path);
  (await import('../../core/neural/model-file.ts')).neuralModelOf(model);
  return bytes;
}

async function methodOptions(name: string, options: Options.SegmentOptions): Promise<MethodOptions> {
  const isNeural = name === 'neural';
  if (!isNeural && options.model) throw new UsageError('--model goes with --method neural.');
  if (!isNeural && options.accurate) throw new UsageError('--accurate goes with --method neural.');
  // The other methods know no phones, so they always part a stop's closure from its release.
  const given = { ...(isNeural && options.narrow ? { narrow: true } : {}), ...options.option };
  if (isNeural && !options.option) return given;
  const { methodNamed } = await import('../../core/segmenters/registry.ts');
  try {
    const method = methodNamed(name);
    return checkedOptions(method, { ...(options.preset === 'paper' ? method.paper : {}), ...given });
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

export async function segmentSettings(options: Options.SegmentOptions): Promise<Omit<SegmentedFileInput, 'audioPath'>> {
  const { method = 'neural', threshold, confidence } = options;
  return {
    method,
    options: await methodOptions(method, options),
    model: options.model ? await segmenterModel(options.model) : undefined,
    ...(await accuracyOf(options)),
    threshold,
    confidence,
    channel: channelIndex(options),
  };
}

/** Whether the options say what the transcripts hold. */
export function saysWhatTextIs({ language, dictionary, letters, phones }: Options.AlignOptions): boolean {
  return [language, dictionary, letters].some((option) => option !== undefined) || phones === true;
}

export function checkTextIsKnown(options: Options.AlignOptions): void {
  if (!saysWhatTextIs(options))
    throw new UsageError('say what the transcripts hold: --language CODE for words, or --phones.');
  if (options.phones && saysWhatTextIs({ ...options, phones: false }))
    throw new UsageError('--phones goes with no language, dictionary or table of letters.');
}

/** Reads the dictionary and tries the language. */
export async function textSettings(options: Options.PronouncingOptions, { pool, warn }: Means): Promise<AlignSettings> {
  const { language, phoneSet, stress } = options;
  const encoding = encodingHint(options);
  const dictionary =
    options.dictionary === undefined
      ? undefined
      : await pool.run(pronounceTasks.readDictionaryFile, { path: options.dictionary, encoding });
  const letters =
    options.letters === undefined
      ? undefined
      : await pool.run(pronounceTasks.readLetters, { path: options.letters, encoding });
  for (const warning of [dictionary, letters].flatMap((read) => read?.warnings ?? [])) warn(warning);
  const settings = {
    language: language ?? (dictionary || letters ? UNDETERMINED : PHONES),
    dictionary: dictionary?.index,
    letters: letters?.text,
    phoneSet,
    stress,
  };
  if (settings.language === PHONES) return settings;
  await pool.run(pronounceTasks.pronounce, { ...settings, text: '' }).catch((error: unknown) => {
    throw error instanceof InputError ? new UsageError(error.message) : error;
  });
  return settings;
}

async function alignerModel({ model: path, method, accurate }: Options.AlignOptions): Promise<Uint8Array | undefined> {
  if (path === undefined) {
    if (method === undefined || method === 'neural') return undefined;
    throw new UsageError(`--method ${method} needs --model, from \`juncture train --method ${method}\`.`);
  }
  const { bytes, model } = (await import('../files/model.ts')).readModelFile(path);
  if (method !== undefined && method !== model.method && !(method === 'hmm' && model.method === 'vsmsf'))
    throw new UsageError(`${path} is a model for --method ${model.method}, not ${method}.`);
  if (accurate && model.method !== 'neural') throw new UsageError('--accurate goes with --method neural.');
  return bytes;
}

export async function alignSettings(
  options: Options.AlignOptions,
  recordings: readonly FoundRecording[],
  means: Means,
): Promise<FileSettings & Required<Pick<FileSettings, 'table'>>> {
  const { method, narrow, syllables } = options;
  const model = await alignerModel(options);
  const text = await textSettings(options, means);
  const accuracy = await accuracyOf(options);
  const choice = { language: text.language, textTiers: listOf(options.tier), encoding: encodingHint(options) };
  const { readSpeakers } = await import('../operations/align/align-files.ts');
  const table = await speakerTableOf(options, recordings, means.warn, async (recording) =>
    (await readSpeakers(recording, choice)).speakers.map(({ person = '' }) => person),
  );
  return {
    ...{ model, method, narrow, syllables, ...accuracy, ...text, ...choice },
    ...(await withDictionaries(table, options, means)),
    channel: channelIndex(options),
    confidence: options.confidence === true,
  };
}

export async function findSettings(options: Options.UtteranceOptions): Promise<Omit<FindInput, 'audioPath'>> {
  await (await import('../operations/voices/separating.ts')).checkVoiceModel(options.speakerCount);
  return {
    speakerCount: options.speakerCount,
    leastPauseSeconds: options.leastPause ?? DEFAULT_UTTERANCE_LIMITS.leastPauseSeconds,
    longestSeconds: options.longest ?? DEFAULT_UTTERANCE_LIMITS.longestSeconds,
    model: options.model ? await segmenterModel(options.model) : undefined,
    channel: channelIndex(options),
  };
}

/** `large` holds the recogniser. */
export async function transcribeSettings(
  options: Options.TranscribeOptions,
  { large, ...means }: Means & Pick<Recognising, 'large'>,
): Promise<{ recognising: Recognising; settings: Omit<TranscribeSettings, 'audioPath'> }> {
  const { storedModel, chosenRecogniser } = await import('../models/store.ts');
  const { checkLanguage, recogniseTasks } = await import('../operations/recognise/job.ts');
  const { language, prompt, narrow } = options;
  const recognising = { large, model: await storedModel(options.recogniser ?? chosenRecogniser()), prompt };
  await (language === undefined
    ? large.run(recogniseTasks.languagesOf, recognising.model)
    : checkLanguage(recognising, language));
  const settings = {
    ...(await findSettings(options)),
    ...(await textSettings({ ...options, language: language ?? USUAL_LANGUAGE }, means)),
    ...(await accuracyOf(options)),
    findsLanguage: language === undefined,
    narrow,
  };
  return { recognising, settings };
}

/** None if no field is given. */
async function queryOf(options: Options.SearchOptions): Promise<Query | undefined> {
  const { label, before, after, word, speaker, minMs: leastMs, maxMs: mostMs, match: mode = 'is' } = options;
  const fields = { label, before, after, word, speaker, leastMs, mostMs };
  if (Object.values(fields).every((value) => value === undefined)) return undefined;
  const { labelMatcher } = await import('../../core/corpus/pattern.ts');
  for (const text of [label, before, after, word]) labelMatcher(text ?? '', mode);
  return (await import('../../core/corpus/search.ts')).querySchema.parse({ ...fields, mode });
}

/** With `formantCeiling: 'auto'`, a pitch range that is given holds for all, and any other is found for each speaker. */
export async function measureSettings(options: Options.MeasureOptions): Promise<Omit<MeasureRequest, 'table'>> {
  const { pitchFloor, pitchCeiling, formantCeiling, formants, points, context, voice, leaveOut, tracks, step } =
    options;
  const given = {
    ...(pitchFloor && { pitchFloorHz: pitchFloor }),
    ...(pitchCeiling && { pitchCeilingHz: pitchCeiling }),
  };
  const settings = {
    ...DEFAULT_ACOUSTICS,
    ...given,
    ...(typeof formantCeiling === 'number' && { formantCeilingHz: formantCeiling }),
    ...(formants && { formantCount: formants }),
  };
  if (settings.pitchFloorHz >= settings.pitchCeilingHz)
    throw new UsageError('--pitch-floor must lie below --pitch-ceiling.');
  return {
    ...{ points, context, voice, leaveOut, settings },
    tiers: listOf(options.tier),
    query: await queryOf(options),
    trackStepMs: step ?? (tracks ? DEFAULT_TRACK_STEP_MS : undefined),
    auto: formantCeiling === 'auto' ? given : undefined,
  };
}

/** With none of these options, English is tried. */
export function measuredPronouncing(options: Options.MeasureOptions, means: Means): Promise<AlignSettings> | undefined {
  return [options.language, options.dictionary, options.letters].some(Boolean)
    ? textSettings(options, means)
    : undefined;
}
