import { mkdirSync } from 'node:fs';
import { afterAll, onTestFinished } from 'vitest';
import type { Interval } from '../../core/annotation/annotation.ts';
import { newMark } from '../../core/annotation/tier.ts';
import { createHandler } from '../../main/api/app.ts';
import { closePools, newPools } from '../../main/workspace/pools.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { scratch } from './scratch.ts';
import { clientOf, openProject } from './server.ts';
import { writeRecording } from './spoken-corpus.ts';
import { plantedChanges } from './synthetic.ts';

/** Sound that changes at known times. */
export const PLANTED = plantedChanges(12);
export const PLANTED_SECONDS = PLANTED.signal.samples.length / PLANTED.signal.sampleRate;

/** Intervals from labels and the times between them: `'a', 0.2, 'b'`. */
export function intervals(end: number, ...parts: (string | number)[]): Interval[] {
  const edges = [0, ...parts.filter((part) => typeof part === 'number'), end];
  return parts
    .filter((part) => typeof part === 'string')
    .map((text, i) => ({ start: edges[i], end: edges[i + 1], text }));
}

export const TIERS = {
  words: intervals(PLANTED_SECONDS, '', 0.2, 'she', 0.6, 'sat', 1, ''),
  phones: intervals(PLANTED_SECONDS, '', 0.2, '\\sh', 0.4, 'i', 0.6, 's', 0.7, 'æ', 0.9, 't', 1, ''),
};

/** A corpus of `bare.wav`, and of `sub/labelled.wav` with a TextGrid and a transcript. */
export function smallCorpus() {
  const at = scratch();
  mkdirSync(at('corpus'));
  writeRecording(at('corpus'), 'bare', { signal: PLANTED.signal });
  const reversed = { ...PLANTED.signal, samples: PLANTED.signal.samples.map((x) => -x) };
  writeRecording(at('corpus/sub'), 'labelled', { signal: reversed, tiers: TIERS, text: 'She sat.' });
  return at;
}

/** The tests of a file share the workers, which take longer to start than most tests take to run. */
const pools = newPools();
afterAll(() => closePools(pools));

/** The real API, store and workers in this process, for as long as the test lasts. */
export function inProcess(home: string) {
  const workspace = new Workspace(home, pools);
  const handler = createHandler(workspace);
  onTestFinished(() => workspace.closeProjects());
  const call = clientOf((path, init) => handler(new Request(`app://juncture${path}`, init)));
  return { call, handler, open: (path: string) => openProject(call, path) };
}

export const addMark = (tier: number, time: number, text = '') => ({
  kind: 'marks',
  tier,
  remove: [],
  add: [newMark(time, 'manual', { text, typed: text !== '' })],
});

export const SPECTRAL = { method: 'spectral', options: {}, threshold: null, tier: 'phones' };

/** The small corpus, with whatever `prepare` adds, open in this process. */
export async function openCorpus(prepare?: (at: ReturnType<typeof scratch>) => unknown) {
  const at = smallCorpus();
  await prepare?.(at);
  const app = inProcess(at('home'));
  const project = await app.open(at('corpus'));
  return { at, app, project, close: () => app.call('/close', { key: project.key }) };
}
