import type { SignalSource } from '../audio/signal.ts';
import { InputError } from '../errors.ts';
import type { HmmModel, Model, VsmsfModel } from '../neural/model-file.ts';
import { networkModel } from './neural/network-model.ts';
import type { AcousticModel } from './search/acoustic-model.ts';
import type { SearchOptions } from './search/aligner.ts';
import { alignBySearch } from './search/aligner.ts';
import type { Alignment, AlignmentSpan, PronouncedWord } from './transcript.ts';

/** A stretch must give each phone at least this long. */
const LEAST_PHONE_SECONDS = 0.005;

/** The phone models of Mporas, Ganchev and Fakotakis score frames in a way of their own. */
export type AlignerModel = AcousticModel | HmmModel | VsmsfModel;

export function isAcoustic(model: AlignerModel): model is AcousticModel {
  return 'posteriors' in model;
}

export function alignerModelOf(model: Model): AlignerModel {
  return model.method === 'neural' ? networkModel(model) : model;
}

export function phoneCount(transcript: readonly PronouncedWord[]): number {
  return transcript.reduce((sum, { pronunciations }) => sum + pronunciations[0].phones.length, 0);
}

export function fitsInto(transcript: readonly PronouncedWord[], { start, end }: AlignmentSpan): boolean {
  return phoneCount(transcript) * LEAST_PHONE_SECONDS <= end - start;
}

/** Aligns a transcript with a stretch of a 16 kHz source, by the method that the model is for. */
export async function align(
  source: SignalSource,
  transcript: readonly PronouncedWord[],
  stretch: AlignmentSpan,
  model: AlignerModel,
  options: SearchOptions = {},
): Promise<Alignment> {
  const { start, end } = stretch;
  if (transcript.length === 0) return { placed: [{ start, end, confidence: 1 }], mismatch: false, doubts: [] };
  if (!fitsInto(transcript, stretch)) {
    throw new InputError(
      `The text has ${phoneCount(transcript)} phones, too many for the ${(end - start).toFixed(3)} s from ${start.toFixed(3)} s. Check that it belongs to this sound.`,
    );
  }
  if (!isAcoustic(model))
    return (await import('./hmm/aligner.ts')).alignHmm(source, transcript, stretch, model, options);
  return alignBySearch(source, transcript, stretch, model, options);
}
