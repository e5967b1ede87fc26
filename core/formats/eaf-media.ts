import { VIDEO_EXTENSIONS } from '../audio/extensions.ts';
import type { WriteHints } from './losses.ts';
import type { XmlElement } from './xml.ts';
import { tag, type XmlEdits } from './xml-edits.ts';

const MIME_TYPES: Record<string, string> = { wav: 'audio/x-wav', mp4: 'video/mp4', mov: 'video/quicktime' };

export function fileNameOf(url: string): string {
  const name = url.split(/[/\\]/).at(-1) ?? '';
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

const folded = (url: string): string => fileNameOf(url).normalize().toLowerCase();
const stemOf = (name: string): string => name.replace(/\.[^.]*$/, '');
const extensionOf = (url: string): string => url.slice(url.lastIndexOf('.') + 1).toLowerCase();

/**
 * The linked file that is the recording, and how far into it ELAN's zero lies. Where no file has the recording's name,
 * one that differs only by its extension is taken, and sound before video.
 */
export function originOf(root: XmlElement, recording: string): { media: string; milliseconds: number } {
  const linked = root.all('HEADER', 'MEDIA_DESCRIPTOR').map((element) => {
    const urls = ['RELATIVE_MEDIA_URL', 'MEDIA_URL'].flatMap((name) => element.attribute(name) || []);
    const names = urls.map(folded);
    const likeness = [
      names.includes(folded(recording)),
      names.map(stemOf).includes(stemOf(folded(recording))),
      !names.some((name) => VIDEO_EXTENSIONS.includes(extensionOf(name))),
    ].reduce((score, holds) => 2 * score + Number(holds), 0);
    const origin = Number(element.attribute('TIME_ORIGIN'));
    return { media: fileNameOf(urls[0] ?? ''), milliseconds: Number.isFinite(origin) ? origin : 0, likeness };
  });
  return linked.sort((a, b) => b.likeness - a.likeness)[0] ?? { media: '', milliseconds: 0 };
}

/** Keeps the document's links working from where it is written. One that links nothing gets the recording. */
export function linkMedia(header: XmlElement, edits: XmlEdits, { media, source }: WriteHints): void {
  for (const [name, attribute] of [
    ['MEDIA_DESCRIPTOR', 'RELATIVE_MEDIA_URL'],
    ['LINKED_FILE_DESCRIPTOR', 'RELATIVE_LINK_URL'],
  ])
    for (const element of header.all(name)) {
      const link = element.attribute(attribute);
      if (link) edits.set(element, attribute, source?.relink?.(link) ?? link);
    }
  if (!media || header.all('MEDIA_DESCRIPTOR').length > 0) return;
  const extension = extensionOf(media.url);
  const type = MIME_TYPES[extension] ?? (VIDEO_EXTENSIONS.includes(extension) ? 'video/*' : 'audio/*');
  edits.insert(header, header.content().find(({ name }) => name)?.element, [
    tag('MEDIA_DESCRIPTOR', { MEDIA_URL: media.url, MIME_TYPE: type, RELATIVE_MEDIA_URL: media.relativeUrl }),
  ]);
}
