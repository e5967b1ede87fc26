import { existsSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import type { Annotation } from '../../core/annotation/annotation.ts';
import { checkAnnotation } from '../../core/annotation/well-formed.ts';
import { InputError } from '../../core/errors.ts';
import { formatOfName, type WritableFormat } from '../../core/formats/format-list.ts';
import { writeAnnotation as annotationText } from '../../core/formats/index.ts';
import { mediaLink, readAnnotationFile, sampleRateBeside } from '../files/annotation.ts';
import { probeAudio } from '../files/audio.ts';
import { recordingBeside } from '../files/corpus.ts';
import { checkResultPath } from '../files/results.ts';
import { writeAtomicAsync } from '../files/write.ts';
import { keepIfMore } from '../operations/export/replace.ts';
import { checkOptions, inLibraryTerms } from './checks.ts';

/** A recording on disk. It is plain data, and holds nothing open. */
export interface Audio {
  path: string;
  /** In seconds. */
  duration: number;
  sampleRate: number;
  channels: number;
  format: string;
  warnings: string[];
}

export async function openAudio(path: string): Promise<Audio> {
  const { info, warnings } = await probeAudio(resolve(path));
  const { duration, sampleRate, channels, format } = info;
  return { path: resolve(path), duration, sampleRate, channels, format, warnings };
}

export interface ReadOptions {
  /** Of a file that is not Unicode, such as `windows-1251`. */
  encoding?: string;
  /** For times that count samples; by default that of the recording beside the file. */
  sampleRate?: number;
  /** Is told of each repair that the file needed. */
  onWarning?(message: string): void;
}

/** Reads an annotation of any format, which is known by its content. */
export async function readAnnotation(path: string, options: ReadOptions = {}): Promise<Annotation> {
  checkOptions('readAnnotation', options);
  const { encoding, sampleRate = await sampleRateBeside(path), onWarning } = options;
  const recording = await recordingBeside(path);
  const { annotation, warnings } = await readAnnotationFile(path, { encoding, sampleRate, recording });
  for (const warning of warnings) onWarning?.(inLibraryTerms(warning));
  return annotation;
}

export interface WriteOptions {
  /** By default that of the path's extension. */
  format?: WritableFormat;
  /** For times that count samples; by default that of the recording beside the file. */
  sampleRate?: number;
}

/**
 * Writes an annotation. A file that is in the way is replaced, and kept as a `.bak` if it holds anything that the new one
 * lacks. The warnings say so, and say what the format cannot hold.
 */
export async function writeAnnotation(
  path: string,
  annotation: Annotation,
  options: WriteOptions = {},
): Promise<{ warnings: string[] }> {
  checkOptions('writeAnnotation', options);
  checkAnnotation(annotation);
  const { format = formatOfName(path), sampleRate = await sampleRateBeside(path) } = options;
  if (!format) throw new InputError(`${path}: its extension names no format. End it in .TextGrid, or give \`format\`.`);
  checkResultPath(path, { isAnnotation: true });
  const audioPath = await recordingBeside(path);
  const media = audioPath === undefined ? undefined : mediaLink(audioPath, path);
  const { text, losses, remarks } = annotationText(annotation, format, { sampleRate, name: parse(path).name, media });
  const kept = existsSync(path) ? keepIfMore(path, text) : [];
  await writeAtomicAsync(path, text);
  return { warnings: [...losses, ...remarks, ...kept] };
}
