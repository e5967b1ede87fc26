import { meanLevelOver, meanOver } from '../../core/acoustics/means.ts';
import type { Span } from '../../core/annotation/tier.ts';
import { InputError } from '../../core/errors.ts';
import { copyText } from '../controls/clipboard.ts';
import { notify } from '../state/notices.ts';
import { ownMeasures } from './own-measures.ts';
import { fetchTracks, LONGEST_ANALYSED_SECONDS, type Tracks, tracks, wholeSeconds } from './sound/analyses.ts';
import { selectedAcoustics } from './speaker.ts';
import { heardRecording, useEditor } from './store.ts';
import { lengthOf } from './view.ts';

export const MEASURES = ['f0', 'intensity', 'F1', 'F2', 'F3', 'F4'] as const;
export type Measure = (typeof MEASURES)[number];

/** The value at a cursor, or the mean over a selection. NaN where it is undefined. */
export function measureIn({ pitch, formants, intensity }: Partial<Tracks>, measure: Measure, span: Span): number {
  const track = measure === 'f0' ? pitch : measure === 'intensity' ? intensity : formants?.[Number(measure[1]) - 1];
  return track ? (measure === 'intensity' ? meanLevelOver : meanOver)(track, span) : Number.NaN;
}

export function formatMeasure(measure: Measure, value: number): string {
  if (Number.isNaN(value)) return '–';
  return measure === 'intensity' ? `${value.toFixed(1)} dB` : `${value.toFixed(0)} Hz`;
}

export function describeSpan({ start, end }: Span): string {
  return end > start ? `from ${start.toFixed(4)} to ${end.toFixed(4)} s` : `at ${start.toFixed(4)} s`;
}

/** The tracks on show, if they reach over all of a span: the mean of a part would mislead. */
export function shownTracksOver(span: Span): Tracks | undefined {
  const { held } = tracks;
  return held && held.request.start <= span.start && held.request.end >= span.end ? held.value : undefined;
}

export function checkAnalysable(span: Span): void {
  if (lengthOf(span) > LONGEST_ANALYSED_SECONDS)
    throw new InputError(`Select ${LONGEST_ANALYSED_SECONDS} seconds or less to have it analysed.`);
}

/** Every track over a span, with the speaker's channel and settings. Those on show are used, so the figures agree. */
export async function allTracksOver(span: Span): Promise<Partial<Tracks>> {
  const recording = heardRecording();
  if (!recording) return {};
  checkAnalysable(span);
  const shown = shownTracksOver(span);
  const lacking = { pitch: !shown?.pitch, formants: !shown?.formants.length, intensity: !shown?.intensity };
  if (shown && !Object.values(lacking).includes(true)) return shown;
  const found = await fetchTracks(recording, {
    ...selectedAcoustics(),
    ...ownMeasures(),
    ...wholeSeconds(span),
    ...lacking,
    pulses: false,
  });
  return {
    pitch: shown?.pitch ?? found.pitch,
    formants: lacking.formants ? found.formants : shown?.formants,
    intensity: shown?.intensity ?? found.intensity,
  };
}

/** Praat's queries: tells the value at the cursor, or the mean over the selection. */
export async function tell(measure: Measure): Promise<void> {
  const { selection } = useEditor.getState();
  const value = measureIn(await allTracksOver(selection), measure, selection);
  const name = lengthOf(selection) > 0 ? `Mean ${measure}` : measure.replace(/^i/, 'I');
  if (Number.isNaN(value)) notify(`${name} is undefined ${describeSpan(selection)}.`);
  else
    notify(`${name} ${describeSpan(selection)}: ${formatMeasure(measure, value)}`, {
      action: { title: 'Copy', run: () => copyText(value.toFixed(1)) },
    });
}
