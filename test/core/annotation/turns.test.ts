import { expect, it } from 'vitest';
import { turnsOf } from '../../../core/annotation/turns.ts';

it.each([
  ['A: Yes.\r\nB: No: never.', ['A|Yes.', 'B|No: never.']],
  ['Anna Lind: Yes.\n\nBen: No.', ['Anna Lind|Yes.', 'Ben|No.']],
  ['[SPEAKER_01]: Yes.\nSpeaker 2:\nNo.', ['SPEAKER_01|Yes.', 'Speaker 2|No.']],
  [
    'anna: Yes.\nB: No.\nRemember: never.\nand so on\nanna: Oh.',
    ['anna|Yes.', 'B|No.\nRemember: never.\nand so on', 'anna|Oh.'],
  ],
])('reads the turns of %j', (text, turns) => {
  expect(turnsOf(text).map((turn) => `${turn.speaker}|${turn.text}`)).toEqual(turns);
});

it.each([
  'Note: this is one sentence.',
  'He said: come here.\nShe said: no.\nHe said: why?',
  'Warning: the road is closed.\nTake the other one.\nRemember: slowly.',
  'The plan is this.\nA: we wait.\nB: we go.',
  'At 10:30 we left.\nAt 11:15 we came.',
  'kla:sp it\nha:nd it',
])('takes %j for ordinary text', (text) => {
  expect(turnsOf(text)).toEqual([]);
});
