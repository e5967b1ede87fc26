import { basename } from 'node:path';
import { readDictionary } from '../../../core/phones/dictionary.ts';
import { readWhole } from '../../files/annotation.ts';

export default function readDictionaryFile(path: string): { text: string; words: number; warnings: string[] } {
  const name = basename(path);
  const { dictionary, text, warnings } = readDictionary(readWhole(path, name), name);
  return { text, words: dictionary.size, warnings };
}
