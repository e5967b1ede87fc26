import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { throughout } from '../../../core/annotation/annotation.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { tierOf as itemsOf, labelsOf } from '../../support/alignment.ts';
import { tierOf } from '../../support/annotations.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { syntheticVowels } from '../../support/synthetic-vowels.ts';

function measured(input: string, ...options: string[]) {
  const path = scratch()('table.csv');
  const { status, stderr } = runCli('measure', input, '-o', path, '--dialect', 'plain', ...options);
  expect(status, stderr).toBe(0);
  return Object.assign(parse(readFileSync(path, 'utf8'), { columns: true }), { stderr });
}

const cells = (rows, ...names: string[]) => rows.map((row) => names.map((name) => row[name]).join('|'));
const tone = (seconds: number, hzAt: (time: number) => number, height = 0.3) => {
  let phase = 0;
  const samples = Float32Array.from({ length: 16000 * seconds }, (_, n) => {
    phase += hzAt(n / 16000) / 16000;
    return height * (2 * (phase % 1) - 1);
  });
  return { samples, sampleRate: 16000 };
};
const items = (...parts: (number | string)[]) => tierOf('', ...parts).items;

describe.skipIf(!hasShared)('the cases from the field', () => {
  const field = (name: string) => sharedPath('formats', 'fieldwork', name, 'a.wav');

  it('keeps low tones and creak with each speaker’s own settings', () => {
    const [creak, fall] = measured(field('auto-pitch-floor'), '--points', '90', '--formant-ceiling', 'auto').slice(-3);
    expect([Number(creak.f0), Number(fall.f0_90)]).toEqual([expect.closeTo(100, 0), expect.closeTo(117, -0.8)]);
  });

  it('flags a vowel under another voice, and leaves it out on request', () => {
    expect(cells(measured(field('overlap-measured')), 'speaker', 'doubtful', 'flags')).toEqual([
      'A||',
      expect.stringMatching(/^A\|yes\|overlap/),
      expect.stringMatching(/^B\|yes\|overlap/),
    ]);
    const left = measured(field('overlap-measured'), '--leave-out', 'overlap');
    expect([left.length, left.stderr]).toEqual([1, 'Left out 2 flagged intervals.\n']);
  });

  it('flags the mix of two spaced microphones, and not one of them', () => {
    const [mix, one] = [[], ['--channel', '2']].map((more) => measured(field('spaced-pair-mixed'), ...more));
    expect(mix.stderr).toContain('microphones that stand apart');
    expect([mix, one].map((rows) => rows.filter(({ flags }) => flags.includes('spaced')).length)).toEqual([
      mix.length,
      0,
    ]);
  });

  it.each([
    ['vot-after-pause', ['p', 't']],
    ['vot-negative-aspirated', ['p']],
  ])('gives the aspirates of %s a long positive voice onset time', (name, labels) => {
    const at = scratch();
    runCli('align', field(name), '-o', at(), '--language', 'en', '--narrow');
    const rows = measured(field(name), '--annotations', at(), '--tier', 'phones');
    for (const label of labels) expect(Number(rows.find((row) => row.label === label).vot)).toBeGreaterThan(0.045);
  });
});

describe('a row says why it should not be trusted', () => {
  const phones = items(0, '', 0.1, 'a', 0.4, 'a', 0.41, 'a', 0.9, '', 1);
  const flagsOf = (signal, ...options: string[]) => {
    const rows = measured(writeRecording(scratch()(), 'a', { signal, tiers: { phones } }), ...options);
    return { rows, has: (flag: string) => rows.map(({ flags }) => flags.split(' ').includes(flag)) };
  };

  it('for a sliver, and for clipping at any level', () => {
    const { samples } = tone(1, () => 120, 1);
    const { has } = flagsOf({
      sampleRate: 16000,
      samples: samples.map((x, n) => (n < 8000 ? 0.3 * x : Math.max(-0.6, Math.min(0.6, x)))),
    });
    expect([has('sliver'), has('clipped')]).toEqual([
      [false, true, false],
      [false, false, true],
    ]);
  });

  it('for an octave jump', () => {
    expect(flagsOf(tone(1, (time) => (time < 0.6 ? 125 : 16000 / 72))).has('octave-jump')).toEqual([
      false,
      false,
      true,
    ]);
  });

  it('for a pitch below the floor, which is also why the cell is empty', () => {
    const { has, rows } = flagsOf(tone(1, (time) => (time < 0.5 ? 200 : 58)));
    expect(has('below-pitch-floor')).toEqual([false, false, true]);
    expect(cells(rows.slice(2), 'f0', 'empty')).toEqual([expect.stringMatching(/^\|f0.*: below the pitch floor/)]);
  });

  it('for a vowel whose every token lies where its label cannot', () => {
    const { signal, vowels } = syntheticVowels('man', 4, 1);
    const relabelled = vowels.map((vowel) => ({ ...vowel, text: { i: 'ɪ', ɔ: 'i' }[vowel.text] ?? vowel.text }));
    const path = writeRecording(scratch()(), 'a', {
      signal,
      tiers: { phones: throughout('', relabelled, vowels.at(-1).end).items },
    });
    const flagged = measured(path, '--formant-ceiling', 'auto').filter(({ doubtful }) => doubtful === 'yes');
    expect(cells(flagged, 'label').filter((label) => label === 'i')).toHaveLength(4);
    expect(
      cells(
        measured(path).filter(({ flags }) => flags.includes('implausible')),
        'label',
      ),
    ).toEqual(['i', 'i', 'i', 'i']);
  });
});

describe('with a sentence', () => {
  const tiers = {
    words: items(0, '', 0.1, 'get', 0.4, 'extra', 1.1, '', 1.3, 'read', 1.6, '', 2.6, 'read', 2.9, '', 3),
    phones: items(
      ...[0, '', 0.1, 'ɡ', 0.2, 'ɪ', 0.3, 'ɾ', 0.4, 'ʔ', 0.5, 'ɛ', 0.6, 'k', 0.7, 's', 0.8, 't', 0.9, 'ɹ', 1, 'ə', 1.1],
      ...['', 1.3, 'ɹ', 1.4, 'i', 1.5, 'd', 1.6, '', 2.6, 'ɹ', 2.7, 'ɛ', 2.8, 'd', 2.9, '', 3],
    ),
    style: items(0, 'casual', 2, 'careful', 3),
  };
  const sentence = () => writeRecording(scratch()(), 'a', { signal: tone(3, (time) => 200 - 20 * time), tiers });

  it('gives the dictionary’s phoneme beside the phone, and none to an inserted one', () => {
    const rows = measured(sentence(), '--tier', 'phones');
    expect(cells(rows.slice(1, 5), 'label', 'phoneme', 'previous_phoneme')).toEqual(['ɪ|ɛ|ɡ', 'ɾ|t|ɛ', 'ʔ||', 'ɛ|ɛ|t']);
    expect(rows[3].empty).toContain('phoneme: an inserted phone');
    expect(cells([rows[11], rows[14]], 'word', 'phoneme')).toEqual(['read|i', 'read|ɛ']);
    const at = scratch({ 'own.dict': 'get\tɡ e t\n' });
    expect(measured(sentence(), '--tier', 'phones', '--dictionary', at('own.dict'))[1].phoneme).toBe('e');
  });

  it('gives each token its context', () => {
    const rows = measured(sentence(), '--tier', 'phones', '--context');
    const [plain] = measured(sentence(), '--tier', 'phones');
    expect(Object.entries(rows[0]).slice(0, Object.keys(plain).length)).toEqual(Object.entries(plain));
    expect(
      cells(
        rows.slice(5, 7),
        'syllable',
        'syllable_part',
        'syllable_in_word',
        'syllables_of_word',
        'phone_in_word',
        'phones_of_word',
      ),
    ).toEqual(['ʔ ɛ k|coda|1|2|3|7', 's t ɹ ə|onset|2|2|4|7']);
    const names = [
      'word_id',
      'utterance_id',
      'word_in_utterance',
      'words_of_utterance',
      'previous_word',
      'next_word',
      'pause_before',
      'pause_after',
      'tier_style',
    ];
    expect(cells([rows[4], rows[14]], ...names)).toEqual([
      'a/w2|a/u1|2|3|get|read|0|0.2|casual',
      'a/w4|a/u2|1|1|read||1||careful',
    ]);
    // Four syllables in 1.3 s of phones.
    expect(Number(rows[4].speech_rate)).toBeCloseTo(4 / 1.3, 2);
    // The pitch falls by 2 Hz through the vowel, and the first cosine of a line has 4/π² of its fall.
    expect(['f0_dct0', 'f0_dct1', 'f0_semitones'].map((name) => Number(rows[4][name]))).toEqual([
      expect.closeTo(189, 0),
      expect.closeTo(8 / Math.PI ** 2, 0.7),
      expect.closeTo(12 * Math.log2(1.89), 1),
    ]);
  });
});

it('normalises by all of a speaker’s vowels in all recordings, whatever is asked for', () => {
  const at = scratch();
  for (const [name, voice, seed] of [
    ['m_1', 'man', 1],
    ['m_2', 'man', 2],
    ['c_1', 'child', 3],
  ] as const) {
    const { signal, vowels } = syntheticVowels(voice, 1, seed);
    writeRecording(at(), name, { signal, tiers: { phones: throughout('', vowels, vowels.at(-1).end).items } });
  }
  const options = ['--context', '--speakers-from', 'prefix'];
  const all = measured(at(), ...options);
  const man = all.filter(({ speaker }) => speaker === 'm');
  const column = (name: string) => man.map((row) => Number(row[name]));
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  const [f1, f2] = [column('f1'), column('f2')];
  const deviation = Math.sqrt((mean(f1.map((hz) => (hz - mean(f1)) ** 2)) * 20) / 19);
  expect(column('f1_lobanov')).toEqual(f1.map((hz) => expect.closeTo((hz - mean(f1)) / deviation, 3)));
  expect(column('f2_nearey')).toEqual(
    f2.map((hz) => expect.closeTo(Math.log(hz) - mean([...f1, ...f2].map(Math.log)), 3)),
  );
  expect(mean(column('f0_semitones_speaker'))).toBeCloseTo(0, 3);
  expect([...measured(at(), ...options, '--label', 'i')]).toEqual(all.filter(({ label }) => label === 'i'));
});

it.skipIf(!hasShared)('adds a tier of syllables on request', () => {
  const at = scratch();
  runCli(
    'align',
    sharedPath('formats', 'fieldwork', 'vot-negative-aspirated', 'a.wav'),
    '-o',
    at(),
    '--language',
    'en',
    '--syllables',
  );
  const syllables = labelsOf(itemsOf(readAnnotation(readFileSync(at('a.TextGrid')), 'a'), 'syllables'));
  expect(syllables.slice(0, 5)).toEqual(['k oʊ', 'k ə', expect.stringMatching(/^n [ʌə]/), 'k ɹ i m', 'p aɪ']);
});

it('never writes a result over a recording, an annotation or a project, even with --force', () => {
  const at = scratch({
    'corpus.juncture': 'SQLite format 3\0',
    'a.csv': 'start,end,text\n0,1,hello\n',
    'old.csv': 'start,end\n0,1\n',
  });
  writeRecording(at(), 'a', { signal: tone(1, () => 120), text: 'hello', tiers: { phones: items(0, 'a', 1) } });
  cpSync(at('a.wav'), at('sound.csv'));
  cpSync(at('a.TextGrid'), at('grid.csv'));
  symlinkSync(at('corpus.juncture'), at('link.csv'));
  const kinds = {
    'a.wav': 'a recording',
    'sound.csv': 'a recording',
    'a.TextGrid': 'an annotation',
    'grid.csv': 'an annotation',
    'a.csv': 'an annotation',
    'a.txt': 'an annotation',
    'link.csv': 'a project',
  };
  for (const [name, kind] of Object.entries(kinds)) {
    const before = readFileSync(at(name));
    const { status, stderr } = runCli('measure', at('a.wav'), '-o', at(name), '--force');
    expect([status, stderr, readFileSync(at(name))]).toEqual([1, expect.stringContaining(`is ${kind}, and`), before]);
  }
  expect(
    runCli('align', at('a.wav'), '-o', at('out'), '--language', 'en', '--report', at('a.wav'), '--force').stderr,
  ).toContain('is a recording');
  expect(runCli('convert', at('a.TextGrid'), at('a.wav'), '--format', 'textgrid', '--force').stderr).toContain(
    'is a recording',
  );
  writeFileSync(at('a.csv'), 'file,tier,label,start,end,duration,f0\n');
  for (const name of ['old.csv', 'a.csv'])
    expect(runCli('measure', at('a.wav'), '-o', at(name), '--force').status).toBe(0);
});
