import { expect, test } from 'vitest';
import { CLASS_SYMBOLS, nearestClass } from '../../../core/neural/outputs.ts';
import { soundsOf } from '../../../core/phones/articulation.ts';
import { broadClassOf } from '../../../core/phones/classes.ts';
import { notationOf, toIpa } from '../../../core/phones/notation.ts';
import { xsampaToIpa } from '../../../core/phones/xsampa.ts';

test.each([
  ['"TINk', 'ˈθɪŋk'],
  ['r\\`', 'ɻ'],
  ['t_hA:', 'tʰɑː'],
  ['t_S', 't͡ʃ'],
  ['b_<O~', 'ɓɔ̃'],
  ['|\\|\\', 'ǁ'],
  ['n=', 'n̩'],
  ['ʃə', 'ʃə'],
])('X-SAMPA %s is %s', (xsampa, ipa) => expect(xsampaToIpa(xsampa)).toBe(ipa));

test.each([
  ['DH AH0 S IY1 sil', 'ð ə s i sil'],
  ['sh iy hh ae dcl d y er', 'ʃ i h æ d̚ d j ɝ'],
  ['D @ S i:', 'ð ə ʃ iː'],
  ['y a r aa', 'y a r aa'],
  ['ʃ y t AH0', 'ʃ y t ə'],
])('the labels %s are read as %s', (text, ipa) => {
  const labels = text.split(' ');
  expect(labels.map((label) => toIpa(label, notationOf(labels))).join(' ')).toBe(ipa);
});

test('diacritics change features, in either Unicode form', () => {
  expect(soundsOf('ˈṹː')).toMatchObject([{ manner: 'vowel', rounded: true, nasalised: true, long: true }]);
  expect(soundsOf('ç'.normalize('NFD'))).toMatchObject([{ manner: 'fricative', voiced: false }]);
  expect(soundsOf('ʧʰ')).toMatchObject([{ manner: 'stop' }, { manner: 'fricative', aspirated: true }]);
  expect(soundsOf('n̥')).toMatchObject([{ manner: 'nasal', voiced: false }]);
});

test('each class is its own nearest, and other sounds go to a likely one', () => {
  const nearest = (ipa: string) => CLASS_SYMBOLS[nearestClass(soundsOf(ipa)[0])];
  expect(CLASS_SYMBOLS.map(nearest)).toEqual(CLASS_SYMBOLS);
  expect([...'qɓɳχʁɒɽɕ'].map(nearest).join('')).toBe('kbɲxɣɑɾʃ');
});

test('broad classes', () => {
  const labels = ['', 'sil', 'AA1', 'w͡a', 'NG', 't͡ʃ', 'ɬ', 'r\\', '[laughs]', '+'];
  const classes = [
    'silence',
    'silence',
    'vowel',
    'vowel',
    'nasal',
    'stop',
    'fricative',
    'approximant',
    undefined,
    undefined,
  ];
  expect(labels.map((label) => broadClassOf(label))).toEqual(classes);
});
