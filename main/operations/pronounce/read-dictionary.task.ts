import { basename } from 'node:path';
import type { EncodingHint } from '../../../core/formats/code-pages.ts';
import { readDictionary } from '../../../core/phones/dictionary.ts';
import type { DictionaryIndex } from '../../../core/phones/dictionary-index.ts';
import { readWhole } from '../../files/annotation.ts';

export interface TextFile {
  path: string;
  encoding?: EncodingHint;
}

export default function readDictionaryFile({ path, encoding }: TextFile): {
  index: DictionaryIndex;
  warnings: string[];
} {
  const name = basename(path);
  const { dictionary, warnings } = readDictionary(readWhole(path, name), name, encoding);
  return { index: dictionary.index, warnings };
}
