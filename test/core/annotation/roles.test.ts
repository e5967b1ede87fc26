import { expect, it } from 'vitest';
import { withRoles } from '../../../core/annotation/roles.ts';
import { speakersInTiers } from '../../../main/operations/align/speakers.ts';
import { tierOf } from '../../support/annotations.ts';

const sentence = (name: string, text = 'Maybe they will.') => tierOf(name, 0, '', 0.1, text, 1.3, '', 2);
const parts = (name: string) => tierOf(name, 0, '', 0.1, 'meI', 0.3, 'bi', 0.5, 'DeI', 0.9, 'wIl', 1.3, '', 2);
const under = (tier) => ({ ...tier, parent: 'A_phrase-segnum-en' });
const speakersOf = (tiers) => speakersInTiers(withRoles({ start: 0, end: 2, tiers }).tiers, { language: 'en' });

it.each([
  [[parts('syllable'), sentence('phrase')], ['phrase']],
  [[sentence('Anna'), parts('σ')], ['Anna']],
  [[sentence('item', 'w017'), sentence('Anna'), sentence('German', 'Vielleicht.')], ['Anna']],
  [[sentence('Anna'), tierOf('melody', 0, '', 0.2, 'H* L-L%', 1.1, '', 2)], ['Anna']],
  [[tierOf('focus', 0, '', 0.5, 'they', 0.9, '', 2), sentence('sentence')], ['sentence']],
  [
    [sentence('Anna'), tierOf('Ben', 0, '', 0.5, 'mhm', 0.7, '', 2)],
    ['Anna', 'Ben'],
  ],
  [
    [tierOf('Anna', 0, 'Yes.', 2), tierOf('Ben', 0, 'No.', 2)],
    ['Anna', 'Ben'],
  ],
  [
    [sentence('A'), sentence('B')],
    ['A', 'B'],
  ],
  [
    [
      sentence('A_phrase-segnum-en', '1'),
      sentence('interlinear-text-title-en'),
      ...['A_phrase-txt-qaa-fonipa-x-abc', 'A_phrase-txt-qaa-x-abc', 'A_phrase-gls-de'].map((name) =>
        under(sentence(name)),
      ),
      under(parts('A_word-txt-qaa')),
    ],
    ['A_phrase-txt-qaa-x-abc'],
  ],
  [
    [sentence('A_phrase-segnum-en', '1'), under(parts('A_word-txt-qaa')), under(parts('A_morph-txt-qaa'))],
    ['A_word-txt-qaa'],
  ],
])('finds who speaks (%#)', (tiers, names) => {
  expect(speakersOf(tiers).map(({ tier }) => tier.name)).toEqual(names);
});

it('takes the words for the text, where the only other tier has syllables', () => {
  expect(speakersOf([parts('syllables'), sentence('words')])).toMatchObject([
    { utterances: [{ text: 'Maybe they will.' }] },
  ]);
});

it('passes over a segment that was skipped in SayMore', () => {
  const [{ utterances }] = speakersOf([tierOf('Transcription', 0, 'Yes.', 1, '%ignore%', 2)]);
  expect(utterances).toEqual([{ start: 0, end: 1, text: 'Yes.' }]);
});
