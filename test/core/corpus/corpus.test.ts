import { describe, expect, it } from 'vitest';
import { runChecks } from '../../../core/corpus/checks.ts';
import { durationsByLabel } from '../../../core/corpus/durations.ts';
import { Vocabulary } from '../../../core/corpus/label-index.ts';
import { doubtsOfHits, previewBulk } from '../../../core/corpus/proposals.ts';
import { replacements } from '../../../core/corpus/replace.ts';
import { riskiest } from '../../../core/corpus/review-item.ts';
import { querySchema, search } from '../../../core/corpus/search.ts';

/** One recording; each mark is its time, its label and, for a proposal, its confidence. */
function indexOf(end: number, tiers: Record<string, [number, string, number?][]>) {
  const vocabulary = new Vocabulary();
  const indexed = Object.entries(tiers).map(([name, marks], id) => ({
    id,
    name,
    kind: 'interval' as const,
    times: Float64Array.from(marks, ([time]) => time),
    labels: Int32Array.from(marks, ([, label]) => vocabulary.idOf(label)),
    doubts: Float64Array.from(marks, ([, , doubt]) => doubt ?? Number.NaN),
  }));
  return { vocabulary, recordings: [{ id: 1, name: 'one', start: 0, end, tiers: indexed }] };
}

const index = indexOf(1, {
  words: [
    [0, ''],
    [0.1, 'she', 0.9],
    [0.4, 'cafe\u0301', 0.6],
    [0.91, ''],
  ],
  phones: [
    [0, ''],
    [0.1, '\\sh', 0.9],
    [0.2, 'i', 0.3],
    [0.4, 'k', 0.6],
    [0.5, ''],
    [0.6, 'f', 0.95],
    [0.65, 'i'],
    [0.9, ''],
  ],
});
const query = (fields) => querySchema.parse(fields);
const starts = (fields) => search(index, query(fields), 99).hits.map(({ start }) => start);

describe('search', () => {
  it('matches labels however they are spelled', () => {
    expect(starts({ label: 'ʃ' })).toEqual([0.1]);
    expect(starts({ label: 'café' })).toEqual([0.4]);
    expect(starts({ label: 'af', mode: 'contains' })).toEqual([0.4]);
    expect(starts({ label: '^[kf]$', mode: 'pattern' })).toEqual([0.4, 0.6]);
  });

  it('narrows by neighbours, word, tier and duration', () => {
    expect(starts({ label: 'i' })).toEqual([0.2, 0.65]);
    expect(starts({ label: 'i', before: 'f' })).toEqual([0.65]);
    expect(starts({ label: 'i', after: 'k' })).toEqual([0.2]);
    expect(starts({ tier: 'phones', word: 'she' })).toEqual([0.1, 0.2]);
    expect(starts({ tier: 'phones', leastMs: 200, mostMs: 200 })).toEqual([0.2]);
  });

  it('counts all hits, and gives each its context', () => {
    expect(search(index, query({ label: 'i' }), 1)).toMatchObject({
      total: 2,
      recordings: 1,
      hits: [{ before: ['', '\\sh'], after: ['k', '', 'f', 'i'], word: 'she', end: 0.4 }],
    });
  });

  it('names a faulty pattern, and survives one that would hang a backtracking matcher', () => {
    expect(() => starts({ label: '(a', mode: 'pattern' })).toThrow(/pattern \(a cannot be used: missing closing \)/);
    expect(
      search(indexOf(1, { x: [[0, `${'a'.repeat(80)}!`]] }), query({ label: '^(a+)+$', mode: 'pattern' }), 1).total,
    ).toBe(0);
  });

  it('replaces only what matched, and leaves the rest as written', () => {
    expect(replacements(indexOf(1, { x: [[0, '\\sha ']] }), query({ label: 'a', mode: 'contains' }), 'e')[0].to).toBe(
      '\\she ',
    );
  });

  it('takes a space in what a label contains for a space', () => {
    const spaced = indexOf(1, {
      x: [
        [0, 'cat'],
        [0.2, 'ice cream'],
        [0.4, 'tea '],
        [0.6, ''],
      ],
    });
    const replaced = (label) => replacements(spaced, query({ label, mode: 'contains' }), '_').map(({ to }) => to);
    expect(replaced(' ')).toEqual(['ice_cream', 'tea_']);
    expect(replaced('e ')).toEqual(['ic_cream']);
    expect(search(spaced, query({ label: ' c', mode: 'contains' }), 9).total).toBe(1);
  });

  it('replaces with groups', () => {
    expect(replacements(index, query({ label: '^([kf])$', mode: 'pattern' }), '$1ʰ').map(({ to }) => to)).toEqual([
      'kʰ',
      'fʰ',
    ]);
  });
});

describe('checks', () => {
  const settings = { phoneTier: 'phones', wordTier: 'words', inventory: 'ʃ i k' };

  it('finds stray labels, blanks within words, and word edges that are no phone edges', () => {
    const report = runChecks(index, settings, 9);
    expect(
      [report.inventory, report.unlabelled, report.edge].map(({ findings }) => findings.map(({ start }) => start)),
    ).toEqual([[0.6], [0.5], [0.91]]);
  });

  it('finds a token far longer than its label usually is', () => {
    const marks = Array.from({ length: 20 }, (_, i): [number, string] => [0.08 * i + 0.01 * (i % 2), 'a']);
    expect(runChecks(indexOf(3, { phones: marks }), settings, 9).duration.findings.map(({ end }) => end)).toEqual([3]);
  });
});

it('gives the quartiles of durations', () => {
  const [row] = durationsByLabel(indexOf(15, { x: [0, 1, 3, 6, 10].map((time) => [time, 'a']) }), { tier: 'x' }, 9);
  expect([row.count, row.quartiles]).toEqual([5, [2, 3, 4]]);
});

describe('doubts', () => {
  it('expects as many errors as the confidences fall short, counting a shared boundary once', () => {
    const preview = previewBulk(index, { scope: null, least: 0.6 });
    expect([preview.accepted, preview.left]).toEqual([3, 1]);
    expect(preview.expectedErrors).toBeCloseTo(0.1 + 0.4 + 0.05, 9);
  });

  it('queues both edges of each hit, least confident first', () => {
    expect(doubtsOfHits(index, query({ label: 'i' }), 9).map(({ time }) => time)).toEqual([0.2, 0.4]);
  });

  it('ranks a likely miss by the chance that it is a boundary', () => {
    const doubt = (kind, time, confidence) => ({ kind, time, confidence, recording: 1, tier: 1 });
    expect(
      riskiest([doubt('proposal', 1, 0.9), doubt('miss', 2, 0.4), doubt('proposal', 3, 0.5)], 9).map(
        ({ time }) => time,
      ),
    ).toEqual([3, 2, 1]);
  });
});
