import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readAnnotation } from '../../../core/formats/index.ts';
import { spoken, tierOf } from '../../support/alignment.ts';
import { scratch } from '../../support/scratch.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { speak } from '../../support/synthetic-speech.ts';

const BIN = join(import.meta.dirname, '../../../dist/main/cli/bin.js');

function juncture(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, 'align', ...args], { cwd, encoding: 'utf8' });
  const labels = (name: string, tier: string) =>
    spoken(tierOf(readAnnotation(readFileSync(join(cwd, `out/${name}.TextGrid`)), name), tier)).map(({ text }) => text);
  return { status, stdout, stderr, labels };
}

test('a dictionary, a table of letters, an encoding and a phone set work together, and a lacking letter is named', async () => {
  const at = scratch();
  writeRecording(at(), 'a', { signal: (await speak('she sees the moon')).signal });
  writeFileSync(at('a.txt'), Buffer.from('\xb9i siz \xf0a \xbe mu:n', 'latin1'));
  writeFileSync(at('my.dict'), Buffer.from('\xf0a;D @', 'latin1'));
  writeFileSync(at('my.csv'), 'š,ʃ\ni,i\ns,s\nz,z\nm,m\nu,ʊ\nu:,uː\nn,n');
  const options = '--dictionary my.dict --letters my.csv --encoding iso-8859-2 --phone-set arpabet --no-fit';
  const { status, stderr, labels } = juncture(at(), 'a.wav', '-o', 'out', ...options.split(' '));
  expect([status, labels('a', 'words').join(' ')]).toEqual([0, 'ši siz đa ž mu:n']);
  expect(labels('a', 'phones').join(' ')).toBe('SH IY1 S IY1 Z DH AH0 spn M UW1 N');
  expect(stderr).toMatch(/"ž", so any was accepted. The table of letters lacks "ž"/);
});

test('the list of languages says which need a dictionary', () => {
  expect(juncture('.', '--languages').stdout).toMatch(/^de\tGerman$.*^th\tThai\tneeds a dictionary$.*^ipa\t/ms);
});

test.skipIf(!hasShared)('words in the IPA from fieldwork align as they stand', () => {
  const audio = sharedPath('speech', 'transcribed', 'tusom', 'dev', 'tusom_00.opus');
  const { status, stderr, labels } = juncture(scratch()(), audio, '-o', 'out', '--phones', '--no-fit');
  const typed = spoken(
    readAnnotation(readFileSync(audio.replace('.opus', '.TextGrid')), 'a').annotation.tiers[0].items,
  );
  const [words, phones] = ['words', 'phones'].map((tier) => labels('tusom_00', tier));
  expect([status, stderr]).toEqual([0, expect.not.stringMatching(/nothing is known/)]);
  expect(words.join(' ')).toBe(typed.map(({ text }) => text.trim()).join(' '));
  expect(phones.join('')).toBe(words.join('').normalize('NFC'));
  expect(phones.filter((phone) => /\p{Ll}.*\p{Ll}/u.test(phone.replace(/\u0361./u, '')))).toEqual([]);
});
