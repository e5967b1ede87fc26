import type { Interval } from '../../../core/annotation/annotation.ts';
import {
  choiceAmong,
  choiceTier,
  chooseFormants,
  type FormantChoice,
} from '../../../core/annotation/formant-choices.ts';
import { middleOf, type Span, spanOf } from '../../../core/annotation/tier.ts';
import { type Track, valueAt } from '../../../core/dsp/track.ts';
import { InputError } from '../../../core/errors.ts';
import { CEILINGS_HZ, LONGEST_VOWEL_SECONDS } from '../../../core/measuring/ceilings.ts';
import { json, recordingRoutes } from '../../api/client.ts';
import { edit } from '../../editor/edit.ts';
import { trackOf } from '../../editor/sound/analyses.ts';
import { aboutSound } from '../../editor/sound/samples.ts';
import { selectedAcoustics } from '../../editor/speaker.ts';
import { heardRecording, selectedLabel, selectedTier, useEditor } from '../../editor/store.ts';
import { around, lengthOf } from '../../editor/view.ts';
import { useDisplay } from '../../state/display.ts';
import { spectrogramPicture } from '../figure/material.ts';

export interface Analysis {
  ceilingHz: number;
  tracks: Track[];
  /** At the midpoint. */
  f1: number;
  f2: number;
}

export interface Analyses {
  view: Span;
  maxHz: number;
  /** A PNG file, as a `data:` address. */
  spectrogram: string;
  analyses: Analysis[];
}

const CONTEXT_SECONDS = 0.04;
const PICTURE = { columns: 360, rows: 180 };

export function selectedVowel(): Interval | undefined {
  const [tier, index] = [selectedTier(), selectedLabel()];
  const text = tier?.kind === 'interval' ? tier.marks[index]?.text : undefined;
  return tier && text?.trim() ? { ...spanOf(useEditor.getState().grid, tier, index), text } : undefined;
}

export function storedChoice(vowel: Interval): FormantChoice | undefined {
  return choiceAmong(choiceTier(useEditor.getState().grid, selectedTier()?.name ?? '')?.marks ?? [], vowel);
}

export function storeChoice(vowel: Interval, choice: FormantChoice | undefined): void {
  const label = choice === 'left out' ? 'Leave out formants' : 'Choose formants';
  edit(label, chooseFormants(useEditor.getState().grid, selectedTier()?.name ?? '', vowel, choice));
}

/** Nine ceilings, one for each digit, with the one in use in place of its nearest. */
function offeredCeilings(usedHz: number): number[] {
  const offered = CEILINGS_HZ.filter((_, i) => i % 2 === 0);
  const distances = offered.map((hz) => Math.abs(hz - usedHz));
  return offered.with(distances.indexOf(Math.min(...distances)), usedHz);
}

export async function fetchAnalyses(vowel: Interval, usedHz: number): Promise<Analyses> {
  const recording = heardRecording();
  if (!recording || lengthOf(vowel) > LONGEST_VOWEL_SECONDS)
    throw new InputError(`This interval lasts over ${LONGEST_VOWEL_SECONDS} s. Select a vowel.`);
  const view = around(middleOf(vowel), lengthOf(vowel) / 2 + CONTEXT_SECONDS);
  const display = useDisplay.getState();
  const asked = { ...selectedAcoustics(), start: vowel.start, end: vowel.end, ceilingsHz: offeredCeilings(usedHz) };
  const [found, spectrogram] = await Promise.all([
    json(recordingRoutes['formant-analyses'].$post(aboutSound(recording, asked))),
    spectrogramPicture(recording, view, display, PICTURE),
  ]);
  const analyses = found.map(({ ceilingHz, formants }) => {
    const tracks = formants.map(trackOf);
    const [f1, f2] = [0, 1].map((n) => (tracks[n] ? valueAt(tracks[n], middleOf(vowel)) : Number.NaN));
    return { ceilingHz, tracks, f1, f2 };
  });
  return { view, maxHz: display.maxHz, spectrogram, analyses };
}
