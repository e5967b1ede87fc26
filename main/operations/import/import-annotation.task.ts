import type { Annotation } from '../../../core/annotation/annotation.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import type { EncodingHint } from '../../../core/formats/code-pages.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import { hashOfFile } from '../../files/identity.ts';
import type { AudioRef } from '../../files/sound.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { withChannels } from '../speakers/channels.ts';

export interface AnnotationFile {
  path: string;
  hash: string;
  annotation: Packed<Annotation>;
  tiers: number;
  warnings: string[];
}

export default async function importAnnotation(input: {
  path: string;
  frames: number;
  sampleRate: number;
  encoding?: EncodingHint;
  /** Given this, the speakers' channels are found. */
  audio?: AudioRef;
  /** The recording's share of the file, if that holds many and has been read. */
  share?: Annotation;
}): Promise<AnnotationFile> {
  const { path, frames, sampleRate, encoding } = input;
  // Hashed first: a change made during the reading then shows as a change.
  const hash = hashOfFile(path) ?? '';
  const { annotation, warnings } = input.share
    ? { annotation: input.share, warnings: [] }
    : await readAnnotationFile(path, { duration: frames / sampleRate, sampleRate, encoding });
  const known = withRoles(annotation);
  // Tiers are worth having even while their sound cannot be read.
  const placed = input.audio ? await withChannels(input.audio, known).catch(() => known) : known;
  return { path, hash, annotation: pack(placed), tiers: annotation.tiers.length, warnings };
}
