import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import type { AnnotationTier } from '../../../core/annotation/annotation.ts';
import { type Signal, sourceOf } from '../../../core/audio/signal.ts';
import { blankRow } from '../../../core/corpus/speaker-table.ts';
import { mean } from '../../../core/dsp/statistics.ts';
import { fromText, tableText } from '../../../core/formats/spreadsheet.ts';
import { edgesOfFile } from '../../../core/measuring/edges.ts';
import { type MeasureOptions, measure } from '../../../core/measuring/measure.ts';
import { type Layout, measurementLines, measurementsHeader } from '../../../core/measuring/table.ts';
import { readPoints } from '../../../core/measuring/timing.ts';
import { tokensOf } from '../../../core/measuring/tokens.ts';
import { voiceOf, voiceSampleOf } from '../../../core/measuring/voice.ts';
import { doubtfulVowels, ellipseOf, lobanov } from '../../../core/measuring/vowel-space.ts';
import { tierOf } from '../../support/annotations.ts';
import { whiteNoise } from '../../support/noise.ts';
import { concatenate, signalOf, vowel } from '../../support/synthetic.ts';
import { syntheticVowels, VOICES } from '../../support/synthetic-vowels.ts';

const FORMANTS_HZ = [600, 1400, 2500, 3500, 4500];
const tokens = (...tiers: AnnotationTier[]) => tokensOf({ start: 0, end: 9, tiers }, ['phones']).tokens;

function table(signal: Signal, tiers: AnnotationTier[], layout: Layout = {}) {
  const person = { ...blankRow('Anna'), columns: { age: '31', channel: 'radio' } };
  const rows = measure(sourceOf(signal), tokens(...tiers), layout).map((row) => ({
    ...row,
    file: '+f',
    speaker: 'A',
    person,
  }));
  return measurementsHeader(layout) + [...measurementLines(rows, layout)].join('');
}

describe('the table', () => {
  const signal = {
    samples: concatenate([vowel(125, FORMANTS_HZ, 0.3, 11000).samples, new Float32Array(3300)]),
    sampleRate: 11000,
  };
  const tiers = [tierOf('words', 0, '=a', 0.5, '', 0.6), tierOf('phones', 0, '@', 0.3, '-,', 0.5, ' ', 0.6)];

  it('has the first release’s columns first, and keeps labels as text', () => {
    const text = table(signal, tiers, { speakerColumns: ['age', 'channel'] });
    expect(text.split('\n')).toEqual([
      expect.stringMatching(
        /^file,tier,label,start,end,duration,f0,f1,f2,f3,intensity,word,previous,next,speaker,age,speaker_channel,channel,/,
      ),
      expect.stringMatching(/^'\+f,phones,'@,0,0.3,0.3,([\d.]+,){5}'=a,,"'-,",A,31,radio,mix,.*,Anna,/),
      expect.stringMatching(/^'\+f,phones,"'-,",0.3,0.5,0.2,,,,,,'=a,'@," ",/),
      '',
    ]);
    expect(parse(text, { columns: true, cast: true })[0]).toMatchObject({
      f0: expect.closeTo(125, 0),
      f1: expect.closeTo(600, -2),
      // The synthetic resonance is 106 Hz wide.
      b2: expect.closeTo(106, -2),
      intensity: expect.closeTo(74, 0),
      formant_ceiling: 5500,
      analysis: 'fixed',
    });
  });

  it('is plain for R, and has a byte-order mark and no values for labels in Excel', () => {
    expect(table(signal, tiers, { dialect: 'plain' })).toMatch(/^file,.*\n\+f,phones,@,/);
    expect(table(signal, tiers, { dialect: 'excel' })).toMatch(/^\ufefffile,.*\n"=""\+f""",phones,"=""@""",/);
    const labels = ['@', '2', '1-2', '007', 'true', 'mar 3', '="a"&B1', 'ʃ', "it's"];
    const [cells] = parse(tableText([labels], ',', 'excel'));
    expect(cells).toEqual(['="@"', '="2"', '="1-2"', '="007"', '="true"', '="mar 3"', '="=""a""&B1"', 'ʃ', "it's"]);
    expect(cells.map(fromText)).toEqual(labels);
  });

  it('follows a glide at points, in the mean and frame by frame', () => {
    const glide = signalOf(1, 16000, (time) => 0.3 * Math.sin(2 * Math.PI * (100 * time + 50 * time * time)));
    const rows = parse(
      table(glide, [tierOf('phones', 0, '', 0.2, 'a', 0.7, '', 1)], { points: [20, 80], trackStepMs: 100 }),
      {
        columns: true,
        cast: true,
      },
    );
    const near = (hz: number) => expect.closeTo(hz, 0);
    expect(rows[0]).toMatchObject({ f0: near(145), f0_20: near(130), f0_80: near(160), f0_mean: near(145) });
    expect(rows.map(({ time, percent, f0_track }) => [time, percent, f0_track])).toEqual(
      [10, 30, 50, 70, 90].map((percent) => [expect.closeTo(0.2 + percent / 200), percent, near(120 + percent / 2)]),
    );
  });

  it('takes points as people list them', () => {
    expect(readPoints('20%, 50 ;80,20')).toEqual([20, 50, 80]);
    expect(() => readPoints('20,150')).toThrow(/from 0 to 100.*"150"/);
  });
});

describe('a token', () => {
  it.each([
    [
      ['AH0', 'B', 'AW1', 'EY2'],
      [0, undefined, 1, 2],
      ['AH', undefined, 'AW', 'EY'],
    ],
    [
      ['ə', 'b', 'ˈaʊ', 'ˌeɪ'],
      [0, undefined, 1, 2],
      ['ə', undefined, 'aʊ', 'eɪ'],
    ],
    [
      ['@', 'b', '"aU', '2'],
      [0, undefined, 1, 0],
      ['@', undefined, 'aU', '2'],
    ],
    [['ə', 'b', 'aʊ', 'spn'], new Array(4).fill(undefined), ['ə', undefined, 'aʊ', undefined]],
  ])('has the stress that %j mark', (labels, stresses, vowels) => {
    const found = tokens(tierOf('phones', 0, ...labels.flatMap((label, i) => [label, i + 1])));
    expect([found.map(({ stress }) => stress), found.map(({ vowel }) => vowel)]).toEqual([stresses, vowels]);
  });

  it('lies in its own speaker’s utterance, and a word is no vowel', () => {
    const spoken = (name: string, text: string) => ({ ...tierOf(name, 0, text, 1), role: 'utterances' as const });
    const tiers = [
      spoken('A', 'oh'),
      spoken('B', 'a'),
      tierOf('B - words', 0, 'a', 1),
      tierOf('B - phones', 0, 'ə', 1),
    ];
    expect(tokensOf({ start: 0, end: 1, tiers }).tokens.map(({ utterance, kind }) => [utterance, kind])).toEqual([
      ['oh', undefined],
      ['a', undefined],
      ['a', undefined],
      ['a', 'vowel'],
    ]);
  });

  it('from a file has edges that are proposals where a confidence still stands at them', () => {
    const phones = tierOf('phones', 0, 'a', 1, 'b', 2, 'c', 3);
    const items = [1, 1.98].map((time) => ({ time, text: '0.750' }));
    const edges = (...tiers: AnnotationTier[]) => [...edgesOfFile({ start: 0, end: 3, tiers }).get('phones').values()];
    expect(edges(phones)).toEqual([{ checked: 'imported' }, { checked: 'imported' }]);
    expect(edges(phones, { name: 'confidence', kind: 'point', items })).toEqual([
      { checked: 'no', confidence: 0.75 },
      { checked: 'yes' },
    ]);
  });
});

it('gives a stop its closure, and a voice onset time that is negative for as long as the closure is voiced', () => {
  const quiet = (seconds: number) => new Float32Array(16000 * seconds);
  const voiced = (seconds: number) => vowel(125, FORMANTS_HZ, seconds).samples;
  const bar = signalOf(0.06, 16000, (time) => 0.03 * Math.sin(2 * Math.PI * 125 * time)).samples;
  const burst = (seconds: number) => whiteNoise(16000 * seconds).map((x) => 0.02 * x);
  const samples = concatenate([
    ...[voiced(0.1), quiet(0.08), burst(0.07), voiced(0.15)],
    ...[quiet(0.04), bar, burst(0.01), voiced(0.09)],
    ...[quiet(0.1), burst(0.05), quiet(0.05)],
  ]);
  const phones = tierOf(
    'phones',
    ...[
      0,
      'a',
      0.1,
      't̚',
      0.18,
      't',
      0.2,
      'ʰ',
      0.25,
      'a',
      0.4,
      'b̚',
      0.5,
      'b',
      0.51,
      'a',
      0.6,
      'k̚',
      0.7,
      'k',
      0.75,
      '',
      0.8,
    ],
  );
  const rows = parse(table({ samples, sampleRate: 16000 }, [phones]), { columns: true, cast: true });
  expect(rows.filter(({ closure }) => closure !== '').map(({ label, closure, vot }) => [label, closure, vot])).toEqual([
    ['t', 0.08, 0.07],
    ['b', 0.1, expect.closeTo(-0.06, 2)],
    ['k', 0.1, ''],
  ]);
});

describe('with each speaker’s own settings', () => {
  function measured(voice: keyof typeof VOICES, more: AnnotationTier[] = [], options?: MeasureOptions) {
    const { signal, vowels } = syntheticVowels(voice, 4, 7, 16000);
    const all = tokens({ name: 'phones', kind: 'interval', items: vowels }, ...more);
    const source = sourceOf(signal);
    const own = options ?? voiceOf([voiceSampleOf(source, all, 5)], { formantCount: 5 }, DEFAULT_ACOUSTICS);
    return { rows: measure(source, all, own), vowels, settings: own.settings };
  }

  it.each(['man', 'woman', 'child'] as const)('95%% of a %s’s F1 and F2 are within 5%%', (voice) => {
    const { rows, vowels, settings } = measured(voice);
    for (const [n, key] of (['f1', 'f2'] as const).entries()) {
      const right = rows.map((row, i) => Number(Math.abs(row[key] / vowels[i].formantsHz[n] - 1) <= 0.05));
      expect(mean(right), key).toBeGreaterThanOrEqual(0.95);
    }
    const { f0, spacingHz } = VOICES[voice];
    expect(Math.abs(settings.formantCeilingHz / (5 * spacingHz) - 1)).toBeLessThan(0.1);
    expect([settings.pitchFloorHz / f0, settings.pitchCeilingHz / f0]).toEqual([75 / f0, expect.closeTo(2.1, 0.3)]);
  });

  it('does not bend a token to its label unless it says so', () => {
    const { signal, vowels } = syntheticVowels('woman', 6, 1, 16000);
    const wrong = { 0: 'u', 10: 'u', 22: 'ɔ', 41: 'ɑ' };
    const all = tokens({
      name: 'phones',
      kind: 'interval',
      items: vowels.map((one, i) => ({ ...one, text: wrong[i] ?? one.text })),
    });
    const source = sourceOf(signal);
    const rows = measure(source, all, voiceOf([voiceSampleOf(source, all, 5)], { formantCount: 5 }, DEFAULT_ACOUSTICS));
    expect([...rows.keys()].filter((i) => rows[i].doubtful)).toEqual([0, 10, 22, 41]);
    expect(rows[0].f2 / vowels[0].formantsHz[1]).toBeCloseTo(1, 1);
  });

  it('keeps the settings that were given, and the usual ones for a voice that was not heard', () => {
    const given = { pitchFloorHz: 90, formantCount: 5 };
    expect(voiceOf([{ pitchesHz: [], vowels: [] }], given, DEFAULT_ACOUSTICS).settings).toEqual({
      ...DEFAULT_ACOUSTICS,
      ...given,
    });
  });

  it('gives way to a person’s choice for that vowel, even at a fixed ceiling', () => {
    const items = [
      { time: 0.2, text: 'i: 6850 Hz' },
      { time: 0.5, text: 'ɪ: left out' },
      { time: 0.8, text: 'u: left out' },
    ];
    const { rows, vowels } = measured('child', [{ name: 'formants', kind: 'point', items }], {});
    expect(rows.slice(0, 3).map(({ analysis, settings }) => [analysis, settings.formantCeilingHz])).toEqual([
      ['chosen', 6850],
      ['left out', 5500],
      ['fixed', 5500],
    ]);
    expect(rows[0].f2 / vowels[0].formantsHz[1]).toBeCloseTo(1, 1);
    expect([rows[1].f1, rows[1].means.f2, rows[1].f0 > 0]).toEqual([undefined, undefined, true]);
  });
});

describe('the vowel space', () => {
  const token = (speaker: string, f1: number, f2: number, isChosen = false) =>
    ({ speaker, vowel: 'a', word: '', f1, f2, ceilingHz: 5000, isChosen }) as const;

  it('is the same for a larger and a smaller speaker, by Lobanov', () => {
    const vowels = [300, 500, 700].flatMap((hz) => [token('A', hz, 3000 - hz), token('B', 1.3 * hz, 4000 - 2 * hz)]);
    expect(vowels.map(lobanov(vowels))).toEqual(
      [-1, -1, 0, 0, 1, 1].map((z) => ({ x: expect.closeTo(-z), y: expect.closeTo(z) })),
    );
  });

  it('doubts what is far from the same speaker’s others, unless a person chose it', () => {
    const far = token('A', 700, 2400);
    const usual = [1190, 1200, 1210].flatMap((hz) => [token('A', 700, hz), token('B', 1000, 2 * hz)]);
    const reduced = { ...token('A', 450, 1700), stress: 0 };
    expect([...doubtfulVowels([...usual, far, reduced, token('A', 700, 2400, true)])]).toEqual([far]);
  });

  it('has ellipses that hold their share of slanted normal points', () => {
    const [u, v] = [whiteNoise(4000, 1), whiteNoise(4000, 2)];
    const points = Array.from(u, (x, i) => ({ x: 5 + 3 * x, y: 2 * x + v[i] }));
    const outline = ellipseOf(points, 0.68);
    const isInside = ({ x, y }: (typeof points)[number]) =>
      outline
        .slice(1)
        .every((to, i) => (to.x - outline[i].x) * (y - outline[i].y) > (to.y - outline[i].y) * (x - outline[i].x));
    expect(points.filter(isInside).length / points.length).toBeCloseTo(0.68, 1.3);
  });
});
