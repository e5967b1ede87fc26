import type { AnnotationFormat } from './format-list.ts';
import { isTextGrid } from './textgrid.ts';

/** The format of a text, judged by its beginning; undefined for a transcript or any other text with no times. */
export function sniffFormat(text: string, _name: string): AnnotationFormat | undefined {
  return isTextGrid(text) ? 'textgrid' : undefined;
}
