import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chatAsTranscript } from '../../../core/formats/chat.ts';
import { readAnnotation, writeAnnotation } from '../../../core/formats/index.ts';
import { sniffFormat } from '../../../core/formats/sniff.ts';
import { tierOf } from '../../support/annotations.ts';

const read = (text: string, hints = {}) => readAnnotation(Buffer.from(text), 'a.txt', hints);
const utterancesOf = ({ annotation }) =>
  annotation.tiers.flatMap(({ name, items }) =>
    items.filter(({ text }) => text !== '').map(({ start, end, text }) => `${name} ${start}-${end} ${text}`),
  );

const ALONE = ['utterances 0.5-2 Tea & cake?', 'utterances 2.25-3 42'];
const BOTH = ['Ann 0.5-2 Tea & cake?', 'Bo 2.25-3 42'];

it.each([
  [
    'srt',
    '1\r\n00:00:00,500 --> 00:00:02,000\r\n<i>Tea &\r\ncake?</i>\r\n\r\n2\r\n00:00:02,250 --> 00:00:03,000\r\n{\\an8}42\r\n',
    ALONE,
  ],
  ['srt', '1\n0:00:00.5 --> 0:00:02\nTea & cake?\n2\n0:00:02.25 --> 0:00:03\n42', ALONE],
  ['srt', '1\n00:00:00,500 --> 00:00:02,000\n[Ann]: Tea & cake?\n\n2\n00:00:02,250 --> 00:00:03,000\n[Bo]: 42', BOTH],
  [
    'vtt',
    'WEBVTT - x\nKind: captions\n\nNOTE one\ntwo\n\nfirst\n00:00.500 --> 00:02.000 line:0\n<v.loud Ann>Tea &amp; <b>cake?</b></v>\n\nNOTE\n\n00:02.250 --> 00:03.000\n<v Bo>42',
    BOTH,
  ],
  [
    'vtt',
    'WEBVTT\n\n00:00.500 --> 00:02.000\n \nTea<00:00:01.000><c> &amp; cake?</c>\n\n00:02.000 --> 00:02.010\nTea &amp; cake?\n\n00:02.250 --> 00:03.000\nTea &amp; cake?\n42',
    ALONE,
  ],
  [
    'whisper',
    '{"text": "", "segments": [{"id": 0, "avg_logprob": NaN, "start": 0.5, "end": 2, "text": " Tea & cake?", "speaker": "Ann"}, {"start": 2.25, "end": 3, "text": " 42", "speaker": "Bo"}]}',
    BOTH,
  ],
  [
    'whisper',
    '{"transcription": [{"offsets": {"from": 500, "to": 2000}, "text": "Tea & cake?"}, {"offsets": {"from": 2250, "to": 3000}, "text": "42"}]}',
    ALONE,
  ],
  [
    'whisper',
    '{"text": "", "chunks": [{"timestamp": [0.5, 2], "text": "Tea & cake?"}, {"timestamp": [2.25, 3], "text": "42"}]}',
    ALONE,
  ],
  ['tsv', 'start\tend\ttext\n500\t2000\tTea & cake?\n2250\t3000\t42\n', ALONE],
  ['stamped-text', '[00:00.500 --> 00:02.000]  Tea &\ncake?\n[00:02.250 --> 00:03.000]  42', ALONE],
  ['stamped-text', 'Ann (0:00.5-0:02): Tea & cake?\nBo: [0:02.25 - 0:03] 42', BOTH],
])('reads utterances from %s (%#)', (format, text, expected) => {
  const found = read(text);
  expect([found.format, utterancesOf(found), found.warnings]).toEqual([format, expected, []]);
  expect(found.annotation.tiers.every((tier) => tier.rough)).toBe(true);
});

it('ends a stamped line where the next begins, and leaves a sentence about times alone', () => {
  const expected = ['A 1-65 Good morning.', 'B 65-70 Is it?'];
  expect(utterancesOf(read('00:00:01 A: Good morning.\n00:01:05 B: Is it?', { duration: 70 }))).toEqual(expected);
  expect(utterancesOf(read('A  0:01\nGood morning.\n\nB  1:05\nIs it?', { duration: 70 }))).toEqual(expected);
  for (const text of [
    '10:30 is late\n11:30 is later',
    'We left (10:30) and came back',
    '{"text": "a note"}',
    'We left late (10:30)\nand rose early (6:15)',
  ])
    expect(sniffFormat(text, 'a.txt')).toBeUndefined();
});

it.each([
  'A: Good morning. #00:00:02-5#\n\nB: Is\nit? #00:01:05-0#\nA: Yes.',
  'A: Good morning. [0:02.5]\nB: Is it? [1:05]\nA: Yes.',
  'A: Good morning. (0:00-0:02.5)\nB: Is it? (0:02.5-1:05)\nA: Yes. (1:05-1:10)',
])('takes a stamp after the words for their end (%#)', (text) => {
  expect(utterancesOf(read(text, { duration: 70 }))).toEqual([
    'A 0-2.5 Good morning.',
    'A 65-70 Yes.',
    'B 2.5-65 Is it?',
  ]);
});

it('takes no short sentence before a stamp for a name', () => {
  expect(utterancesOf(read('Hello [0:01]\nIs it [0:03]'))).toEqual(['utterances 0-1 Hello', 'utterances 1-3 Is it']);
});

const CHAT = `@UTF8
@Begin
@Participants:\tCHI Target_Child, MOT Mother
*CHI:\t<I wan(t)> [//] &-um I (.) wa:nt 0the ice+cream@c [: icecream] [* p]
\tnow &=laughs +... \x15100_2500\x15
%mor:\tpro|I v|want
\tadv|now
*MOT:\txxx ?
*CHI:\t0 [=! cries] . \x153000_3500\x15
*MOT:\t+< later . \x153200_4000\x15
@End`;

it('reads what was said in CHAT, without its codes', () => {
  const found = read(CHAT);
  expect(utterancesOf(found)).toEqual([
    'CHI 0.1-2.5 I wan um I want ice cream now [laughs]',
    'MOT 2.5-3 [xxx]?',
    'MOT 3.2-4 later.',
  ]);
  expect(found.warnings).toEqual([expect.stringMatching(/line 6: dependent tiers/)]);
  const untimed = CHAT.replace(/ \p{Cc}\d+_\d+\p{Cc}/gu, '');
  expect(sniffFormat(untimed, 'a.cha')).toBeUndefined();
  expect(chatAsTranscript(untimed)).toMatch(/^CHI: I wan um .*\nMOT: \[xxx\]\?\nMOT: later\.$/);
});

it('keeps CHAT’s marks that a word processor wrote with no-break spaces', () => {
  const chat = '@Begin\n*CHI:\t[-\u00a0deu] nein [x\u00a02] .\n@End\n';
  expect(chatAsTranscript(chat)).toBe('[- deu] nein nein.');
});

it('reads Transcriber, with speakers who talk at once, and still refuses entities', () => {
  const body = `<Trans><Speakers><Speaker id="s1" name="Zoë"/><Speaker id="s2" name="Bo"/></Speakers><Episode><Section>
    <Turn speaker="s1" startTime="0" endTime="2"><Sync time="0"/><Sync time="0.5"/>so <Event desc="rire" type="noise" extent="instantaneous"/> then<Comment desc="x"/></Turn>
    <Turn speaker="s1 s2" startTime="2" endTime="3"><Sync time="2"/><Who nb="1"/>yes<Who nb="2"/>no</Turn></Section></Episode></Trans>`;
  const head = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<!DOCTYPE Trans SYSTEM "trans-14.dtd">\n';
  expect(utterancesOf(readAnnotation(Buffer.from(head + body, 'latin1'), 'a.trs'))).toEqual([
    'Zoë 0.5-2 so [rire] then',
    'Zoë 2-3 yes',
    'Bo 2-3 no',
  ]);
  expect(() => read(`<!DOCTYPE Trans [<!ENTITY a "b">]>${body}`)).toThrow(/entities are not read/);
});

it('keeps the words of cues that overlap, and refuses times that run backwards', () => {
  const cue = (from, to, text) => `00:00:0${from},000 --> 00:00:0${to},000\n${text}\n\n`;
  const found = read(cue(1, 4, 'one') + cue(3, 5, 'two') + cue(3, 3, 'three'));
  expect(utterancesOf(found)).toEqual(['utterances 1-3 one', 'utterances 3-5 two three']);
  expect(found.warnings).toEqual([expect.stringMatching(/overlap/)]);
  expect(() => read(cue(1, 2, 'one') + cue(4, 3, 'two'))).toThrow(/line 4: the end 3 is before/);
});

it('takes whole numbers for milliseconds only where seconds cannot be meant', () => {
  const table = 'begin,end,label\n0,1500,a\n1500,2000,b';
  expect(read(table, { duration: 2 })).toMatchObject({
    annotation: { end: 2 },
    warnings: [expect.stringMatching(/only as milli/)],
  });
  expect(read(table)).toMatchObject({
    annotation: { end: 2000 },
    warnings: [expect.stringMatching(/If they are milli/)],
  });
  expect(read('start\tend\ttext\n0\t2\ta\n2\t5\tb').annotation.end).toBe(5);
});

it('writes the utterances of all speakers in time order', () => {
  const tiers = [
    tierOf('A - words', 0, 'x', 3700),
    tierOf('A', 0, '', 3661.5, 'a < b', 3700),
    tierOf('B', 0, 'hi', 1, '', 3700),
  ];
  const [srt, vtt] = (['srt', 'vtt'] as const).map((id) => writeAnnotation({ start: 0, end: 3700, tiers }, id));
  expect(srt.text).toBe('1\n00:00:00,000 --> 00:00:01,000\nB: hi\n\n2\n01:01:01,500 --> 01:01:40,000\nA: a < b\n');
  expect(vtt.text).toBe(
    'WEBVTT\n\n00:00:00.000 --> 00:00:01.000\n<v B>hi\n\n01:01:01.500 --> 01:01:40.000\n<v A>a &lt; b\n',
  );
  expect(srt.losses[0]).toContain('"A - words" will be left out');
  for (const { text } of [srt, vtt]) expect(utterancesOf(read(text))).toEqual(['B 0-1 hi', 'A 3661.5-3700 a < b']);
});

const srtOf = (...lines: string[]) =>
  lines.map((line, i) => `${i + 1}\n00:00:0${i},000 --> 00:00:0${i + 1},000\n${line}\n`).join('\n');

it.each([
  [
    ['Oak, Tom: Tea', 'sam elm (he/him): or\ncake?'],
    ['Oak, Tom 0-1 Tea', 'sam elm (he/him) 1-2 or cake?'],
  ],
  [
    ['(speaker 0) Tea', '(speaker ?) No'],
    ['speaker 0 0-1 Tea', 'speaker ? 1-2 No'],
  ],
  [
    ['Tom Oak\nTea', 'Sam Elm\nNo'],
    ['Tom Oak 0-1 Tea', 'Sam Elm 1-2 No'],
  ],
  [
    ['[Music]', 'A: Tea', 'or cake?'],
    ['utterances 0-1 [Music]', 'A 1-2 Tea', 'A 2-3 or cake?'],
  ],
  [
    ['<u>Go</u> on', 'Go on', 'Go <u>on</u>', '<u>Go</u> on', 'Go <u>on</u>'],
    ['utterances 0-3 Go on', 'utterances 3-5 Go on'],
  ],
  [
    ['<i>No</i>', '<i>No</i>'],
    ['utterances 0-1 No', 'utterances 1-2 No'],
  ],
])('reads the cues %j', (lines, expected) => {
  expect(utterancesOf(read(srtOf(...lines)))).toEqual(expected);
});

it.each([
  ['WEBVTT\n\n0:0:0.0 --> 0:0:1.300\nTea\n\n0:0:2.40 --> 0:1:2.0\nNo', ['0-1.3 Tea', '2.04-62 No']],
  ['1\n00:00:00:500 --> 00:00:01,1000\nTea\n\n2\n00:00:28,000 --> 00:00:00,000\n\n', ['0.5-2 Tea']],
  ['Weekly call\n3 May 2019\n\n[0:00-0:01] Tea\n[0:01-0:02] No', ['0-1 Tea', '1-2 No']],
  ['[{"start": "0:01.5", "end": 2, "text": "Tea"}, {"start": null, "end": 3, "text": "No"}]', ['1.5-2 Tea', '2-3 No']],
  [
    `{"task": "transcribe", "text": "${'so '.repeat(30000)}", "segments": [{"start": 0, "end": 1, "text": "Tea"}]}`,
    ['0-1 Tea'],
  ],
])('reads times as their program writes them (%#)', (text, expected) => {
  expect(utterancesOf(read(text))).toEqual(expected.map((each) => `utterances ${each}`));
});

it('reads stamped turns below a header', () => {
  const teams =
    'Weekly call\nMay 3, 2019, 10:00AM\n\nOak, Tom started transcription\n\nOak, Tom   0:01\nTea?\n\nSam (Guest)   0:03\nNo.';
  expect(utterancesOf(read(teams, { duration: 4 }))).toEqual(['Oak, Tom 1-3 Tea?', 'Sam (Guest) 3-4 No.']);
  const f4 = 'Interview 3\nDate: 3 May\n\nI: Tea? #00:00:01-0#\n\nB: No. #00:00:02-0#';
  expect(utterancesOf(read(f4))).toEqual(['I 0-1 Tea?', 'B 1-2 No.']);
});

it('counts on where Whisper’s times start again', () => {
  const chunks = [
    [0, 12, 'a'],
    [12, 28, 'b'],
    [28, 0, ''],
    [0, 29, 'c'],
    [0, 4, 'd'],
  ].map(([start, end, text]) => ({ timestamp: [start, end], text }));
  const found = read(JSON.stringify({ chunks }));
  expect(utterancesOf(found)).toEqual(['0-12 a', '12-28 b', '30-59 c', '60-64 d'].map((each) => `utterances ${each}`));
  expect(found.warnings).toEqual([expect.stringContaining('the times start again')]);
});

it.each(['srt', 'vtt'] as const)('reads back the speakers that it writes in %s', (format) => {
  const name = fc.stringMatching(/^[\w@.,:()'é-][\w@.,:()'é -]{0,30}[\w)]$/).filter((each) => !each.includes('  '));
  const names = fc.oneof(
    fc.constant(['tx@A', 'tx@B']),
    fc.constant(['101', '102']),
    fc.uniqueArray(name, { minLength: 2, maxLength: 2 }),
  );
  fc.assert(
    fc.property(names, ([one, other]) => {
      const tiers = [tierOf(one, 0, 'He said: no', 1, '', 2), tierOf(other, 0, '', 1, 'B: yes', 2)].map((tier) => ({
        ...tier,
        role: 'utterances' as const,
      }));
      const { text } = writeAnnotation({ start: 0, end: 2, tiers }, format);
      expect(utterancesOf(read(text))).toEqual([`${one} 0-1 He said: no`, `${other} 1-2 B: yes`]);
    }),
  );
});

it.each(['srt', 'vtt'] as const)('reads back from %s a text that looks like labels', (format) => {
  const { text } = writeAnnotation({ start: 0, end: 2, tiers: [tierOf('x', 0, 'A: Yes', 1, 'O:', 2)] }, format);
  expect(utterancesOf(read(text))).toEqual(['x 0-1 A: Yes', 'x 1-2 O:']);
});

it('knows all of HTML’s references in WebVTT', () => {
  const text = 'WEBVTT\n\n00:00.000 --> 00:01.000\n<v Zo&euml;>c&ocirc;t&#233; don&rsquo;t R&D&hellip; &amp;lt;';
  expect(utterancesOf(read(text))).toEqual(['Zoë 0-1 côté don’t R&D… &lt;']);
});
