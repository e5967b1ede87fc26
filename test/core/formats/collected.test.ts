import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { readAnnotationFile, readTranscriptFile } from '../../../main/files/annotation.ts';
import { labelled } from '../../support/annotations.ts';
import { hasShared, sharedFiles, sharedPath } from '../../support/shared.ts';

const files = [...sharedFiles('formats/cases'), ...sharedFiles('formats/public')].filter(
  (path) => !/\.(expected|intended)\.json$|\.refused\.txt$|\.md$|dictionary/.test(basename(path)),
);
const isTranscript = (path: string) => /^(transcript-|punctuated)/.test(basename(path));
const beside = (path: string, ending: string) => path.replace(/\.[^.]+$/, ending);

function expectationOf(path: string) {
  const found = ['.intended.json', '.expected.json'].map((ending) => beside(path, ending)).find(existsSync);
  const isItsOwn = path.endsWith('.TextGrid') || !existsSync(beside(path, '.TextGrid'));
  return found && isItsOwn ? JSON.parse(readFileSync(found, 'utf8')) : undefined;
}

/** The labelled items of each tier, to a microsecond, with overlaps put back. */
function contents({ tiers }: Annotation) {
  const merged: { name: string; items: (string | number)[][] }[] = [];
  for (const tier of tiers) {
    const items = labelled(tier).filter((item) => item[0] !== item[1]);
    if (/\(overlap \d+\)$/.test(tier.name)) merged[merged.length - 1].items.push(...items);
    else merged.push({ name: tier.name, items });
  }
  const rounded = (item: (string | number)[]) =>
    item.map((part) => (typeof part === 'number' ? Math.round(part * 1e6 + 0.123) + 0 : part));
  return merged.map(({ name, items }) => ({
    name,
    items: items.map(rounded).sort((a, b) => Number(a[0]) - Number(b[0])),
  }));
}

const REFUSALS: Record<string, RegExp> = {
  'cut-off': /line 26, tier "words", interval 3.*ends inside a label/,
  'end-before-start': /tier "words", interval 2.*end 0.6 is before its start 0.9/,
  'undoubled-quotes': /line 26, tier "words", interval 3.*not doubled/,
  'zero-bytes': /zero-bytes.*empty/,
  texio15: /line 18.*not doubled/,
  texio16: /line 18.*ends inside a label/,
};
/** Here Praat trusts a count that is too low, and drops the last interval. */
const PRAAT_DROPS_ONE = 'multiline.short';

it.skipIf(!hasShared)('reads or refuses each collected annotation as it should', async () => {
  let compared = 0;
  for (const path of files.filter((one) => !isTranscript(one))) {
    const name = beside(basename(path), '');
    if (name in REFUSALS) {
      await expect(readAnnotationFile(path)).rejects.toThrow(REFUSALS[name]);
      continue;
    }
    const { annotation, warnings } = await readAnnotationFile(path);
    if (['.intended.json', '.refused.txt'].some((ending) => existsSync(beside(path, ending))))
      expect(warnings, name).not.toEqual([]);
    const expected = expectationOf(path);
    const read = contents(annotation);
    if (name === PRAAT_DROPS_ONE) read[0].items.pop();
    if (expected) expect(read, name).toEqual(contents(expected));
    else expect(read.flatMap(({ items }) => items).length > 0 || name.startsWith('fail-'), name).toBe(true);
    compared += Number(expected !== undefined);
  }
  expect(compared).toBeGreaterThan(90);
});

it.skipIf(!hasShared)('reads the same phones from the xwaves, EMU and TextGrid forms of one annotation', async () => {
  const phones = async (name: string) => {
    const { tiers } = (await readAnnotationFile(sharedPath('formats/public/emuR', name))).annotation;
    return labelled(tiers.find((tier) => tier.name === 'Phonetic') ?? tiers[0]).filter((item) => item[2] !== 'H#');
  };
  const near = (await phones('msajc010.TextGrid')).map(([start, end, text]) => [
    expect.closeTo(Number(start), 3),
    expect.closeTo(Number(end), 3),
    text,
  ]);
  expect(await phones('msajc010.lab')).toEqual(near);
  expect(await phones('msajc010_annot.json')).toEqual(near);
});

it.skipIf(!hasShared)('reads the collected transcripts as words, and never as annotations', async () => {
  expect(files.filter(isTranscript).filter(expectationOf).length).toBeGreaterThan(0);
  for (const path of files.filter(isTranscript)) {
    await expect(readAnnotationFile(path)).rejects.toThrow('transcript');
    const expected = expectationOf(path);
    if (expected) expect((await readTranscriptFile(path)).text.split(' ')).toEqual(expected.words);
  }
});
