import type { Annotation } from '../annotation/annotation.ts';
import { type ReadHints, Reading } from './draft.ts';
import type { AnnotationFormat, WritableFormat } from './format-list.ts';
import { repair } from './repair.ts';
import { decodeText } from './text.ts';
import { readTextGrid } from './textgrid.ts';
import { writeTextGrid } from './textgrid-writer.ts';

export interface ReadAnnotation {
  annotation: Annotation;
  format: AnnotationFormat;
  warnings: string[];
}

export function readAnnotation(bytes: Uint8Array, name: string, hints?: ReadHints): ReadAnnotation {
  const reading = new Reading(name, hints);
  const { text, warnings } = decodeText(bytes, name);
  const annotation = repair(readTextGrid(text, reading), reading);
  return { annotation, format: 'textgrid', warnings: [...warnings, ...reading.warnings] };
}

export function writeAnnotation(annotation: Annotation, format: WritableFormat): { text: string; losses: string[] } {
  return { text: writeTextGrid(annotation, format === 'textgrid-short' ? 'short' : 'long'), losses: [] };
}
