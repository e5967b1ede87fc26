import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { seededRandom } from '../../core/dsp/random.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { addMark, PLANTED_SECONDS, SPECTRAL, smallCorpus } from '../support/corpus.ts';
import { launch, openProject } from '../support/server.ts';

/** `.ci/run` asks for 200. */
const KILLS = Number(process.env.JUNCTURE_KILLS ?? 4);
const LONGEST_WAIT_MS = 400;

it(`loses no acknowledged edit and leaves no half-written export over ${KILLS} kills`, {
  timeout: KILLS * 30_000,
}, async () => {
  const at = smallCorpus();
  const random = seededRandom(8);
  const first = await launch({ home: at('home') });
  const { recording, grid } = await (await openProject(first.call, at('corpus'))).read('sub/labelled');
  await first.stop();
  const tier = grid.tiers[1].id;
  const acknowledged = new Map<number, string>();

  for (let round = 0; round < KILLS; round++) {
    const { call, stop } = await launch({ home: at('home') });
    const { key } = await call('/open', { path: at('corpus') });
    const within = (route: string, body: unknown) => call(`/projects/${key}${route}`, body);
    const finished = { edit: 0, propose: 0, export: 0 };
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
        finished.edit++;
        await sleep(15);
      }),
      job('propose', () => ({ ...SPECTRAL, tier: 'auto', threshold: 0.1 + 0.8 * random() })),
      job('export', () => ({ folder: at(`out/${round}`), format: 'textgrid', approved: [] })),
    ]);
    // Half the kills come while the workers start, and half once every kind of work is under way, however slow the machine.
    const isUnderWay = () => finished.edit > 0 && (round % 2 === 0 || (finished.propose > 0 && finished.export > 0));
    await Promise.race([working, expect.poll(isUnderWay, { interval: 10 }).toBe(true)]);
    await sleep(random() * LONGEST_WAIT_MS);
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

  await (await launch({ home: at('home') })).stop();
  const named = (pattern: RegExp) =>
    readdirSync(at(), { recursive: true, encoding: 'utf8' }).filter((name) => pattern.test(name));
  expect(named(/\.partial/)).toEqual([]);
  const exported = named(/^out.*\.TextGrid$/);
  for (const name of exported) {
    const { annotation, warnings } = readAnnotation(readFileSync(at(name)), name);
    expect(warnings).toEqual([]);
    for (const { items } of annotation.tiers) expect(items.at(-1)).toMatchObject({ end: PLANTED_SECONDS });
  }
  expect(acknowledged.size).toBeGreaterThan(KILLS);
  expect(exported.length).toBeGreaterThanOrEqual(KILLS / 2);
});
