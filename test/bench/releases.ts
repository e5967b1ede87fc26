// How near the releases of `align --narrow`, from the text, lie to those of the tier `segments`. A release is the end of a
// closure within one phone. Found: the share of the reference's that have one of ours within 10 ms. Right: the share of
// ours that are that near one of the reference's.
//   npm run build && node test/bench/releases.ts [train]

import { closes, isClosure } from '../../core/annotation/closures.ts';
import { sharedPath, speechSet } from '../support/shared.ts';
import { confidencesOf, juncture, TITLES } from './command.ts';
import { publish, type Row } from './page.ts';

const TOLERANCE_SECONDS = 0.01;
const SURE = 0.8;
const part = process.argv[2] === 'train' ? 'train' : 'dev';

const itemsOf = (annotation, name: string) => annotation.tiers.find((tier) => tier.name === name).items;
const isNear = (time: number, others: number[]) =>
  others.some((other) => Math.abs(other - time) <= TOLERANCE_SECONDS + 1e-9);
const share = (hits: boolean[]) =>
  hits.length > 0 ? `${((100 * hits.filter(Boolean).length) / hits.length).toFixed(1)}% of ${hits.length}` : '';

const rows: Row[] = [];
for (const [set, language] of [
  ['english', 'en'],
  ['german', 'de'],
] as const) {
  const { read } = juncture(
    'align',
    sharedPath('speech', set, part),
    '--language',
    language,
    '--narrow',
    '--confidence',
  );
  const [found, right, sure, invented]: boolean[][] = [[], [], [], []];
  for (const { name, annotation } of speechSet(set, part)) {
    const edges = new Set(itemsOf(annotation, 'phones').map(({ start }) => start));
    const reference = itemsOf(annotation, 'segments')
      .filter(({ text, end }, i, all) => isClosure(text) && i + 1 < all.length && !edges.has(end))
      .map(({ end }) => end);
    const aligned = read(name);
    const ours = itemsOf(aligned.annotation, 'phones')
      .filter(({ text }, i, all) => closes(text, all[i + 1]?.text ?? ''))
      .map(({ end }) => end);
    const unreleased = itemsOf(annotation, 'segments').filter(({ text, end }) => isClosure(text) && edges.has(end));
    invented.push(...unreleased.map(({ start, end }) => ours.some((time) => time > start && time < end)));
    const surest = confidencesOf(aligned).filter(({ time, confidence }) => confidence >= SURE && ours.includes(time));
    found.push(...reference.map((time) => isNear(time, ours)));
    right.push(...ours.map((time) => isNear(time, reference)));
    sure.push(...surest.map(({ time }) => isNear(time, reference)));
  }
  rows.push([TITLES[set], ...[found, right, sure, invented].map(share)]);
}
const head = [
  'Speech',
  'Releases found',
  'Ours that are right',
  `The same, from a confidence of ${SURE}`,
  'Unreleased stops given one',
];
publish('releases', head, rows, { isUsual: part === 'dev' });
