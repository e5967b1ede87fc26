import { describe, expect, it } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import type { ReadHints } from '../../../core/formats/draft.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { sniffFormat } from '../../../core/formats/sniff.ts';
import { decodeText } from '../../../core/formats/text.ts';
import { trigraphsToUnicode } from '../../../core/formats/trigraphs.ts';
import { labelled } from '../../support/annotations.ts';
import { bigEndian, bytesOf } from '../../support/containers.ts';

function read(content: string | Uint8Array, name = 'a.dat', hints?: ReadHints) {
  const { annotation, format, warnings } = readAnnotation(Buffer.from(content), name, hints);
  const tiers = Object.fromEntries(annotation.tiers.map((tier) => [tier.name, labelled(tier)]));
  return { annotation, format, tiers, warnings: warnings.join('\n') };
}
const grid = (count: number, items: string) =>
  `File type = "ooTextFile"\nObject class = "TextGrid"\n0 2 <exists> 1\n"IntervalTier" "w" 0 2 ${count}\n${items}`;
const AB = [
  [0, 0.5, 'a'],
  [0.5, 2, 'b'],
];

describe('text', () => {
  const text = 'xmin = “café”\nʃ 𝒶';
  const utf16 = Buffer.from(text, 'utf16le');
  it.each([
    ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${text.replace('\n', '\r\n')}`), 0],
    ['CR line ends', Buffer.from(text.replace('\n', '\r')), 0],
    ['UTF-16 with a mark', bytesOf([0xff, 0xfe], utf16), 0],
    ['UTF-16LE with none', utf16, 1],
    ['UTF-16BE with none', Buffer.from(utf16).swap16(), 1],
    ['UTF-32', Buffer.from(Uint32Array.from(`\ufeff${text}`, (one) => one.codePointAt(0) ?? 0).buffer), 0],
  ])('decodes %s', (_, bytes, warnings) => {
    expect(decodeText(bytes, 'a')).toEqual({ text, warnings: Array(warnings).fill(expect.any(String)) });
  });

  it('falls back on Windows-1252, naming the line, but not for one damaged byte among UTF-8', () => {
    expect(decodeText(bytesOf('a\n\x93caf\xe9\x94'), 'a.lab')).toEqual({
      text: 'a\n“café”',
      warnings: [expect.stringMatching(/^a\.lab, line 2.*1252/)],
    });
    expect(decodeText(bytesOf('\xe4\xe0'), 'a', 'windows-1251')).toEqual({ text: 'да', warnings: [] });
    expect(decodeText(bytesOf(Buffer.from('ʃəŋ'), [0xff]), 'a').text).toBe('ʃəŋ\ufffd');
  });

  it("shows Praat's trigraphs, and leaves other backslashes", () => {
    expect(trigraphsToUnicode('\\sh\\ep\\~^\\:f r\\ \\bssh 50\\% ')).toBe('ʃε\u0303ː r\\ \\sh 50%');
  });
});

describe('TextGrid', () => {
  it.each([
    ['comments and keys', grid(2, 'intervals [1]: xmin=0 xmax=5e-1 ! 7 "no"\ntext="a" 0.5 2 "b"'), /^$/],
    ['decimal commas', grid(2, '0 0,5 "a" .5 2 "b"'), /line 5.*"0,5".*1 more/],
    ['a low count', grid(1, '0 0.5 "a" 0.5 2 "b"'), /declares 1 intervals but holds 2/],
    ['a count of a billion', grid(1e9, '0 0.5 "a" 0.5 2 "b"'), /declares 1000000000/],
    ['the wrong order', grid(2, '0.5 2 "b" 0 0.5 "a"'), /sorted/],
    ['an interval of no length', grid(3, '0 0.5 "a" 0.5 0.5 "sp" 0.5 2 "b"'), /"sp" at 0.5 s has no length/],
    ['rounding', grid(2, '0 0.5000001 "a" 0.5 2 "b"'), /rounding/],
    ['a blank under labels', grid(3, '0 2 "" 0 0.5 "a" 0.5 2 "b"'), /blank one was shortened/],
    [
      'the chronological form',
      '"Praat chronological TextGrid text file" 0 2 1 "IntervalTier" "w" 0 2\n1 0 0.5 "a"\n1 0.5 2 "b"',
      /^$/,
    ],
  ])('reads %s', (_, text, warning) => {
    expect(read(text)).toMatchObject({ tiers: { w: AB }, warnings: expect.stringMatching(warning) });
  });

  it('fills gaps, moves an overlap to a tier of its own, and widens the span', () => {
    const { annotation, tiers, warnings } = read(grid(2, '0.2 1 "a" 0.8 2.5 "b"'));
    expect(tiers).toEqual({ w: [[0.2, 1, 'a']], 'w (overlap 1)': [[0.8, 2.5, 'b']] });
    expect(annotation.tiers[0].items.map(({ text }) => text)).toEqual(['', 'a', '']);
    expect(warnings).toMatch(/span is now 0 to 2.5.*"b" \(0.8 to 2.5 s\) overlaps "a" \(0.2 to 1 s\).*gap/s);
  });

  const double = (value: number) => Buffer.from(Float64Array.of(value).buffer).reverse();
  const span = (from: number, to: number) => bytesOf(double(from), double(to));
  const binary = (count: number) =>
    bytesOf(
      'ooBinaryFile\x08TextGrid',
      span(0, 2),
      [1],
      bigEndian(1, 4),
      '\x0cIntervalTier\0\x01w',
      span(0, 2),
      bigEndian(count, 4),
      span(0, 0.5),
      '\0\x01\xe9',
      span(0.5, 2),
      [255, 255, 0, 2],
      Buffer.from('ʃ𝒶', 'utf16le').swap16(),
    );

  it('reads the binary form', () => {
    expect(read(binary(2))).toMatchObject({
      tiers: {
        w: [
          [0, 0.5, 'é'],
          [0.5, 2, 'ʃ𝒶'],
        ],
      },
      warnings: '',
    });
  });

  it.each([
    ['', /is empty/],
    [grid(1, '0 2 "say "a" now"'), /line 5, tier "w", interval 1.*not doubled/],
    [grid(1, '0 2 "a" b"\n'), /not doubled/],
    [grid(2, '0 1 "a"\n1 2 "b'), /line 6, tier "w", interval 2.*ends inside a label/],
    [grid(3, '0 1 "a"'), /declares 3 intervals but the file ends after 1/],
    [grid(1, '0.9 0.6 "a"'), /interval 1: its end 0.6 is before its start 0.9/],
    [grid(1, '0 1e999 "a"'), /not a time/],
    [grid(200, '0 2 "a" '.repeat(200)), /over 100 intervals overlap/],
    ['File type = "ooTextFile"\nObject class = "Pitch 1"', /"Pitch 1" file/],
    [binary(1e9), /declares 1000000000 items/],
    [binary(3), /byte \d+, tier "w", interval 3.*cut short/],
  ])('refuses file %# with the place and the cause', (content, message) => {
    expect(() => read(content)).toThrow(InputError);
    expect(() => read(content)).toThrow(message);
  });
});

describe('label files and tables', () => {
  it.each([
    ['htk', '0 5000000 a -12.5\n5000000 20000000 "b"\n', ''],
    ['mlf', '#!MLF!#\n"*/z.lab"\n0 9 z\n.\n"*/a.lab"\n0 5000000 a\n5000000 20000000 b\n.\n', ''],
    ['esps', 'signal a\n#\n 0.5 121 a\n 2.0 121 b\n', ''],
    ['timit-phones', '0 8000 a\n8000 32000 b\n', 'phones'],
    ['audacity', '0,0\t0,5\ta\n\\\t100\t200\n0.5\t2\tb\n', ''],
    ['csv', 'Exported today; by me\n\nLabel;Start time (s);End time (s)\na;0;0,5\n;;\nb;0,5;2\n', ''],
    ['csv', 'start_ms,duration_ms,phone\n0,500,a\n500,1500,b', ''],
    ['csv', 'Begin,End,Label,Type,Speaker\n0,"0,5",a,words,s1\n0.5,2,b,words,s1', 's1 - words'],
    ['csv', 'tier, start, end, text\n-, ms, ms, -\nw, 0, 500, a\nw, 500, 2000, "b"\nTotal, 500, 2500,', 'w'],
    ['audacity', 'My labels\n0.0\t0.5\ta\n0.5\t2.0\tb', ''],
    ['csv', '0|0.5|a\n0.5|2|b', ''],
    ['tsv', 'tmin\ttier\ttext\ttmax\n0\tw\ta\t0.5\n0.5\tw\tb\t2\n', 'w'],
    ['tsv', 'w\t\t00:00:00.000\t0.0\t00:00:00.500\t0.5\ta\nw\t\t00:00:00.500\t0.5\t00:00:02.000\t2.0\tb\n', 'w'],
    [
      'partitur',
      'LHD: Partitur 1.3\nSAM: 1000\nLBD:\nORT: 0 a\nORT: 1 b\nMAU: 0 499 0 x\nMAU: 500 99 1 y\nMAU: 600 1399 1 z\n',
      'ORT',
    ],
    [
      'emu',
      JSON.stringify({
        sampleRate: 10,
        levels: [
          {
            name: 'P',
            type: 'SEGMENT',
            items: [
              [0, 4, 'a'],
              [5, 14, 'b'],
            ].map(([sampleStart, sampleDur, value]) => ({ sampleStart, sampleDur, labels: [{ value }] })),
          },
        ],
      }),
      'P',
    ],
  ])('knows %s by its content (%#)', (format, text, tier) => {
    expect(read(text)).toMatchObject({ format, tiers: { [tier]: AB } });
  });

  it("reads HTK's higher levels and octal escapes", () => {
    const { tiers } = read('0 1000000 \\312\\203 -1 she -9\n1000000 2000000 i -8\n2000000 3000000 z -1 is');
    expect(tiers).toEqual({
      '': [
        [0, 0.1, 'ʃ'],
        [0.1, 0.2, 'i'],
        [0.2, 0.3, 'z'],
      ],
      'level 2': [
        [0, 0.2, 'she'],
        [0.2, 0.3, 'is'],
      ],
    });
  });

  it("uses the recording's rate and length, and keeps Audacity's points", () => {
    expect(read('0 4000 a', 'a.wrd', { sampleRate: 8000, duration: 3 })).toMatchObject({
      annotation: { end: 3 },
      tiers: { words: [AB[0]] },
    });
    expect(read('0.0\t0.5\ta\n1.0\t1.0\tp').tiers).toEqual({ '': [AB[0]], '(points)': [[1, 'p']] });
  });

  it.each([
    '1 2 3 4',
    '10 20 people came',
    '1 2 3\n4 5 6',
    '1990 1991 were years',
    'from start to end\nof the day',
    '1. 2. go',
    '"Hello," she said.',
  ])('takes %j for a transcript', (text) => expect(sniffFormat(text, 'a.lab')).toBeUndefined());

  it.each([
    ['0.0\t0.5\ta\n0.5\tx\tb\n1.0\t2.0\tc', /line 2: "x" is not a time/],
    ['title\nstart,end,text\n0,1,"a\nb"\n2,1,c', /line 5: the end 1 is before/],
    ['start,end,text\n0,5,1,5,a', /line 2.*more cells/],
    ['file,start,end,text\na,0,1,x\nb,0,1,y', /another recording/],
    [
      '{"tiers": [{"name": "w", "kind": "point", "items": [{"text": ""}]}]}',
      /tiers\[0\]\.items\[0\]\.time: it must be a number/,
    ],
    ['{"tiers": [\n{"name": 1 2', /line 2.*not valid/],
    [`{"tiers": ${'['.repeat(100_000)}`, /nested over 64/],
  ])('refuses file %# with the place and the cause', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('ELAN', () => {
  const slots = [0, undefined, 2000].map(
    (ms, i) => `<TIME_SLOT TIME_SLOT_ID="t${i}" ${ms === undefined ? '' : `TIME_VALUE="${ms}"`}/>`,
  );
  const annotation = (kind: string, attributes: string, text: string) =>
    `<ANNOTATION><${kind} ${attributes}><ANNOTATION_VALUE>${text}</ANNOTATION_VALUE></${kind}></ANNOTATION>`;
  const aligned = (id: string, from: number, to: number, text = id) =>
    annotation('ALIGNABLE_ANNOTATION', `ANNOTATION_ID="${id}" TIME_SLOT_REF1="t${from}" TIME_SLOT_REF2="t${to}"`, text);
  const referring = (id: string, parent: string, more = '') =>
    annotation('REF_ANNOTATION', `ANNOTATION_ID="${id}" ANNOTATION_REF="${parent}" ${more}`, id);
  const eaf = (tiers: string) =>
    `<ANNOTATION_DOCUMENT><TIME_ORDER>${slots.join('')}</TIME_ORDER>${tiers}</ANNOTATION_DOCUMENT>`;

  it('resolves subdivisions and references, in any order', () => {
    const text = eaf(`<TIER TIER_ID="gloss" PARENT_REF="morphs">${referring('g', 'm2')}</TIER>
      <TIER TIER_ID="morphs" PARENT_REF="words">${referring('m2', 'y', 'PREVIOUS_ANNOTATION="m1"')}${referring('m1', 'y')}</TIER>
      <TIER TIER_ID="words" PARENT_REF="said">${aligned('x', 0, 1)}${aligned('y', 1, 2)}</TIER>
      <TIER TIER_ID="said">${aligned('s', 0, 2, ' &amp;lt; &#x283;<![CDATA[&amp;]]>')}</TIER>`);
    expect(read(text).tiers).toEqual({
      gloss: [[1.5, 2, 'g']],
      morphs: [
        [1, 1.5, 'm1'],
        [1.5, 2, 'm2'],
      ],
      words: [
        [0, 1, 'x'],
        [1, 2, 'y'],
      ],
      said: [[0, 2, ' &lt; ʃ&amp;']],
    });
  });

  it.each([
    [`<!DOCTYPE a [<!ENTITY b "c">]>${eaf('')}`, /line 1.*entities/],
    [eaf(`${'<a>'.repeat(5000)}${'</a>'.repeat(5000)}`), /nested over 64/],
    [eaf('<TIER TIER_ID="a" PARENT_REF="a"/>'), /circle/],
    [eaf(`<TIER TIER_ID="a">${aligned('x', 0, 7)}</TIER>`), /tier "a", annotation "x".*"t7"/],
    [eaf('<TIER TIER_ID="a">').replace('</ANNOTATION_DOCUMENT>', ''), /cut short/],
  ])('refuses file %#', (text, message) => expect(() => read(text)).toThrow(message));
});
