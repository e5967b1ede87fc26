import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { openAudio } from '../../../main/files/audio.ts';
import { filesOfAudio } from '../../../main/files/audio-path.ts';
import { findRecordings, recordingBeside } from '../../../main/files/corpus.ts';
import { bytesOf, chunk, formatChunk, littleEndian, wav, wavOf } from '../../support/containers.ts';
import { scratch } from '../../support/scratch.ts';

const sound = (frames = 1600, ...levels: number[]) =>
  wavOf((levels.length > 0 ? levels : [0.5]).map((level) => new Float32Array(frames).fill(level)));
const broadcast = (start: number) =>
  wav(
    chunk('bext', bytesOf(Buffer.alloc(338), littleEndian(start, 4), Buffer.alloc(260))),
    formatChunk(1, 16),
    chunk('data', Buffer.alloc(3200)),
  );

const filesNamed = (names: string) =>
  Object.fromEntries(names.split(' ').map((name) => [name, name.endsWith('.txt') ? 'hello' : sound()]));

async function listed(files: Record<string, string | Uint8Array>) {
  const { recordings, hints } = await findRecordings(scratch(files)());
  const names = recordings.map(
    ({ name, audioPath }) =>
      `${name}: ${filesOfAudio(audioPath)
        .map((path) => basename(path))
        .join(' ')}`,
  );
  return { names, hints, recordings };
}

it.each([
  ['ZOOM0001', 'ZOOM0001_Tr1.WAV ZOOM0001_Tr2.WAV ZOOM0001_Tr34.WAV ZOOM0001_LR.WAV ZOOM0001_BU.WAV'],
  ['ZOOM0002', 'ZOOM0002_Tr1.WAV ZOOM0002_MS.WAV'],
  ['ZOOM0003-0001', 'ZOOM0003_Tr1-0001.WAV ZOOM0003_Tr2-0001.WAV'],
  ['240131_001', '240131_001_Tr1_2.WAV 240131_001_Tr3.WAV 240131_001_TrL_R.WAV'],
  ['240131_101500', '240131_101500_Tr1.WAV 240131_101500_TrLR.WAV 240131_101500_TrMic.WAV'],
  ['SR001', 'SR001MS.WAV SR001XY.WAV'],
  ['4CH000', '4CH000I.wav 4CH000M.wav'],
  ['TASCAM_0001', 'TASCAM_0001S12.wav TASCAM_0001S34.wav TASCAM_0001D12.wav'],
  ['take', 'TRACK01.WAV TRACK02.WAV MASTER.WAV'],
  ['ES2002a', 'ES2002a.Headset-0.wav ES2002a.Headset-1.wav ES2002a.Mix-Headset.wav'],
  ['talk', 'talk-ch2.wav talk-ch10.wav'],
  ['talk', 'talk.L.wav talk.R.wav'],
])('reads the tracks of %s as one recording', async (name, files) => {
  expect((await listed(filesNamed(files))).names).toEqual([`${name}: ${files}`]);
});

it('joins files that are only numbered if a text or their time code shows that they belong together', async () => {
  expect((await listed(filesNamed('a_1.wav a_2.wav a.txt'))).names).toEqual(['a: a_1.wav a_2.wav']);
  expect((await listed({ 'T01_1.WAV': broadcast(7), 'T01_2.WAV': broadcast(7) })).names).toEqual([
    'T01: T01_1.WAV T01_2.WAV',
  ]);
  expect((await listed({ 'T01_1.WAV': broadcast(7), 'T01_2.WAV': broadcast(8) })).names).toHaveLength(2);
});

it.each([
  ['stimuli of one length', filesNamed('a_1.wav a_2.wav'), undefined],
  ['tracks with each their text', filesNamed('a_Tr1.wav a_Tr1.txt a_Tr2.wav a_Tr2.txt'), undefined],
  ['the parts of a session', { ...filesNamed('a_1.wav a.txt'), 'a_2.wav': sound(1700) }, undefined],
  ['the chapters of a book', { 'a_ch1.wav': sound(), 'a_ch2.wav': sound(1601) }, undefined],
  ['a file and a channel cut from it', filesNamed('a.wav a_L.wav a_R.wav'), undefined],
  ['a track that cannot be read', { 'a_Tr1.wav': sound(), 'a_Tr2.wav': 'no sound' }, undefined],
  ['a track that is cut short', { ...filesNamed('a_Tr1.wav a.txt'), 'a_Tr2.wav': sound(16000) }, /differ in length/],
  ['tracks of which one has a text', filesNamed('a_Tr1.wav a_Tr1.txt a_Tr2.wav'), /name the text after a\b/],
])('keeps apart %s', async (_, files, hint) => {
  const { names, hints } = await listed(files);
  expect(names).toHaveLength(Object.keys(files).filter((name) => name.endsWith('.wav')).length);
  expect(hints).toEqual(hint ? [expect.stringMatching(hint)] : []);
});

it('gives the channels in the order of the tracks, from a folder, a track or a text', async () => {
  const at = scratch({
    'day/a_LR.WAV': sound(1600, 0.125, -0.125),
    'day/a_Tr1.WAV': sound(1600, 0.5),
    'day/a_Tr2.WAV': sound(1590, 0.25),
    'day/a.txt': 'hello',
  });
  const [{ audioPath, name, transcriptPath }] = (await findRecordings(at())).recordings;
  expect([name, transcriptPath]).toEqual(['day/a', at('day/a.txt')]);
  expect((await findRecordings(at('day/a_Tr2.WAV'))).recordings[0].audioPath).toBe(audioPath);
  expect(await recordingBeside(at('day/a.txt'))).toBe(audioPath);
  const { info, read, close } = await openAudio(audioPath);
  const levels = read(1589, 2).map((samples) => [...samples].map((x) => Math.round(x * 1000) / 1000));
  close();
  expect([info.frames, levels]).toEqual([
    1600,
    [
      [0.5, 0.5],
      [0.25, 0],
      [0.125, 0.125],
      [-0.125, -0.125],
    ],
  ]);
});
