// Voice onset times against the labellers' `segments`. `node test/bench/voice-onset.ts [train]`

import { median } from '../../core/dsp/statistics.ts';
import { percent } from '../../core/percent.ts';
import { tierOf } from '../support/alignment.ts';
import { sharedPath, speechSet } from '../support/shared.ts';
import { prevoicings, voiceOnsets } from '../support/voice-onsets.ts';
import { juncture, TITLES } from './command.ts';
import { publish, type Row } from './page.ts';

const part = process.argv[2] ?? 'dev';
const share = (items, holds) => `${percent(items.filter(holds).length / items.length)}% of ${items.length}`;

const rows: Row[] = [];
for (const [set, language] of [
  ['english', 'en'],
  ['german', 'de'],
]) {
  const aligned = juncture('align', sharedPath('speech', set, part), '--language', language, '--narrow');
  const ways = {
    'The labellers’': (one) => tierOf(one),
    '`align --narrow`': (one) => tierOf(aligned.read(one.name)),
  };
  for (const [way, phonesOf] of Object.entries(ways)) {
    const all = await voiceOnsets(speechSet(set, part), phonesOf);
    const [voiceless, voiced] = [false, true].map((wanted) => all.filter(({ isVoiced }) => isVoiced === wanted));
    const lagging = voiced.filter(({ vot }) => !(vot < 0));
    const isNear = (each) => each.isNear;
    const sure = [...voiceless, ...lagging].filter(({ confidence }) => confidence >= 0.6);
    const negative = voiceless.filter(({ vot }) => vot < 0).length;
    rows.push([TITLES[set], way, ...[voiceless, lagging, sure].map((some) => share(some, isNear)), negative]);
  }
}
const head = [
  'Speech',
  'Phones',
  'Voiceless stops',
  'Voiced, less the prevoiced',
  'Both, from a confidence of 0.6',
  'Voiceless and negative',
];
publish('voice onsets', head, rows, { labels: 2, isUsual: part === 'dev' });

const kindOf = ({ isVoiced, isAspirated }) => (isVoiced ? 'Voiced' : isAspirated ? 'Aspirated' : 'Plain');
publish(
  'first stops',
  ['First stop of a word', 'Negative', 'Median, ms'],
  [...Map.groupBy(await prevoicings(speechSet('wordlists', part)), kindOf)].map(([kind, own]) => [
    kind,
    share(own, ({ vot }) => vot < 0),
    (1000 * median(own.map(({ vot }) => vot))).toFixed(0),
  ]),
  { isUsual: part === 'dev' },
);
