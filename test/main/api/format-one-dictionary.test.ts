import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { inProcess } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';

it('uses the dictionary and the corrections of a project of format 1, and answers with the keys of its routes', async () => {
  const at = scratch();
  mkdirSync(at('corpus'));
  const path = at('corpus/old.juncture');
  copyFileSync(join(import.meta.dirname, '../../fixtures/version-1.project'), path);
  // That format has the whole text in one row, with the line ends of its file.
  const filler = Array.from({ length: 80_000 }, (_, i) => `wort${i}\t0.5\tv ɔ ʁ t`);
  const dictionary = ['Schiff\tʃ ɪ f', 'tür t yː ɐ', ...filler, 'zug\tts uː k', 'zug(2)\tts ʊ x'].join('\r\n');
  const database = new Database(path);
  for (const entry of Object.entries({ dictionary, dictionaryName: 'de.dict', pronunciations: 'tür\td ø ɐ' }))
    database.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(entry[0], JSON.stringify(entry[1]));
  database.close();

  const app = inProcess(at('home'));
  const project = await app.open(path);
  const pronounce = (text: string) => project.call('/speech/pronounce', { text, language: 'de' });
  expect((await project.state()).settings.dictionaryName).toBe('de.dict');
  expect(await pronounce('Schiff Tür Zug')).toEqual([
    { word: 'Schiff', source: 'dictionary', variants: [['ʃ', 'ɪ', 'f']] },
    { word: 'Tür', source: 'dictionary', variants: [['d', 'ø', 'ɐ']] },
    { word: 'Zug', source: 'dictionary', variants: ['ts uː k', 'ts ʊ x'].map((phones) => phones.split(' ')) },
  ]);

  writeFileSync(at('new.dict'), 'zug\tts uː ç\n');
  expect(await project.call('/speech/dictionary', { path: at('new.dict') })).toEqual({ words: 1, warnings: [] });
  expect((await pronounce('Schiff Zug')).map(({ source }) => source)).toEqual(['espeak', 'dictionary']);
  expect(await project.call('/speech/dictionary', { path: null })).toEqual({ words: 0, warnings: [] });
  expect(await app.call('/languages')).toContainEqual({ code: 'de', name: 'German' });
});
