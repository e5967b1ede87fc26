import type { EncodingHint } from '../../../core/formats/code-pages.ts';
import { textsFrom } from '../../files/transcripts.ts';

export default function findTexts({
  source,
  names,
  encoding,
}: {
  source: string;
  names: string[];
  encoding?: EncodingHint;
}): ReturnType<typeof textsFrom> {
  return textsFrom(source, names, encoding);
}
