// The neural aligner on transcripts that are long, faulty or another recording's, on dev.
//   npm run build && node test/bench/alignment.ts

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tokenise } from '../../core/phones/transcript.ts';
import { strictScores } from '../../core/scoring/matching.ts';
import { alignTasks } from '../../main/operations/align/job.ts';
import { Pool } from '../../main/workers/pool.ts';
import { matchTiers, percent, tierOf } from '../support/alignment.ts';
import { readSignal, speechSet } from '../support/shared.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { joinSpoken, type Spoken } from '../support/synthetic-speech.ts';
import { corrupted, matchOutside } from '../support/transcripts.ts';
import { juncture, scratch, TITLES } from './command.ts';
import { publish, type Row } from './page.ts';

async function joined(set: 'english' | 'german'): Promise<Spoken> {
  const all: Spoken[] = [];
  for (const one of speechSet(set, 'dev')) {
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

const rows: Row[] = [];
for (const [set, language] of [
  ['english', 'en'],
  ['german', 'de'],
] as const) {
  const utterances = speechSet(set, 'dev');
  const whole = await joined(set);
  const path = writeRecording(scratch, set, whole);
  const clean = juncture('align', path, '--language', language).read(set);

  const { text, changed } = corrupted(
    tokenise(whole.text).map((token) => token.text),
    1,
  );
  writeFileSync(join(scratch, `${set}.txt`), text);
  const faulty = juncture('align', path, '--language', language).read(set);
  const [before, after] = [clean, faulty].map((one) =>
    f1Of([matchOutside(whole.phones, tierOf(one), tierOf(clean, 'words'), changed)]),
  );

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
  await pool.close();
  const joinedF1 = f1Of([matchTiers(whole.phones, tierOf(clean))]);
  rows.push([TITLES[set], joinedF1, before, after, ...flagged.map((count) => `${count} of ${utterances.length}`)]);
}
publish(
  'transcripts',
  [
    'Speech',
    'Joined into one file',
    'The other words: right text',
    'Faulty text',
    'Flagged: own text',
    'Another’s text',
  ],
  rows,
);
