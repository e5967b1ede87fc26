import { expect, it } from 'vitest';
import { textsFrom } from '../../../main/files/transcripts.ts';
import { scratch } from '../../support/scratch.ts';

it.each([
  ['metadata.csv', 'a|"Tea," at 4|"Tea," at four\nb|No.|7'],
  ['text', 'a "Tea," at four\nb   No.\n'],
  ['all.tsv', 'client_id\tpath\tsentence\tvotes\n7\tclips/a.mp3\t"Tea," at four\t2\n8\tB.MP3\tNo.\t1'],
  ['all.csv', '\ufeffDay one\r\nText;File name\r\n"""Tea,"" at four";C:\\day\\a.wav\r\nNo.;b.wav\r\n;'],
  ['all.csv', 'a.wav,"""Tea,"" at four"\nb.wav,No.'],
  ['all.csv', 'a.wav,"""Tea,"" at four",anna,3.1\nb.wav,No.,anna,0.4'],
  ['all.tsv', 'a\tspeaker01\t"Tea," at four\nb\tspeaker02\tNo.'],
])('reads a table of transcripts from %s (%#)', async (name, table) => {
  const { texts } = await textsFrom(scratch({ [name]: table })(name), ['wavs/a', 'wavs/b', 'wavs/c']);
  expect(texts.map((text) => text?.transcript)).toEqual(['"Tea," at four', 'No.', undefined]);
});

it('gives no recording the text of another of the same name', async () => {
  const at = scratch({ text: 'ann/a one\nb two\nx/bo/a three' });
  const { texts } = await textsFrom(at('text'), ['ann/a', 'bo/a', 'cy/a', 'ann/b', 'bo/b']);
  expect(texts.map((text) => text?.transcript)).toEqual(['one', 'three', undefined, undefined, undefined]);
  await expect(textsFrom(at('text'), ['z'])).rejects.toThrow(/none of the recordings, such as "z".*"ann\/a"/);
});

it('tells further columns from commas in the text, and says which column it took', async () => {
  const at = scratch({ 'prose.csv': 'a,Yes, please\nb,No, thanks', 'more.csv': 'a,f,the cat\nb,f,a dog' });
  const read = async (name: string) => {
    const { texts, warnings } = await textsFrom(at(name), ['a', 'b']);
    return [...texts.map((text) => text.transcript), ...warnings];
  };
  expect(await read('prose.csv')).toEqual(['Yes, please', 'No, thanks']);
  expect(await read('more.csv')).toEqual(['the cat', 'a dog', expect.stringContaining('column 3 was taken')]);
});

it('reads Kaldi’s segments as utterances with their speakers', async () => {
  const at = scratch({
    text: 'u1 good morning\nu2 is it\nu3 yes',
    segments: 'u1 r1 0.5 2\nu2 r1 1.5 3\nu3 r2 1 2\nu4 r2 2 3',
    utt2spk: 'u1 ann\nu2 bo\nu3 u3',
    'wav.scp': 'r1 sox /data/talk.flac -t wav - |\nr2 /data/other.wav',
  });
  const { texts, warnings } = await textsFrom(at('text'), ['talk', 'r2']);
  const said = texts.map(({ utterances }) =>
    utterances.tiers.flatMap(({ name, items }) =>
      items.flatMap(({ start, end, text }) => (text ? `${name} ${start}-${end} ${text}` : [])),
    ),
  );
  expect(said).toEqual([['ann 0.5-2 good morning', 'bo 1.5-3 is it'], ['utterances 1-2 yes']]);
  expect(warnings).toEqual([expect.stringMatching(/segments, line 4: the utterance "u4" has no text/)]);
});

const SIDES = { text: 'a1 hello\nb1 hi', segments: 'a1 sw1-A 0 1\nb1 sw1-B 1 2' };
const scp = (command: (side: number) => string) => ({ 'wav.scp': `sw1-A ${command(1)} |\nsw1-B ${command(2)} |` });

it.each([
  ['sox', scp((n) => `sox audio/sw1.wav -t wav - remix ${n}`)],
  [
    'sph2pipe',
    scp(
      (n) => `/kaldi/tools/sph2pipe_v2.5/sph2pipe -f wav -p -c ${n} /LDC/SW1.SPH | sox -t wav - -r 16k -c 1 -t wav -`,
    ),
  ],
  ['FFmpeg', scp((n) => `ffmpeg -i "my calls/sw1.flac" -map_channel 0.0.${n - 1} -f wav -`)],
  ['FFmpeg’s filter', scp((n) => `ffmpeg -i sw1.mp3 -af "pan=mono|c0=c${n - 1}" -f wav -`)],
  ['the file for scoring', { reco2file_and_channel: 'sw1-A sw1 A\nsw1-B sw1 B' }],
  ['a fifth column', { segments: 'a1 sw1-A 0 1 0\nb1 sw1-B 1 2 1', 'wav.scp': 'sw1-A sw1.wav\nsw1-B sw1.wav' }],
])('gives both sides of a call their speaker and channel, by %s', async (_, files) => {
  const { texts, warnings } = await textsFrom(scratch({ ...SIDES, ...files })('text'), ['sw1', 'sw1-B']);
  const said = texts.map(({ utterances }) =>
    utterances.tiers.map(({ name, channel, items }) => [name, channel, items.map(({ text }) => text).join('')]),
  );
  expect(said[0]).toEqual([
    ['sw1-A', 0, 'hello'],
    ['sw1-B', 1, 'hi'],
  ]);
  expect([said[1].map((tier) => tier.slice(1)), warnings]).toEqual([[[undefined, 'hi']], []]);
});

it('says which side of a call wav.scp lacks', async () => {
  const { warnings } = await textsFrom(scratch({ ...SIDES, 'wav.scp': 'sw1-A sw1.wav' })('text'), ['sw1']);
  expect(warnings).toEqual([expect.stringContaining('no line for the recording "sw1-B"')]);
});

it('finds the files in wav.scp where there are no segments', async () => {
  const entries = `u1 /data/anna.wav\n${scp((n) => `sox sw1.wav -t wav - remix ${n}`)['wav.scp']}`;
  const at = scratch({ text: 'u1 good morning\nsw1-A hello\nsw1-B hi', 'wav.scp': entries });
  const [anna, call] = (await textsFrom(at('text'), ['anna', 'sw1'])).texts;
  expect([anna.transcript, call.utterances.tiers.map(({ channel }) => channel)]).toEqual(['good morning', [0, 1]]);
});
