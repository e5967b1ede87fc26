// How long each job holds the main thread, and a save, with 500,000 intervals in one recording; and how soon a table
// over the limit is refused. It exits with 1 if a target is missed.
// Usage: node test/bench/main-thread.ts [INTERVALS [PATTERN]], where the pattern picks jobs by name.

import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_ACOUSTICS as acoustics } from '../../core/acoustics/settings.ts';
import { newMark } from '../../core/annotation/tier.ts';
import { createHandler } from '../../main/api/app.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { BIN, clientOf, openProject } from '../support/server.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { vowel } from '../support/synthetic.ts';
import { hardware } from './cost.ts';
import { publish, type Row } from './page.ts';

const INTERVALS = Number(process.argv[2] ?? 500_000);
const WANTED = new RegExp(`open the folder|${process.argv[3] ?? ''}`);
const SECONDS = 120;
const TARGET = { holdMs: 100, refusalMs: 3000 };

const folder = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
const at = (name: string) => join(folder, name);
function writeCorpus() {
  const signal = vowel(120, [700, 1200, 2600], SECONDS);
  const edge = (i: number) => (i * SECONDS) / INTERVALS;
  const tier = (labels: string) =>
    Array.from({ length: INTERVALS }, (_, i) => ({
      start: edge(i),
      end: edge(i + 1),
      text: labels[i % labels.length],
    }));
  writeRecording(at('corpus'), 'long', { signal, tiers: { dense: tier('atis') }, text: 'a a a' });
  writeRecording(at('theirs'), 'long', { signal, tiers: { dense: tier('otus') } });
  const notes = [{ start: 0, end: 1, text: '' }];
  writeRecording(at('corpus'), 'short', { signal: vowel(120, [700, 1200, 2600], 1), tiers: { notes } });
  mkdirSync(at('home'));
}
writeCorpus();

const workspace = new Workspace(at('home'));
const handler = createHandler(workspace);
const send = (path: string, init?: RequestInit) => handler(new Request(`app://juncture${path}`, init));
const call = clientOf(send);
let project: Awaited<ReturnType<typeof openProject>>;
const rows: Row[] = [];
let save: (() => Promise<unknown>) | undefined;

/** Runs `work` while a timer watches the main thread, and a second window saves edits in another recording. */
async function watch(title: string, work: () => Promise<any>) {
  if (!WANTED.test(title)) return {};
  const cpuMs = () => (process.threadCpuUsage().user + process.threadCpuUsage().system) / 1000;
  const longest = { hold: 0, cpu: 0, save: 0 };
  const began = performance.now();
  let last = { wall: began, cpu: cpuMs() };
  const timer = setInterval(() => {
    const now = { wall: performance.now(), cpu: cpuMs() };
    longest.hold = Math.max(longest.hold, now.wall - last.wall);
    longest.cpu = Math.max(longest.cpu, now.cpu - last.cpu);
    last = now;
  }, 2);
  let isRunning = true;
  const saving = (async () => {
    for (; isRunning; await sleep(100)) {
      const asked = performance.now();
      await save?.();
      longest.save = Math.max(longest.save, performance.now() - asked);
    }
  })();
  const ended = await work();
  const seconds = (performance.now() - began) / 1000;
  isRunning = false;
  await saving;
  clearInterval(timer);
  if (ended?.state === 'failed' || ended?.failureCount > 0)
    throw new Error(`${title}: ${ended.summary} ${ended.failures}`);
  if (longest.hold > TARGET.holdMs) process.exitCode = 1;
  const cells = [seconds.toFixed(1), ...Object.values(longest).map((ms) => ms.toFixed(0))];
  rows.push([title, ...cells]);
  return ended;
}
const job = (name: string, input: object = {}) => watch(`\`${name}\``, () => project.job(name, input));

console.log(`${INTERVALS} intervals in one recording, on ${hardware()}`);
await watch('open the folder', async () => {
  project = await openProject(call, at('corpus'));
  return project.intake;
});
const [recording, short] = [await project.idOf('long'), await project.read('short')];
const recordings = [recording];
save = () =>
  project.edit(short.recording.id, [
    { kind: 'marks', tier: short.grid.tiers[0].id, remove: [], add: [newMark(Math.random(), 'manual')] },
  ]);
const route = `/api/projects/${project.key}/recordings/${recording}`;
const drain = async (response: Response) => {
  for await (const _ of response.body);
};

await watch('send it to the window', () => send(route).then(drain));
await job('importLabeller', { folder: at('theirs'), labeller: 'kim' });
await job('compare', { labeller: 'kim', tier: 'dense', toleranceSeconds: 0.001 });
await job('importFile', { recording, path: at('theirs/long.TextGrid') });
const { step } = await job('replace', { query: { label: '.', mode: 'pattern', tier: 'dense' }, replacement: 'e' });
await watch('undo that', () => project.call('/travel', { step, direction: 'undo' }));
const redo = JSON.stringify({ direction: 'redo', reach: 'recording' });
await watch('redo it, in the recording', () =>
  send(`${route}/travel`, { method: 'POST', body: redo, headers: { 'Content-Type': 'application/json' } }).then(drain),
);
await job('propose', { method: 'neural', options: {}, threshold: 0.01, tier: 'phones', recordings });
await job('refresh');
await job('align', { recordings });
await job('acceptAbove', { scope: recording, least: 0 });
await job('relink', { recording, path: at('theirs/long.wav') });
await job('planExport', { folder: at('out'), format: 'csv', recordings });
await job('export', { folder: at('out'), format: 'textgrid', recordings, approved: [] });
await job('measure', { path: at('table.csv'), acoustics, recordings });
await job('vowels', { tier: 'dense', acoustics });
await job('evaluate', {
  reference: 'dense',
  methods: ['spectral'],
  tiers: ['phones'],
  onlyDone: false,
  toleranceSeconds: 0.001,
});
await project.call('/settings', { phoneTier: 'dense' });
await watch('learn, for its first 10 s', async () => {
  const started = await project.call('/jobs/start', { name: 'learn', input: {} });
  const waiting = project.call('/jobs/wait', started);
  await Promise.race([waiting, sleep(10_000)]);
  await project.call('/jobs/cancel', started);
  await waiting;
});
await watch('back up', () => project.call('/back-up', {}));
await workspace.close();

if (WANTED.test('table')) {
  writeFileSync(
    at('big.csv'),
    `tier,start,end,text\n${Array.from({ length: 2_000_001 }, (_, i) => `phones,${i / 100},${(i + 1) / 100},a\n`).join('')}`,
  );
  const began = performance.now();
  const refusal = spawnSync(process.execPath, [BIN, 'convert', at('big.csv'), at('big.TextGrid')], {
    encoding: 'utf8',
  });
  const refusalMs = performance.now() - began;
  if (refusalMs > TARGET.refusalMs || !refusal.stderr.includes('the limit is')) process.exitCode = 1;
  rows.push(['refuse a table of 2,000,001 rows', (refusalMs / 1000).toFixed(1), '', '', '']);
}
const head = ['Job', 'Takes, s', 'Longest hold, ms', 'Its CPU time, ms', 'Longest save, ms'];
publish('main thread', head, rows, { isUsual: INTERVALS === 500_000 });
rmSync(folder, { recursive: true });
