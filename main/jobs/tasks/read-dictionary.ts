import { basename } from 'node:path';
import { checkSize } from '../../../core/formats/text.ts';
import { readDictionary } from '../../../core/phones/dictionary.ts';
import { openFile } from '../../files/file-source.ts';

export default function readDictionaryFile(path: string): { text: string; words: number; warnings: string[] } {
  const file = openFile(path);
  try {
    checkSize(file.size, basename(path));
    const { dictionary, text, warnings } = readDictionary(file.read(0, file.size), basename(path));
    return { text, words: dictionary.size, warnings };
  } finally {
    file.close();
  }
}

declare module '../pool.ts' {
  interface Tasks {
    'read-dictionary': typeof readDictionaryFile;
  }
}
