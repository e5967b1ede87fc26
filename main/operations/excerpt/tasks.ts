import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { excerptOf } from '../../../core/annotation/excerpt.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { toSamples } from '../../../core/audio/signal.ts';
import { encodeWav } from '../../../core/audio/wav-writer.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { writeResult } from '../../files/results.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';
import { writeAtomic } from '../../files/write.ts';
import { type Packed, unpack } from '../../workers/packed.ts';

export interface Clip extends Span {
  /** Without an extension. */
  name: string;
}

/** The path, with a number after the name if need be, at which neither a WAV file nor a TextGrid is in the way. */
function freeStem(folder: string, name: string): string {
  const isTaken = (stem: string): boolean =>
    ['.wav', '.TextGrid'].some((extension) => lstatSync(stem + extension, { throwIfNoEntry: false }));
  let stem = join(folder, name);
  for (let n = 2; isTaken(stem); n++) stem = join(folder, `${name} ${n}`);
  return stem;
}

/** Writes each clip that holds any sound as a WAV file and a TextGrid, and gives the paths of the former. */
export function writeClips(
  input: AudioRef & { folder: string; clips: Clip[]; annotation: Packed<Annotation> },
): Promise<string[]> {
  const annotation = unpack(input.annotation);
  return withSound(input, ({ source: { read, sampleRate, length } }) =>
    input.clips.flatMap(({ name, start, end }) => {
      const [first, last] = [Math.max(0, toSamples(start, sampleRate)), Math.min(length, toSamples(end, sampleRate))];
      if (last <= first) return [];
      const stem = freeStem(input.folder, name);
      const excerpt = excerptOf(annotation, { start: first / sampleRate, end: last / sampleRate });
      writeAtomic(`${stem}.wav`, encodeWav({ samples: read(first, last - first), sampleRate }));
      if (excerpt.tiers.length > 0) writeAtomic(`${stem}.TextGrid`, writeAnnotation(excerpt, 'textgrid').text);
      return [`${stem}.wav`];
    }),
  );
}

export function writeText({ path, text }: { path: string; text: Packed<string> }): void {
  writeResult(path, unpack(text));
}
