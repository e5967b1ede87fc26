import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Annotation, type IntervalTier, throughout } from '../../../core/annotation/annotation.ts';
import type { ReadHints } from '../../../core/formats/draft.ts';
import type { WritableFormat } from '../../../core/formats/format-list.ts';
import { asSource, readAnnotation, writeAnnotation } from '../../../core/formats/index.ts';
import { lostInReplacing } from '../../../core/formats/replacement.ts';
import { labelled, tierOf } from '../../support/annotations.ts';
import { elanDocument, hasSchema, lineChanges, mediaDescriptor, schemaFaults } from '../../support/elan.ts';
import { hasShared, sharedFiles } from '../../support/shared.ts';

const read = (text: string, hints?: ReadHints) => readAnnotation(Buffer.from(text), 'a.eaf', hints).annotation;
const into = (text: string, annotation: Annotation, format: WritableFormat = 'eaf', hints?: ReadHints) =>
  writeAnnotation(annotation, format, { source: asSource(Buffer.from(text), 'a.eaf', format, hints) });

/** Writes the document back with tiers put in place of those of their names, and checks that doing so twice adds nothing. */
function changed(text: string, tiers: IntervalTier[], removed: string[] = [], format: WritableFormat = 'eaf') {
  const old = read(text);
  const names = [...removed, ...tiers.map(({ name }) => name)];
  const annotation = { ...old, tiers: [...old.tiers.filter(({ name }) => !names.includes(name)), ...tiers] };
  const written = into(text, annotation, format);
  const again = into(written.text, annotation, format).text;
  expect(read(again).tiers.map(labelled)).toEqual(read(written.text).tiers.map(labelled));
  if (hasSchema && format === 'eaf') expect(schemaFaults(written.text)).toEqual([]);
  const tier = (name: string) => labelled(read(written.text).tiers.find((each) => each.name === name));
  return { ...written, tier, lines: lineChanges(text, written.text) };
}

describe('an ELAN file', () => {
  const FIELD = elanDocument(
    { s1: 1000, s2: null, s3: 2000, s4: 3000, s5: 4000, s6: 5000, s7: 6000 },
    [
      {
        name: 'tx',
        attributes: 'PARTICIPANT="Ann" ANNOTATOR="K"',
        items: [
          ['a1', 'one two', ['s1', 's3']],
          ['a2', 'three', ['s4', 's5']],
          ['a3', '', ['s6', 's7']],
        ],
      },
      {
        name: 'parts',
        type: 'Time_Subdivision',
        attributes: 'PARENT_REF="tx"',
        items: [
          ['a4', 'one', ['s1', 's2']],
          ['a5', 'two', ['s2', 's3']],
        ],
      },
      {
        name: 'ft',
        type: 'Symbolic_Association',
        attributes: 'PARENT_REF="tx"',
        items: [
          ['a6', 'eins zwei', 'a1'],
          ['a7', 'drei', 'a2'],
        ],
      },
      {
        name: 'mb',
        type: 'Symbolic_Subdivision',
        attributes: 'PARENT_REF="tx"',
        items: [
          ['a8', 'thr', 'a2', 'CVE_REF="c1"'],
          ['a9', 'ee', 'a2', 'PREVIOUS_ANNOTATION="a8"'],
        ],
      },
    ],
    {
      header: '<PROPERTY NAME="lastUsedAnnotationId">20</PROPERTY>',
      tail: '<REF_LINK_SET LINK_SET_ID="links">\n<CROSS_REF_LINK REF_LINK_ID="l1" REF1="a1" REF2="a7"/>\n</REF_LINK_SET>',
    },
  );
  const tx = (...parts: (number | string)[]) => tierOf('tx', 0, '', ...parts, '', 5, '', 6);

  it.each([FIELD, `\ufeff${FIELD.replaceAll('\n', '\r\n')}`])('is written back as it was', (text) => {
    expect(into(text, read(text))).toMatchObject({ text, losses: [], remarks: [] });
  });

  it('changes only the label and the slot that were changed, and dependents follow', () => {
    const { lines, tier } = changed(FIELD, [tx(0.8, 'one & two', 2, '', 3, 'three', 4)]);
    expect(lines).toEqual([
      [
        '<TIME_SLOT TIME_SLOT_ID="s1" TIME_VALUE="1000"/>',
        '<TIME_SLOT TIME_SLOT_ID="s2"/>',
        '<ANNOTATION_VALUE>one two</ANNOTATION_VALUE>',
      ],
      [
        '<TIME_SLOT TIME_SLOT_ID="s1" TIME_VALUE="800"/>',
        '<TIME_SLOT TIME_SLOT_ID="s2" TIME_VALUE="1500"/>',
        '<ANNOTATION_VALUE>one &amp; two</ANNOTATION_VALUE>',
      ],
    ]);
    expect([tier('parts')[0], tier('ft')[0]]).toEqual([
      [0.8, 1.5, 'one'],
      [0.8, 2, 'eins zwei'],
    ]);
  });

  it('gives new annotations ids after the last that ELAN used, and includes words in their utterance', () => {
    const { text, lines } = changed(FIELD, [tierOf('words', 0, '', 3.1, 'three', 3.9, '', 6)]);
    expect(lines[0]).toEqual([expect.stringContaining('>20</PROPERTY>')]);
    expect(text).toMatch(
      />21<\/PROPERTY>[\s\S]*PARENT_REF="tx" TIER_ID="words">\s*<ANNOTATION>\s*<\w+ ANNOTATION_ID="a21"/,
    );
  });

  it('joins the translations of merged utterances, and drops the links to what is gone', () => {
    const { tier, text, losses } = changed(FIELD, [tx(1, 'one two three', 4)], ['parts', 'mb']);
    expect([tier('ft'), text.includes('CROSS_REF_LINK')]).toEqual([[[1, 4, 'eins zwei drei']], false]);
    expect(losses).toEqual([expect.stringContaining('those of "ft" are joined')]);
  });

  it('keeps the ids and the dependents of a renamed tier, and a removed tier that others depend on', () => {
    const renamed = { ...tx(1, 'one two', 2, '', 3, 'three', 4), name: 'Anna', speaker: 'Anna' };
    const { text } = changed(FIELD, [renamed], ['tx']);
    expect(text).toBe(FIELD.replaceAll('"tx"', '"Anna"').replace('"Ann"', '"Anna"'));
    expect(changed(FIELD, [], ['tx'])).toMatchObject({ text: FIELD, remarks: [expect.stringContaining('"tx" stays')] });
  });

  it('keeps times that ELAN cannot give to references in a further tier, and forgets a stale vocabulary entry', () => {
    const { tier, text } = changed(FIELD, [tierOf('mb', 0, '', 3, 'θr', 3.2, 'ee', 4, '', 6)]);
    expect([tier('mb'), tier('mb (timed)')]).toEqual([
      [
        [3, 3.5, 'θr'],
        [3.5, 4, 'ee'],
      ],
      [
        [3, 3.2, 'θr'],
        [3.2, 4, 'ee'],
      ],
    ]);
    expect(text).not.toContain('CVE_REF');
  });

  it('chains a new part into its subdivision, and loosens one that gets a gap or strays', () => {
    const parts = (...edges: (number | string)[]) => changed(FIELD, [tierOf('parts', 0, '', ...edges, '', 6)]);
    expect(parts(1, 'one', 1.5, 'and', 1.6, 'two', 2).text).toMatch(
      /REF1="s2" TIME_SLOT_REF2="ts1"[\s\S]*"a5"\s+TIME_SLOT_REF1="ts1" TIME_SLOT_REF2="s3"/,
    );
    expect(parts(1, 'one', 1.4, '', 1.6, 'two', 2).text).toContain('"included-lt" TIER_ID="parts" PARENT_REF="tx">');
    const strayed = parts(1, 'one', 1.5, 'two', 2, '', 2.2, 'uh', 2.5);
    expect([strayed.text, strayed.tier('parts').length]).toEqual([
      expect.stringContaining('"default-lt" TIER_ID="parts">'),
      3,
    ]);
  });

  it('lets a tier with times of its own outlive its parent', () => {
    const { text, tier } = changed(FIELD, [], ['tx', 'ft', 'mb']);
    expect([text.includes('"tx"'), tier('parts')]).toEqual([
      false,
      [
        [1, 1.5, 'one'],
        [1.5, 2, 'two'],
      ],
    ]);
  });

  it('stays valid, and holds the utterances and every label, however its tiers are edited', () => {
    const edges = fc
      .uniqueArray(fc.integer({ min: 1, max: 23 }), { maxLength: 7 })
      .map((all) => [0, ...all.sort((a, b) => a - b), 24]);
    const labels = fc.array(fc.constantFrom('', '', 'one', 'three', 'drei', 'ee', '<'), { minLength: 8, maxLength: 8 });
    const tiers = ['tx', 'parts', 'ft', 'mb', 'words'].map((name) =>
      fc.option(
        fc
          .tuple(edges, labels)
          .map(([times, texts]) => tierOf(name, ...times.flatMap((time, i) => [time / 4, texts[i]]).slice(0, -1))),
        { freq: 2 },
      ),
    );
    fc.assert(
      fc.property(fc.tuple(...tiers), (edited) => {
        const now = read(FIELD)
          .tiers.map((tier, i) => edited[i] ?? tier)
          .concat(edited[4] ?? []);
        const { text } = into(FIELD, { start: 0, end: 6, tiers: now });
        const written = read(text).tiers;
        if (hasSchema) expect(schemaFaults(text)).toEqual([]);
        expect(labelled(written[0])).toEqual(labelled(now[0]));
        for (const tier of now) {
          const words = (some) => some.flatMap(labelled).flatMap((item) => item[2].split(' '));
          expect(words(written.filter(({ name }) => name.startsWith(tier.name)))).toEqual(
            expect.arrayContaining(words([tier])),
          );
        }
      }),
      { numRuns: 100 },
    );
  }, 120_000);

  it('has the languages of its tiers and annotations, and takes a changed one back', () => {
    const text = elanDocument(
      { s1: 0, s2: 1000, s3: 2000 },
      [
        {
          name: 'A',
          attributes: 'LANG_REF="eng"',
          items: [
            ['a1', 'yes', ['s1', 's2'], 'LANG_REF="eng"'],
            ['a2', 'ja', ['s2', 's3'], 'LANG_REF="lang2"'],
          ],
        },
      ],
      { languages: '<LANGUAGE LANG_ID="eng"/><LANGUAGE LANG_ID="lang2" LANG_LABEL="German (deu)"/>' },
    );
    expect(read(text).tiers).toEqual([{ ...tierOf('A', 0, 'yes', 1, '[- deu] ja', 2), language: 'eng' }]);
    expect(into(text, read(text)).text).toBe(text);
    expect(changed(text, [tierOf('A', 0, 'yeah', 1, '[- deu] jo', 2)]).text).toBe(
      text.replace('>yes<', '>yeah<').replace('>ja<', '>jo<'),
    );
    const { text: written, tier } = changed(text, [tierOf('A', 0, '[- fra] oui', 1, 'ja', 2)]);
    expect([tier('A'), written.includes('[- ')]).toEqual([
      [
        [0, 1, '[- fra] oui'],
        [1, 2, 'ja'],
      ],
      false,
    ]);
  });

  describe('with an offset', () => {
    const OFFSET = elanDocument({ s1: 100, s2: 900 }, [{ name: 'A', items: [['a1', 'hi', ['s1', 's2']]] }], {
      header: mediaDescriptor('cam 2.mp4', 4000) + mediaDescriptor('zoom.WAV', 1000) + mediaDescriptor('lapel.wav'),
    });

    it.each([
      ['/x/zoom.wav', 1.1],
      ['cam 2.mp4', 4.1],
      ['cam 2.wav', 4.1],
      ['lapel.wav', 0.1],
      [undefined, 1.1],
    ])('is read at the times of %s', (recording, start) => {
      expect(labelled(read(OFFSET, { recording }).tiers[0])[0][0]).toBe(start);
    });

    it('is written back at ELAN’s times, also from a project that holds those', () => {
      const hints = { recording: 'zoom.wav' };
      for (const shift of [1, 0]) {
        const tiers = [
          tierOf('A', 0.1 + shift, 'hi', 0.9 + shift),
          tierOf('words', 0, '', 0.25 + shift, 'hi', 0.5 + shift),
        ];
        const { text, losses } = into(OFFSET, { start: 0, end: 2, tiers }, 'eaf', hints);
        expect(losses).toEqual([]);
        expect(text.match(/(?<=TIME_VALUE=")\d+/g)).toEqual(['100', '250', '500', '900']);
      }
    });
  });
});

describe.skipIf(!hasShared || !hasSchema)('every sample of ELAN', () => {
  it.each(sharedFiles('formats').filter((path) => path.endsWith('.eaf')))('comes back whole and valid: %s', (path) => {
    const text = readFileSync(path, 'utf8');
    const annotation = read(text);
    const same = into(text, annotation).text;
    // Times that are no whole numbers are all that the schema makes it mend.
    const withoutTimes = (xml: string) =>
      schemaFaults(text).length > 0 ? xml.replace(/TIME_VALUE="[^"]*"/g, '') : xml;
    expect([withoutTimes(same), schemaFaults(same)]).toEqual([withoutTimes(text), []]);

    const first = annotation.tiers.find((tier) => labelled(tier).length > 0) as IntervalTier;
    const spoken = first.items.filter((item) => item.text !== '');
    const halves = spoken.map(({ start, end }) => ({ start, end: Math.round(500 * (start + end)) / 1000, text: 'ə' }));
    const phones = throughout(`${first.name} - phones`, halves, annotation.end);
    const added = changed(same, [phones]);
    expect(added.lines[0].filter((line) => !line.includes('lastUsedAnnotationId'))).toEqual([]);
    expect(added.tier(phones.name)).toEqual(labelled(phones));
    expect(lostInReplacing(Buffer.from(text), added.text, 'a.eaf')).toEqual({ parts: [], labels: [] });

    const edited = throughout(first.name, halves, annotation.end);
    const { text: written, tier } = changed(same, [edited]);
    expect(tier(first.name)).toEqual(labelled(edited));
    const ids = (xml: string) => xml.match(/ANNOTATION_ID="[^"]*"/g);
    expect(ids(written)).toEqual(expect.arrayContaining(ids(text)));
  });
});

describe('a table', () => {
  const TABLE =
    'Notes of 3 May\r\nstart;end;text;duration;"free translation"\r\n0,10;1,00;hello;0,90;"Hallo; du"\r\n2,00;3,00;bye;1,00;Tschüss\r\n';

  it('is written back as it was', () => {
    expect(into(TABLE, read(TABLE), 'csv').text).toBe(TABLE);
  });

  it('keeps the other cells of a changed row, and gets a column for new tiers', () => {
    const tiers = [tierOf('', 0, '', 0.25, 'hullo', 1, '', 2, 'bye', 3), tierOf('words', 0, '@', 3)];
    expect(changed(TABLE, tiers, [], 'csv').text.split('\r\n')).toEqual([
      'Notes of 3 May',
      'start;end;text;duration;"free translation";tier',
      '0,25;1,00;hullo;0,75;"Hallo; du";',
      '2,00;3,00;bye;1,00;Tschüss;',
      "0;3;'@;3;;words",
      '',
    ]);
  });

  it('is read back with a space after each comma, and within Markdown', () => {
    const text = '```\nstart, end, text, note\n0, 1, hi, soft\n```\n';
    expect(changed(text, [tierOf('words', 0, 'hi', 1)], [], 'csv').tier('')).toEqual([[0, 1, 'hi']]);
  });

  it('keeps its speakers and its units', () => {
    const text = 'speaker\tbegin (ms)\tend (ms)\ttext\tnote\nAnn\t100\t900\thi\tsoft\n';
    const tiers = [tierOf('Ann', 0, '', 0.1, 'hi', 0.9, 'so', 1), tierOf('Ann - words', 0, 'hi', 1)];
    expect(changed(text, tiers, [], 'tsv').text).toBe(
      'speaker\tbegin (ms)\tend (ms)\ttext\tnote\ttier\nAnn\t100\t900\thi\tsoft\t\nAnn\t900\t1000\tso\t\t\nAnn\t0\t1000\thi\t\twords\n',
    );
  });
});

it.each([
  ['{"segments":[{"start":0,"end":1,"text":"hi","avg_logprob":-1}]}', 'json', /the keys "segments", "avg_logprob"/],
  ['WEBVTT\n\nNOTE checked\n\n00:00.000 --> 00:01.000 align:start\n<i>hi</i>\n', 'vtt', /"NOTE", "align:", "<i"/],
  ['Ann\tA\t0\t1\thi\nAnn\tA\t1\t2\tho\n', 'tsv', /the columns "column 2"/],
] as const)('names what replacing %j loses', (text, format, lost) => {
  expect(lostInReplacing(Buffer.from(text), into(text, read(text), format).text, 'a').parts.join()).toMatch(lost);
});
