import { expect, it } from 'vitest';
import { readTurns, turnsOf } from '../../../core/annotation/turns.ts';

it.each([
  ['A: Yes.\r\nB: No: never.', ['A|Yes.', 'B|No: never.']],
  ['Anna Lind: Yes.\n\nBen: No.', ['Anna Lind|Yes.', 'Ben|No.']],
  ['[SPEAKER_01]: Yes.\nSpeaker 2:\nNo.', ['SPEAKER_01|Yes.', 'Speaker 2|No.']],
  [
    'anna: Yes.\nB: No.\nRemember: never.\nand so on\nanna: Oh.',
    ['anna|Yes.', 'B|No.\nRemember: never.\nand so on', 'anna|Oh.'],
  ],
  ['INT: Tell me more.', ['INT|Tell me more.']],
  ['Interviewer: Tell me\nmore.', ['Interviewer|Tell me\nmore.']],
  ['The plan is this.\nA: we wait.\nB: we go.', ['unnamed|The plan is this.', 'A|we wait.', 'B|we go.']],
  ['Subject: Hello\nINT: Hi\nSubject: Well.', ['Subject|Hello', 'INT|Hi', 'Subject|Well.']],
  ['01 A: so\n02 B: yes', ['A|so', 'B|yes']],
  ['SPEAKER_00\nYes.\n\nSPEAKER_01\nNo.', ['SPEAKER_00|Yes.', 'SPEAKER_01|No.']],
  ['[Tom Oak] 10:01:02\nYes.\n\n[sam] 10:01:09\nNo.', ['Tom Oak|Yes.', 'sam|No.']],
  ['Anna: Yes,\nI do.\n\nBen: No.\n\nAnna: Oh.', ['Anna|Yes,\nI do.', 'Ben|No.', 'Anna|Oh.']],
])('reads the turns of %j', (text, turns) => {
  expect(turnsOf(text).map((turn) => `${turn.speaker}|${turn.text}`)).toEqual(turns);
});

it.each([
  'Note: this is one sentence.',
  'He said: come here.\nShe said: no.\nHe said: why?',
  'Warning: the road is closed.\nTake the other one.\nRemember: slowly.',
  'We flew home.\nUSA: a large country.\nIt took a day.',
  'Chapter 1: The road.\nWe left.\nChapter 2: The inn.',
  'I: think so',
  '1: apple\n2: pear',
  '[laughs] so we left\n[coughs] and came back',
  'Apple\nPear\nApple\nPear',
  'At 10:30 we left.\nAt 11:15 we came.',
  'kla:sp it\nha:nd it',
])('takes %j for ordinary text', (text) => {
  expect(turnsOf(text)).toEqual([]);
});

it.each([
  ['Sam Elm (he/him): ', 'Sam Elm (he/him)'],
  ['Elm, Sam: ', 'Elm, Sam'],
  ['sam elm: ', 'sam elm'],
  ['Dr. Ana María de la Cruz Elm: ', 'Dr. Ana María de la Cruz Elm'],
  ['Sam’s phone: ', 'Sam’s phone'],
  ['Sam Elm | Lab 2: ', 'Sam Elm | Lab 2'],
  ['sam.elm@example.org: ', 'sam.elm@example.org'],
  ['+1 555-010-0000: ', '+1 555-010-0000'],
  ['**Sam:** ', 'Sam'],
  ['>> SAM: ', 'SAM'],
  ['*MOT:\t', 'MOT'],
  ['B:', 'B'],
  ['(speaker 1) ', 'speaker 1'],
  ['[SPEAKER_01] ', 'SPEAKER_01'],
  ['INT\t', 'INT'],
  ['王芳：', '王芳'],
])('takes %j for a label', (label, name) => {
  const text = `Tom Oak: Is it far?\n${label}Not at all.\nTom Oak: Good.`;
  expect(turnsOf(text).map(({ speaker, text }) => [speaker, text])).toEqual([
    ['Tom Oak', 'Is it far?'],
    [name, 'Not at all.'],
    ['Tom Oak', 'Good.'],
  ]);
});

it.each([
  'Interview 3\n',
  'Interview with Ben, recorded on 3 May 2019.\n\n',
  'Date: 3 May\nParticipants: Ann, Ben\n',
  '# The mill\nDATE: 2019-05-03\nAnn: Ann Lee (interviewer)\nBen: Ben Ray\n-----\n',
  'Village: North End\nAge: 71\n\n',
])('leaves out the header %j, and says so', (header) => {
  const { turns, warnings } = readTurns(`${header}Ann: Is it far?\nBen: No.`);
  expect(turns).toEqual([
    { speaker: 'Ann', text: 'Is it far?' },
    { speaker: 'Ben', text: 'No.' },
  ]);
  expect(warnings).toEqual([expect.stringMatching(/header of \d lines?, from/)]);
});

it('points out a name that it leaves among the words', () => {
  expect(readTurns('Anna: It was late.\nWe left.').warnings).toEqual([
    expect.stringContaining('write it as "[Anna]:"'),
  ]);
});
