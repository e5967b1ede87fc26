import { expect, it } from 'vitest';
import { textsFrom } from '../../../main/files/transcripts.ts';
import { scratch } from '../../support/scratch.ts';

it.each([
  ['metadata.csv', 'a|"Tea," at 4|"Tea," at four\nb|No.|7'],
  ['text', 'a "Tea," at four\nb   No.\n'],
  ['all.tsv', 'client_id\tpath\tsentence\tvotes\n7\tclips/a.mp3\t"Tea," at four\t2\n8\tB.MP3\tNo.\t1'],
  ['all.csv', '\ufeffDay one\r\nText;File name\r\n"""Tea,"" at four";C:\\day\\a.wav\r\nNo.;b.wav\r\n;'],
  ['all.csv', 'a.wav,"""Tea,"" at four"\nb.wav,No.'],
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
