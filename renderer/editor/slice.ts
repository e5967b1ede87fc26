import { create } from 'zustand';
import type { Span } from '../../core/annotation/tier.ts';
import { json, recordingRoutes } from '../api/client.ts';
import { useDisplay } from '../state/display.ts';
import { checkAnalysable } from './measures.ts';
import { aboutSound } from './sound/samples.ts';
import { heardRecording } from './store.ts';

export const useSlice = create(() => ({ isShown: false }));

export interface SlicePoint {
  hz: number;
  db: number;
}

const MOST_POINTS = 1500;

/** The spectrum of a span up to `maxHz`. Of bins that would share a pixel the strongest stays, so no harmonic is lost. */
export async function fetchSlice(span: Span, maxHz: number): Promise<SlicePoint[]> {
  const recording = heardRecording();
  if (!recording) return [];
  checkAnalysable(span);
  const request = { start: span.start, end: span.end, windowSeconds: useDisplay.getState().windowMs / 1000 };
  const { stepHz, levels } = await json(recordingRoutes.slice.$post(aboutSound(recording, request)));
  const points = levels.map((db, bin) => ({ hz: bin * stepHz, db })).filter(({ hz }) => hz <= maxHz);
  const groups = Map.groupBy(points, (_, bin) => Math.floor(bin / Math.ceil(points.length / MOST_POINTS)));
  return Array.from(groups.values(), (group) => group.reduce((best, each) => (each.db > best.db ? each : best)));
}
