// The neural aligner from text, on dev and through the command line. review.ts has the figures from phones.
//   npm run build && node test/bench/alignment.ts

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tokenise } from '../../core/phones/transcript.ts';
import { strictScores } from '../../core/scoring/matching.ts';
import { alignTasks } from '../../main/operations/align/job.ts';
import { Pool } from '../../main/workers/pool.ts';
import { matchTiers, percent, tierOf } from '../support/alignment.ts';
import { readSignal, sharedPath, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { durationOf, joinSpoken, type Spoken } from '../support/synthetic-speech.ts';
import { corrupted, matchOutside } from '../support/transcripts.ts';
import { juncture, scratch } from './command.ts';
import { hardware } from './cost.ts';

async function joined(set: 'english' | 'german', parts: ('train' | 'dev')[]): Promise<Spoken> {
  const all: Spoken[] = [];
  for (const one of parts.flatMap((part) => speechSet(set, part))) {
    all.push({
      signal: await readSignal(one.audioPath),
      text: one.transcript ?? '',
      phones: tierOf(one),
      wordStarts: [],
    });
  }
  return joinSpoken(all);
}

const f1Of = (counts: Parameters<typeof strictScores>[0]) => percent(strictScores(counts).f1);

for (const [set, language] of [
  ['english', 'en'],
  ['german', 'de'],
] as const) {
  const utterances = speechSet(set, 'dev');
  const { read } = juncture('align', sharedPath('speech', set, 'dev'), '--language', language);
  console.log(`${set}: strict F1 ${f1Of(utterances.map((one) => matchTiers(tierOf(one), tierOf(read(one.name)))))}`);

  const whole = await joined(set, ['dev']);
  const path = writeRecording(scratch, set, whole);
  const clean = juncture('align', path, '--language', language).read(set);
  console.log(`  joined into one file: ${f1Of([matchTiers(whole.phones, tierOf(clean))])}`);

  const { text, changed } = corrupted(
    tokenise(whole.text).map((token) => token.text),
    1,
  );
  writeFileSync(join(scratch, `${set}.txt`), text);
  const faulty = juncture('align', path, '--language', language).read(set);
  const [before, after] = [clean, faulty].map((one) =>
    f1Of([matchOutside(whole.phones, tierOf(one), tierOf(clean, 'words'), changed)]),
  );
  console.log(`  the other words, with ${changed.size} deleted or replaced: ${before} to ${after}`);

  const pool = new Pool(1);
  const flagged = [0, 0];
  for (const [i, { audioPath, transcript }] of utterances.entries()) {
    const other = [...utterances.slice(i), ...utterances].find((one) => one.transcript !== transcript);
    for (const [kind, said = ''] of [transcript, other?.transcript].entries()) {
      flagged[kind] += Number(
        (await pool.run(alignTasks.alignSpeaker, { audioPath, language, utterances: [{ text: said }] })).mismatch,
      );
    }
  }
  console.log(
    `  flagged, of ${utterances.length}: ${flagged[0]} with their own transcript, ${flagged[1]} with another's`,
  );

  await pool.close();
}

const once = await joined('german', ['train', 'dev']);
const hour = joinSpoken([once, once, once, await joined('german', ['dev'])]);
const long = juncture('align', writeRecording(scratch, 'hour', hour), '--language', 'de');
const hourF1 = f1Of([matchTiers(hour.phones, tierOf(long.read('hour')))]);
console.log(
  `${(durationOf(hour.signal) / 60).toFixed(0)} minutes in one file: ${long.wallSeconds.toFixed(0)} s, ${long.peakMegabytes.toFixed(0)} MB, F1 ${hourF1} (mostly training speech)`,
);
console.log(hardware());
