import { symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { readTranscriptFile } from '../../../main/files/annotation.ts';
import { findRecordings } from '../../../main/files/corpus.ts';
import { scratch } from '../../support/scratch.ts';

async function found(input: string) {
  const { recordings, unpaired } = await findRecordings(input);
  const short = (path?: string) => path && basename(path).normalize('NFC');
  const pairs = recordings.map((one) => [
    one.name.normalize('NFC'),
    [one.annotationPaths.map(short), short(one.transcriptPath)],
  ]);
  return { ...Object.fromEntries(pairs), unpaired: unpaired.map(short) };
}

it('pairs files whatever their case or Unicode form, and tells times from transcripts', async () => {
  const path = scratch({
    'deep/CAFE\u0301.WAV': '',
    'deep/café.eaf': '',
    'deep/café.textgrid': '',
    'deep/Café.lab': '2 cafés',
    'b.flac': '',
    'b.lab': '0 2000000 b\n',
    'b.json': '{"speaker": "b"}',
    'SA1.WAV': '',
    'SA1.PHN': '0 3050 h#\n',
    'SA1.TXT': '0 46797 She had your dark suit.\n',
    'lost.TextGrid': '',
    'metadata.csv': 'speaker,age\nb,30\n',
    '._b.flac': '',
    '.hidden/c.wav': '',
  });
  expect(await found(path())).toEqual({
    'deep/CAFÉ': [['café.textgrid', 'café.eaf'], 'Café.lab'],
    b: [['b.lab'], undefined],
    SA1: [['SA1.PHN'], 'SA1.TXT'],
    unpaired: ['lost.TextGrid'],
  });
  expect(await found(path('b.flac'))).toEqual({ b: [['b.lab'], undefined], unpaired: [] });
  expect((await readTranscriptFile(path('SA1.TXT'))).text).toBe('She had your dark suit.');
});

it('keeps two forms of one recording apart, each with its own annotation first', async () => {
  const path = scratch({ 'a.flac': '', 'a.wav': '', 'a.TextGrid': '', 'a.flac.TextGrid': '' });
  expect(await found(path())).toEqual({
    a: [['a.TextGrid'], undefined],
    'a.flac': [['a.flac.TextGrid', 'a.TextGrid'], undefined],
    unpaired: [],
  });
});

it('follows no link out of the folder or round in a circle', async () => {
  const path = scratch({ 'in/a.wav': '', 'out/b.wav': '' });
  symlinkSync(path('out'), path('in/away'), 'junction');
  symlinkSync(path('in'), path('in/again'), 'junction');
  const { recordings, warnings } = await findRecordings(path('in'));
  expect(recordings.map(({ name }) => name)).toEqual(['a']);
  expect(warnings).toEqual([expect.stringMatching(/^away.*out of the folder/)]);
});

it('names an input that is not there', async () => {
  await expect(findRecordings(scratch()('gone'))).rejects.toThrow(/gone: there is no such/);
});

it('finds videos, but for one whose sound is beside it', async () => {
  const at = scratch({ 'a.mp4': '', 'a.ogg': '', 'b.MOV': '', 'c.avi': '' });
  const { recordings, warnings } = await findRecordings(at());
  expect(recordings.map(({ audioPath, name }) => [audioPath, name])).toEqual([
    [at('a.ogg'), 'a'],
    [at('b.MOV'), 'b'],
    [at('c.avi'), 'c'],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/a\.mp4: the sound file of the same name/)]);
});
