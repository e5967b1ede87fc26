import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Annotation, AnnotationTier } from '../../../core/annotation/annotation.ts';
import { WRITABLE_FORMATS, type WritableFormat } from '../../../core/formats/format-list.ts';
import { readAnnotation, writeAnnotation } from '../../../core/formats/index.ts';
import { EXAMPLE, labelled, tierOf } from '../../support/annotations.ts';
import { hasPraat, readWithPraat } from '../../support/praat.ts';
import { scratch } from '../../support/scratch.ts';

function throughFormat(annotation: Annotation, id: WritableFormat) {
  const { text, losses } = writeAnnotation(annotation, id);
  const extension = WRITABLE_FORMATS.find((format) => format.id === id)?.extension;
  return { ...readAnnotation(Buffer.from(text), `a${extension}`), losses };
}

const awkward = fc.constantFrom(...'"\'\\!=@+-,;|\t\n <&>#.0 1aʃ\u0303𝒶', 'IntervalTier', '""', '\\101', '&amp;');
const label = fc.oneof(fc.string({ unit: awkward, maxLength: 6 }), fc.string({ unit: 'grapheme', maxLength: 3 }));

function annotations(time: fc.Arbitrary<number>, end: number): fc.Arbitrary<Annotation> {
  const marks = fc
    .uniqueArray(fc.tuple(time, label), { selector: ([at]) => at, maxLength: 6 })
    .map((all) => all.sort((a, b) => a[0] - b[0]));
  const tier = fc
    .tuple(label, label, marks, fc.boolean())
    .map(
      ([name, first, items, isPoint]): AnnotationTier =>
        isPoint
          ? { name, kind: 'point', items: items.map(([at, text]) => ({ time: at, text })) }
          : tierOf(name, 0, first, ...items.flat(), end),
    );
  return fc.array(tier, { maxLength: 3 }).map((tiers) => ({ start: 0, end, tiers }));
}
const anyTimes = annotations(fc.double({ min: 0, max: 100, minExcluded: true, maxExcluded: true, noNaN: true }), 100);
const roundTimes = annotations(
  fc.integer({ min: 1, max: 999 }).map((n) => n / 100),
  10,
);

it.each(['textgrid', 'textgrid-short', 'json'] as const)('keeps every time and label through %s', (id) => {
  const property = fc.property(anyTimes, (annotation) => {
    expect(throughFormat(annotation, id)).toEqual({ annotation, format: id, warnings: [], losses: [] });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

// That for new-fave holds only pairs of tiers.
const FORMATS = WRITABLE_FORMATS.map(({ id }) => id).filter((id) => id !== 'new-fave');

it.each(FORMATS)('loses no label or boundary through %s without saying so', (id) => {
  let lossless = 0;
  const property = fc.property(roundTimes, ({ tiers: all, ...span }) => {
    const tiers = all.filter(({ kind }) => kind === 'interval').slice(0, 1);
    if (tiers.length === 0) return;
    const { annotation, losses } = throughFormat({ ...span, tiers }, id);
    if (losses.some((loss) => !loss.includes('tier names'))) return;
    lossless++;
    expect(annotation.tiers.map(({ items }) => items)).toEqual([tiers[0].items]);
  });
  fc.assert(property, { seed: 2, numRuns: 400 });
  expect(lossless).toBeGreaterThan(20);
});

it.each([
  [
    'htk',
    '0 2500000 ""\n2500000 5000000 t͡ʃ\n5000000 7500000 @\n7500000 10000000 "\\"a:"\n10000000 12500000 "r\\\\"\n12500000 15000000 ""\n',
  ],
  ['timit-words', '4000 20000 say "café"\n'],
  ['audacity', '0.250000\t0.500000\tt͡ʃ\n0.500000\t0.750000\t@\n0.750000\t1.000000\t"a:\n1.000000\t1.250000\tr\\\n'],
] as const)('writes %s as its readers expect, and names the tiers left out', (id, expected) => {
  const { text, losses } = writeAnnotation(EXAMPLE, id);
  expect(text).toBe(expected);
  expect(losses.join()).toMatch(/point tiers: "tones".*more than one tier/);
});

it('quotes what HTK would take for a number or an escape, and still reads it bare', () => {
  const annotation = { start: 0, end: 5, tiers: [tierOf('', 0, '2', 1, '-1e3', 2, '2:', 3, 'r\\', 4, 'r\\`', 5)] };
  const labelsIn = (text: string) =>
    text
      .trimEnd()
      .split('\n')
      .map((line) => line.split(' ')[2]);
  expect(labelsIn(writeAnnotation(annotation, 'htk').text)).toEqual(['"2"', '"-1e3"', '2:', '"r\\\\"', '"r\\\\`"']);
  // As an earlier Juncture wrote them, and as HTK does.
  for (const labels of [
    ['2', '-1e3', '2:', 'r\\', 'r\\`'],
    ['"2"', '"-1e3"', '2:', 'r\\\\', 'r\\\\`'],
  ]) {
    const text = labels.map((one, i) => `${i * 1e7} ${(i + 1) * 1e7} ${one}\n`).join('');
    expect(readAnnotation(Buffer.from(text), 'a.lab').annotation).toEqual(annotation);
  }
});

it('gives every line of an ESPS file a label, as HTK needs, and gets the blanks back', () => {
  const annotation = { start: 0, end: 3, tiers: [tierOf('', 0, '', 1, 'sil', 2, '9', 3)] };
  const { text, losses, remarks } = writeAnnotation(annotation, 'esps', { name: 'take #2' });
  expect(text).toBe(
    'signal take _2\ncomment blank intervals are labelled sil_\nnfields 1\n#\n\t1.000000\t121\tsil_\n\t2.000000\t121\tsil\n\t3.000000\t121\t9\n',
  );
  expect([losses, remarks]).toEqual([[], [expect.stringMatching(/HTK cannot read a label such as "9"/)]]);
  for (const written of [text, 'signal a\nnfields 1\n#\n\t1.000000\t121\t\n\t2.000000\t121\tsil\n\t3.000000\t121\t9\n'])
    expect(readAnnotation(Buffer.from(written), 'a.esps').annotation).toEqual(annotation);
});

it('keeps labels as text in a spreadsheet, and all tiers through a table', () => {
  expect(writeAnnotation(EXAMPLE, 'csv').text).toContain("phones,0.5,0.75,'@\n");
  expect(throughFormat(EXAMPLE, 'tsv')).toMatchObject({ annotation: EXAMPLE, losses: [] });
});

it('rounds to whole milliseconds for ELAN, and says what that costs', () => {
  const { annotation, losses } = throughFormat(
    { start: -1, end: 1, tiers: [tierOf('w', -1, 'a', 0.1234, 'b', 0.1235 - 1e-6, 'c', 1)] },
    'eaf',
  );
  expect(labelled(annotation.tiers[0])).toEqual([
    [0, 0.123, 'a'],
    [0.123, 1, 'c'],
  ]);
  expect(losses.join()).toMatch(/before zero.*finer than 1 ms.*shorter than 1 ms: "b"/);
});

it.skipIf(!hasPraat).each(['textgrid', 'textgrid-short'] as const)('writes %s that Praat reads exactly', (id) => {
  const annotation = {
    ...EXAMPLE,
    tiers: [...EXAMPLE.tiers, tierOf('"', 0, 'two\nlines ! 𝒶', 1e-7, '', 0.1 + 0.2, ' ', 1.5)],
  };
  expect(readWithPraat(scratch({ 'a.TextGrid': writeAnnotation(annotation, id).text })('a.TextGrid'))).toEqual(
    annotation,
  );
});
