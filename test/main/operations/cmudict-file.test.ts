import { dictionary } from 'cmu-pronouncing-dictionary';
import { expect, test } from 'vitest';
import { cmudictEntry } from '../../../main/operations/pronounce/cmudict-file.ts';

test('CMUdict read as text has every entry of its package, and no other', () => {
  expect(Object.keys(dictionary).filter((entry) => cmudictEntry(entry) !== dictionary[entry])).toEqual([]);
  expect(['', 'zoobly', 'thei', 'constructor2', 'ü'].flatMap((entry) => cmudictEntry(entry) ?? [])).toEqual([]);
});
