import { intervalsOf } from '../../../core/annotation/exchange.ts';
import { ownMarks, ownVoiceOnset, placeVoiceOnset } from '../../../core/annotation/own-measures.ts';
import { speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import type { Span, Tier } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import type { Stop } from '../../../core/measuring/stops.ts';
import { phonetics } from '../../../core/measuring/tokens.ts';
import type { VoiceOnset } from '../../../core/measuring/voice-onset.ts';
import { json, recordingRoutes } from '../../api/client.ts';
import { edit } from '../../editor/edit.ts';
import { aboutSound, fetchSamples } from '../../editor/sound/samples.ts';
import { heardRecording, selectedLabel, selectedTier, useEditor } from '../../editor/store.ts';
import { reveal } from '../../editor/view.ts';
import { useDisplay } from '../../state/display.ts';
import { notify } from '../../state/notices.ts';
import { showDialog } from '../../state/shell.ts';
import { spectrogramPicture } from '../figure/material.ts';

export interface LabelledStop extends Stop {
  label: string;
  /** Of the interval that has its row in the table. */
  index: number;
}

export interface StopPicture {
  view: Span;
  /** A PNG file, as a `data:` address. */
  spectrogram: string;
  samples: Float32Array;
  found: VoiceOnset | null;
}

const MARGIN_SECONDS = { before: 0.06, inPause: 0.15, after: 0.09, longest: 0.35 };
const PICTURE = { columns: 900, rows: 180, windowMs: 4 };

const stopsOfTier = new WeakMap<Tier, LabelledStop[]>();

/** The selected tier's stops that can have a voice onset time. */
export function listedStops(): LabelledStop[] {
  const tier = selectedTier();
  if (tier?.kind !== 'interval' || tier.labeller !== null) return [];
  const known = stopsOfTier.get(tier);
  if (known) return known;
  const { items } = intervalsOf(useEditor.getState().grid, tier);
  const describe = phonetics(items);
  const stops = items.flatMap(({ text }, index) => {
    const { stop } = describe(index);
    return stop && (stop.next || (stop.closure && stop.sound.voiced)) ? [{ ...stop, label: text, index }] : [];
  });
  stopsOfTier.set(tier, stops);
  return stops;
}

export function showStop(stop: LabelledStop): void {
  const { start, end } = stop;
  useEditor.setState({ selection: { start, end } });
  reveal(stop);
  showDialog({ name: 'voice-onset', index: stop.index });
}

/** Shows the selected stop, or else the next one. */
export function showVoiceOnset(): void {
  const time = selectedTier()?.marks[selectedLabel()]?.time ?? 0;
  const stop = listedStops().find(({ end }) => end > time);
  if (stop) showStop(stop);
  else notify('From here on, this tier has no stop before a vowel or a sonorant. Select a tier of phones.');
}

const stem = (): string => speakerOfTier(selectedTier()?.name ?? '');

export function storedOnset(stop: Stop): VoiceOnset | undefined {
  return ownVoiceOnset(ownMarks(useEditor.getState().grid, 'vot', stem()), stop);
}

export function storeOnset(stop: Stop, times: VoiceOnset | undefined): void {
  edit('Set the voice onset time', placeVoiceOnset(useEditor.getState().grid, stem(), stop, times));
}

export async function fetchStop({ label: _, index: __, ...stop }: LabelledStop): Promise<StopPicture> {
  const recording = heardRecording();
  if (!recording) throw new InputError('This recording has no sound.');
  const { before, inPause, after, longest } = MARGIN_SECONDS;
  const start = Math.max(
    stop.end - longest,
    stop.start - (stop.pauseSeconds > 0 && stop.sound.voiced ? inPause : before),
  );
  const view = { start, end: stop.end + after };
  const [first, last] = [view.start, view.end].map((time) => Math.round(time * recording.sampleRate));
  const [found, spectrogram, samples] = await Promise.all([
    json(recordingRoutes['voice-onset'].$post(aboutSound(recording, { stop }))),
    spectrogramPicture(recording, view, { ...useDisplay.getState(), windowMs: PICTURE.windowMs }, PICTURE),
    fetchSamples(recording, first, last - first),
  ]);
  return { view, spectrogram, samples, found };
}
