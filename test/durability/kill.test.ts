import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { seededRandom } from '../../core/dsp/random.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { addMark, PLANTED_SECONDS, SPECTRAL, smallCorpus } from '../support/corpus.ts';
import { launch, openProject } from '../support/server.ts';

const KILLS = 200;
/** Long enough for the workers to start and for jobs to finish, in some of the rounds. */
const LONGEST_LIFE_MS = 900;

it(`loses no acknowledged edit and leaves no half-written export over ${KILLS} kills`, {
  timeout: 1_500_000,
}, async () => {
  const at = smallCorpus();
  const random = seededRandom(8);
  const first = await launch({ home: at('home') });
  const { recording, grid } = await (await openProject(first.call, at('corpus'))).read('sub/labelled');
  await first.stop();
  const tier = grid.tiers[1].id;
  const acknowledged = new Map<number, string>();
  const finished = { propose: 0, export: 0 };

  for (let round = 0; round < KILLS; round++) {
    const { call, stop } = await launch({ home: at('home') });
    const { key } = await call('/open', { path: at('corpus') });
    const within = (route: string, body: unknown) => call(`/projects/${key}${route}`, body);
    const untilKilled = async (work: () => Promise<unknown>) => {
      for (;;) {
        // An answer with a status is a refusal, which the kill cannot explain.
        const isDead = await work().then(
          () => false,
          (error) => (error.status ? Promise.reject(error) : true),
        );
        if (isDead) return;
      }
    };
    const job = (name: keyof typeof finished, input: () => object) =>
      untilKilled(async () => {
        const { state } = await within('/jobs/wait', await within('/jobs/start', { name, input: input() }));
        if (state.state === 'done' && state.failureCount === 0) finished[name]++;
      });
    const working = Promise.all([
      untilKilled(async () => {
        const [time, text] = [random() * PLANTED_SECONDS, `ʃ${round}`];
        await within(`/recordings/${recording.id}/edit`, {
          id: crypto.randomUUID(),
          label: 'Add',
          changes: [addMark(tier, time, text)],
        });
        acknowledged.set(time, text);
        await sleep(15);
      }),
      job('propose', () => ({ ...SPECTRAL, tier: 'auto', threshold: 0.1 + 0.8 * random() })),
      job('export', () => ({ folder: at(`out/${round}`), format: 'textgrid', approved: [] })),
    ]);
    await sleep(random() * LONGEST_LIFE_MS);
    await stop('SIGKILL');
    await working;

    // Read-only, so that the next launch finds the files just as the kill left them.
    const db = new Database(at('corpus/corpus.juncture'), { readonly: true });
    expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
    const stored = new Map(
      db.prepare('SELECT time, text FROM marks WHERE tier = ?').raw().all(tier) as [number, string][],
    );
    db.close();
    expect([...acknowledged].filter(([time, text]) => stored.get(time) !== text)).toEqual([]);
  }

  const exported = readdirSync(at('out'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.TextGrid'),
  );
  for (const name of exported) {
    const { annotation, warnings } = readAnnotation(readFileSync(at(`out/${name}`)), name);
    expect(warnings).toEqual([]);
    for (const { items } of annotation.tiers) expect(items.at(-1)).toMatchObject({ end: PLANTED_SECONDS });
  }
  expect(acknowledged.size).toBeGreaterThan(KILLS);
  expect(exported.length).toBeGreaterThan(KILLS / 2);
  expect(finished.propose).toBeGreaterThan(0);
});
