// Voice onset times against the labellers' `segments`. `node test/bench/voice-onset.ts [train]`
import { median } from '../../core/dsp/statistics.ts';
import { percent } from '../../core/percent.ts';
import { tierOf } from '../support/alignment.ts';
import { sharedPath, speechSet } from '../support/shared.ts';
import { prevoicings, voiceOnsets } from '../support/voice-onsets.ts';
import { juncture } from './command.ts';

const part = process.argv[2] ?? 'dev';
const share = (items, holds) => `${percent(items.filter(holds).length / items.length)}% of ${items.length}`;

for (const [set, language] of [
  ['english', 'en'],
  ['german', 'de'],
]) {
  const aligned = juncture('align', sharedPath('speech', set, part), '--language', language, '--narrow');
  const ways = {
    'the labellers’ phones': (one) => tierOf(one),
    'align --narrow': (one) => tierOf(aligned.read(one.name)),
  };
  for (const [way, phonesOf] of Object.entries(ways)) {
    const all = await voiceOnsets(speechSet(set, part), phonesOf);
    const [voiceless, voiced] = [false, true].map((wanted) => all.filter(({ isVoiced }) => isVoiced === wanted));
    const lagging = voiced.filter(({ vot }) => !(vot < 0));
    const isNear = (each) => each.isNear;
    console.log(`${set}, on ${way}:
  voiceless: ${share(voiceless, isNear)} within 10 ms; ${voiceless.filter(({ vot }) => vot === undefined).length} missing, ${voiceless.filter(({ vot }) => vot < 0).length} negative
  voiced: ${voiced.length - lagging.length} prevoiced; of the others ${share(lagging, isNear)} within 10 ms
  within 10 ms with a confidence of 0.6 or more: ${share(
    [...voiceless, ...lagging].filter(({ confidence }) => confidence >= 0.6),
    isNear,
  )}; with less: ${share(
    [...voiceless, ...lagging].filter(({ confidence }) => confidence > 0 && confidence < 0.6),
    isNear,
  )}`);
  }
}

const initial = await prevoicings(speechSet('wordlists', part));
const kindOf = ({ isVoiced, isAspirated }) => (isVoiced ? 'voiced' : isAspirated ? 'aspirated' : 'plain');
for (const [kind, own] of Map.groupBy(initial, kindOf))
  console.log(
    `word lists, first stop ${kind}: ${share(own, ({ vot }) => vot < 0)} negative, median ${(1000 * median(own.map(({ vot }) => vot))).toFixed(0)} ms`,
  );
