import { create } from 'zustand';
import { type AcousticSettings, DEFAULT_ACOUSTICS } from '../../core/acoustics/settings.ts';
import type { Dialect } from '../../core/formats/spreadsheet.ts';
import { api } from '../api/client.ts';
import { report } from './notices.ts';

/** How the user likes to see and hear things, in every project. */
export interface Display extends AcousticSettings {
  theme: 'system' | 'light' | 'dark';
  showInspector: boolean;
  showLeft: boolean;
  leftWidth: number;
  inspectorWidth: number;
  overview: boolean;
  waveform: boolean;
  /** The waveform's share of the signal's height; 0 leaves it to the editor. */
  waveShare: number;
  spectrogram: boolean;
  windowMs: number;
  maxHz: number;
  rangeDb: number;
  /** An exponent on the grey scale: above 1, weak energy fades. */
  contrast: number;
  preEmphasis: number;
  pitch: boolean;
  formants: boolean;
  intensity: boolean;
  intensityFloorDb: number;
  intensityCeilingDb: number;
  pulses: boolean;
  curve: boolean;
  /** Whether a recording's channels are shown one above the other. */
  stacked: boolean;
  /** Whether the tiers of a speaker who is silent in the view are folded away. */
  foldsSilent: boolean;
  linked: boolean;
  loop: boolean;
  speed: number;
  /** How much is played on either side of a boundary. */
  aroundMs: number;
  /** Of every table that the window writes. */
  dialect: Dialect;
}

export const BROAD_BAND_MS = 5;
export const NARROW_BAND_MS = 30;

export const DEFAULT_DISPLAY: Display = {
  ...DEFAULT_ACOUSTICS,
  theme: 'system',
  showInspector: true,
  showLeft: true,
  leftWidth: 310,
  inspectorWidth: 256,
  overview: true,
  waveform: true,
  waveShare: 0,
  spectrogram: true,
  windowMs: BROAD_BAND_MS,
  maxHz: 5000,
  rangeDb: 70,
  contrast: 1,
  preEmphasis: 6,
  pitch: false,
  formants: false,
  intensity: false,
  intensityFloorDb: 50,
  intensityCeilingDb: 100,
  pulses: false,
  curve: true,
  stacked: false,
  foldsSilent: true,
  linked: true,
  loop: false,
  speed: 1,
  aroundMs: 200,
  dialect: 'excel',
};

const SAVE_AFTER_MS = 300;

export const useDisplay = create<Display>(() => DEFAULT_DISPLAY);

export function restoreDisplay(stored: object): void {
  const known = Object.entries(stored).filter(
    ([key, value]) => typeof value === typeof DEFAULT_DISPLAY[key as keyof Display],
  );
  useDisplay.setState(Object.fromEntries(known));
}

let saving: ReturnType<typeof setTimeout> | undefined;

export function setDisplay(changed: Partial<Display>): void {
  useDisplay.setState(changed);
  clearTimeout(saving);
  saving = setTimeout(() => api.display.$post({ json: { ...useDisplay.getState() } }).catch(report), SAVE_AFTER_MS);
}

export type Switch = { [Key in keyof Display]: Display[Key] extends boolean ? Key : never }[keyof Display];

export function toggle(key: Switch): void {
  setDisplay({ [key]: !useDisplay.getState()[key] });
}

export function acousticSettings(): AcousticSettings {
  const { pitchFloorHz, pitchCeilingHz, formantCeilingHz, formantCount } = useDisplay.getState();
  return { pitchFloorHz, pitchCeilingHz, formantCeilingHz, formantCount };
}
