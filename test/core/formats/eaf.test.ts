import { expect, it } from 'vitest';
import { readAnnotation, writeAnnotation } from '../../../core/formats/index.ts';
import { extrasLost } from '../../../core/formats/replacement.ts';
import { tierOf } from '../../support/annotations.ts';

const media = { url: 'file:///data/a%20b.wav', relativeUrl: './a b.wav' };
const ann = [
  tierOf('Ann - words', 0, '', 0.2, 'no', 0.6, '', 1, 'oh', 2),
  tierOf('Ann - phones', 0, '', 0.2, 'n', 0.3, 'o', 0.6, '', 1, 'o', 2),
  tierOf('Ann', 0, 'No.', 0.8, '', 1, 'Oh.', 2),
];
const write = (tiers) => writeAnnotation({ start: 0, end: 2, tiers }, 'eaf', { media });
const read = (text: string) => readAnnotation(Buffer.from(text), 'a.eaf');

it('links the recording, names participants, and keeps phones under words under utterances', () => {
  const tiers = [...ann, tierOf('Bo', 0, 'Hm.', 2), { ...tierOf('English', 0, 'Hum.', 2), parent: 'Bo' }];
  tiers[3].speaker = 'Bo';
  const { text, losses } = write(tiers);
  expect(losses).toEqual([]);
  expect(text).toContain('MEDIA_URL="file:///data/a%20b.wav" MIME_TYPE="audio/x-wav" RELATIVE_MEDIA_URL="./a b.wav"');
  expect(text).toContain('"included-lt" PARENT_REF="Ann - words" PARTICIPANT="Ann" TIER_ID="Ann - phones"');
  expect(text).toContain('<REF_ANNOTATION ANNOTATION_ID="a9" ANNOTATION_REF="a8">');
  const { annotation, warnings } = read(text);
  expect(warnings).toEqual([]);
  expect(annotation.tiers.map(({ items }) => items)).toEqual(tiers.map(({ items }) => items));
  expect(annotation.tiers.map(({ speaker, parent }) => [speaker, parent])).toEqual([
    ['Ann', 'Ann'],
    ['Ann', 'Ann - words'],
    ['Ann', undefined],
    ['Bo', undefined],
    [undefined, 'Bo'],
  ]);
});

it('leaves words independent, and says so, where one reaches outside its utterance', () => {
  const { text, losses, remarks } = write([ann[0], ann[1], tierOf('Ann', 0, 'No.', 0.5, 'Oh.', 2)]);
  expect(losses).toEqual([]);
  expect(remarks).toEqual([expect.stringContaining('"Ann - words" will not depend on "Ann", for "no" at 0.2 s')]);
  expect(read(text).annotation.tiers.map(({ parent }) => parent)).toEqual([undefined, 'Ann - words', undefined]);
});

it('does not take a tier with no labels for the utterances', () => {
  const { text, remarks } = write([tierOf('words', 0, 'no', 2), tierOf('proposals', 0, '', 0.5, '', 1, '', 2)]);
  expect([remarks, text.includes('PARENT_REF')]).toEqual([[], false]);
});

it('names all that a conversion loses', () => {
  const { extras } = read(
    write(ann)
      .text.replace('AUTHOR=""', 'AUTHOR="lab"')
      .replace('<CONSTRAINT ', '<CONTROLLED_VOCABULARY CV_ID="tones"/><CONSTRAINT '),
  );
  expect(extrasLost(extras, 'textgrid')).toEqual([
    `ELAN's links to media will be lost: "a b.wav".`,
    `ELAN's participants will be lost: "Ann".`,
    `ELAN's dependence of tiers on others will be lost: "Ann - words", "Ann - phones".`,
    `ELAN's controlled vocabularies will be lost: "tones".`,
    `ELAN's author and annotators will be lost: "lab".`,
  ]);
});
