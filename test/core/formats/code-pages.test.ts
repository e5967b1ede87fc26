import { expect, test } from 'vitest';
import { decodeText } from '../../../core/formats/text.ts';

const read = (hex: string, language: string) => decodeText(Buffer.from(hex, 'hex'), 'a.txt', { language });

test.each([
  ['ru', 'e4eeec20e820f1e0e4', 'дом и сад'],
  ['ru', 'c4cfcd20c920d3c1c4', 'дом и сад'],
  ['Russian', 'c4cecc20c820d1c0c4', 'ДОМ И САД'],
  ['pl', '9c7769617420b3b96b61', 'świat łąka'],
  ['pl', 'b677696174', 'świat'],
  ['el', 'ede5f1fc', 'νερό'],
  ['tr', 'fdfefd6b', 'ışık'],
  ['ja', '93fa967b', '日本'],
  ['cmn', 'd6d0cec4', '中文'],
  ['zh-HK', 'a4a4a4e5', '中文'],
  ['de', '66fc7200', 'für'],
])('text in %s that is not Unicode is read by its code page: %s', (language, hex, text) => {
  expect(read(hex, language)).toEqual({ text, warnings: [expect.stringMatching(/^a.txt, line 1: .* was read as/)] });
});

test.each(['hi\0', 'one\ntwo.\0', 'one two\0\n', 'a b\0\nc d\0\n', 'né\0\0\0'])('a NUL in %j is padding', (text) => {
  expect(decodeText(Buffer.from(text), 'a.txt')).toEqual({ text: text.replaceAll('\0', ''), warnings: [] });
});

test.each(['hi', 'one two\n', 'дом и сад', '你好 世界'])('%j in UTF-16 with no mark is still known', (text) => {
  expect(decodeText(Buffer.from(text, 'utf16le'), 'a.txt').text).toBe(text);
});
