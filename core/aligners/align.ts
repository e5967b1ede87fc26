import type { SignalSource } from '../audio/signal.ts';
import { InputError } from '../errors.ts';
import type { Model } from '../neural/model-file.ts';
import { alignNeural, type NeuralAlignOptions } from './neural/aligner.ts';
import type { Alignment, AlignmentSpan, ScriptWord } from './script.ts';

/** A stretch must give each phone at least this long. */
const LEAST_PHONE_SECONDS = 0.005;
const FEW_UNSAID = 0.25;

function phoneCount(script: readonly ScriptWord[]): number {
  return script.reduce((sum, { pronunciations }) => sum + pronunciations[0].phones.length, 0);
}

export function fitsInto(script: readonly ScriptWord[], { start, end }: AlignmentSpan): boolean {
  return phoneCount(script) * LEAST_PHONE_SECONDS <= end - start;
}

/** Aligns a script with a stretch of a 16 kHz source, by the method that the model is for. */
export async function align(
  source: SignalSource,
  script: readonly ScriptWord[],
  stretch: AlignmentSpan,
  model: Model,
  options: NeuralAlignOptions = {},
): Promise<Alignment> {
  const { start, end } = stretch;
  if (script.length === 0) return { placed: [{ start, end, confidence: 1 }], mismatch: false, doubts: [] };
  if (!fitsInto(script, stretch)) {
    throw new InputError(
      `The text has ${phoneCount(script)} phones, too many for the ${(end - start).toFixed(3)} s from ${start.toFixed(3)} s. Check that it belongs to this sound.`,
    );
  }
  if (model.method !== 'neural')
    return (await import('./hmm/aligner.ts')).alignHmm(source, script, stretch, model, options);
  const found = alignNeural(source, script, stretch, model, options);
  // Where the text as a whole fits badly, a few words' bad fit does not show that they were not said.
  const unsaid = found.placed.filter((item) => item.unsaid).length;
  if (!found.mismatch || unsaid === 0 || unsaid > FEW_UNSAID * found.placed.length) return found;
  return { ...found, placed: alignNeural(source, script, stretch, model, { ...options, allSaid: true }).placed };
}
