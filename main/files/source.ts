import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { unescape as decodeUrl } from 'node:querystring';
import type { ReadHints } from '../../core/formats/draft.ts';
import type { WritableFormat } from '../../core/formats/format-list.ts';
import { asSource } from '../../core/formats/index.ts';
import type { Source } from '../../core/formats/losses.ts';
import { mediaLink } from './annotation.ts';

/** The content of the file at `path` as the document to write into, for a file at `target`. */
export function sourceFor(
  bytes: Uint8Array,
  path: string,
  { target, format }: { target: string; format: WritableFormat },
  hints: ReadHints,
): Source | undefined {
  const source = asSource(bytes, path, format, hints);
  const relink = (link: string): string => {
    if (resolve(dirname(path)) === resolve(dirname(target))) return link;
    const linked = [link, decodeUrl(link)].map((each) => resolve(dirname(path), each)).find((each) => existsSync(each));
    return linked === undefined ? link : mediaLink(linked, target).relativeUrl;
  };
  return source && { ...source, relink, isReplaced: resolve(path) === resolve(target) };
}
