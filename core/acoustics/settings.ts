/** What the tracks in the editor and the measurements share. The defaults are Praat's. */
export interface AcousticSettings {
  pitchFloorHz: number;
  pitchCeilingHz: number;
  formantCeilingHz: number;
  formantCount: number;
}

export const DEFAULT_ACOUSTICS: AcousticSettings = {
  pitchFloorHz: 75,
  pitchCeilingHz: 600,
  formantCeilingHz: 5500,
  formantCount: 5,
};

/** Samples count as pascals, and 0 dB is the threshold of hearing, 20 µPa. */
export const REFERENCE_POWER = 4e-10;
