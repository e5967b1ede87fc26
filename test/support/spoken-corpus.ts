import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Interval } from '../../core/annotation/annotation.ts';
import type { Signal } from '../../core/audio/signal.ts';
import { encodeWav } from '../../core/audio/wav-writer.ts';
import { writeAnnotation } from '../../core/formats/index.ts';

export interface Recording {
  signal: Signal;
  text?: string | Uint8Array;
  tiers?: Record<string, Interval[]>;
}

/** Writes NAME.wav, with NAME.txt and NAME.TextGrid where given, and returns the path of the sound. */
export function writeRecording(folder: string, name: string, { signal, text, tiers }: Recording): string {
  mkdirSync(folder, { recursive: true });
  const path = join(folder, name);
  writeFileSync(`${path}.wav`, encodeWav(signal));
  if (text !== undefined) writeFileSync(`${path}.txt`, text);
  if (tiers) {
    const all = Object.entries(tiers).map(([tier, items]) => ({ name: tier, kind: 'interval' as const, items }));
    const end = signal.samples.length / signal.sampleRate;
    writeFileSync(`${path}.TextGrid`, writeAnnotation({ start: 0, end, tiers: all }, 'textgrid').text);
  }
  return `${path}.wav`;
}
