// Plays random sessions of two windows through the real API. JUNCTURE_SEEDS=100-199 plays other seeds.

import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import {
  acceptBoundaries,
  addManualBoundary,
  handlesAt,
  moveBoundaries,
  removeBoundaries,
  uncheckWithin,
} from '../../../core/annotation/boundary-edits.ts';
import type { Change } from '../../../core/annotation/change.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { type Grid, spanOf } from '../../../core/annotation/tier.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { inProcess, intervals, SPECTRAL } from '../../support/corpus.ts';
import { lostChecks, typedLabels } from '../../support/grids.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { speak } from '../../support/synthetic-speech.ts';

const [FIRST_SEED, LAST_SEED] = (process.env.JUNCTURE_SEEDS ?? '1-2').split('-').map(Number);
const ACTIONS = 70;
/** Further seeds are played until each of these has happened. */
const EVENTS = ['lapse', 'redo', 'refusal', 'undo'];
const SAID = ['my sister found a shell', 'mice never sleep', 'the sun, the moon'];
const WORDS = ['moon', 'fish', 'the', 'sister', 'ice cream', ''];

/** All that undo has to restore of a recording. */
interface State {
  grid: Grid;
  status: string;
  analyses: unknown[];
}

/** What a step did to one recording, as the test saw it. */
interface Entry {
  step: string;
  before: State;
  after: State;
}

class Session {
  readonly trail: string[] = [];
  readonly seen = new Set<string>();
  readonly #random;
  readonly #project;
  readonly #ids: number[];
  readonly #annotation: string;
  /** Each window's own steps, and the tiers as it last saw them. */
  readonly #windows = [0, 1].map(() => ({ own: [] as string[], grids: new Map<number, Grid>() }));
  readonly #done: Entry[][] = SAID.map(() => []);
  readonly #undone: Entry[][] = SAID.map(() => []);
  /** Recordings whose text or labels have been changed, so that checks may lapse there. */
  readonly #reworded = new Set<number>();
  #states: State[];
  #steps = 0;

  constructor(seed: number, project, ids: number[], file: string) {
    this.#random = seededRandom(seed);
    this.#project = project;
    this.#ids = ids;
    this.#annotation = file;
  }

  get #stepCount(): number {
    return this.#windows.flatMap(({ own }) => own).length;
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.#random() * items.length)];
  }

  #call(r: number, route: string, body?: object) {
    return this.#project.call(`/recordings/${this.#ids[r]}${route}`, body);
  }

  async #read(r: number): Promise<State> {
    const { grid, recording } = await this.#call(r, '');
    const analyses = await Promise.all(grid.tiers.map(({ id }) => this.#call(r, '/analysis', { tier: id })));
    return { grid, status: recording.status, analyses };
  }

  /** Reads every recording again, and gives the states before. */
  async #look(): Promise<State[]> {
    const before = this.#states;
    this.#states = await Promise.all(SAID.map((_, r) => this.#read(r)));
    return before;
  }

  #changed(before: State[]): number[] {
    return [...SAID.keys()].filter((r) => !isDeepStrictEqual(before[r], this.#states[r]));
  }

  #record(window, step: string, before: State[], recordings = this.#changed(before)): void {
    if (recordings.length > 0) window.own.push(step);
    for (const r of recordings) {
      this.#done[r].push({ step, before: before[r], after: this.#states[r] });
      this.#undone[r] = [];
    }
  }

  #changesFor(grid: Grid, kind: string): Change[] {
    const tier = this.#pick(grid.tiers);
    const index = 1 + Math.floor(this.#random() * (tier.marks.length - 1));
    if (kind === 'add') return addManualBoundary(grid, tier, this.#random() * grid.end);
    if (!tier.marks[index]) return [];
    const handles = handlesAt(grid, tier, tier.marks[index].time, this.#random() < 0.8);
    if (kind === 'move') return moveBoundaries(grid, handles, tier.marks[index].time + 0.16 * (this.#random() - 0.5));
    if (kind === 'accept') return acceptBoundaries(handles);
    if (kind === 'uncheck') return grid.tiers.flatMap((each) => uncheckWithin(grid, each, spanOf(grid, tier, index)));
    if (kind === 'remove') return removeBoundaries(tier, index);
    return setLabel(tier, index, this.#pick(tier.name === 'words' ? WORDS : ['ɾ', 'ə', '']));
  }

  async #edit(window, r: number, kind: string): Promise<void> {
    if (!window.grids.has(r) || this.#random() < 0.6) window.grids.set(r, this.#states[r].grid);
    const grid = window.grids.get(r);
    const changes = grid.tiers.length > 0 ? this.#changesFor(grid, kind) : [];
    if (changes.length === 0) return;
    const step = `step ${this.#steps++}`;
    const refusal = await this.#call(r, '/edit', { id: step, label: step, changes }).then(
      () => undefined,
      (error) => error,
    );
    const before = await this.#look();
    if (refusal) {
      this.seen.add('refusal');
      expect(refusal.status, refusal.message).toBe(409);
      expect(grid, 'an edit to the tiers as they are is never refused').not.toEqual(before[r].grid);
      return expect(this.#states).toEqual(before);
    }
    if (!['move', 'accept'].includes(kind)) this.#reworded.add(r);
    const named = changes.flatMap((change) => (change.kind === 'marks' ? change.remove.map(({ time }) => time) : []));
    expect(named).toEqual(expect.arrayContaining(lostChecks(before[r], this.#states[r], false)));
    const spelled = ({ grid }: State) => grid.tiers.map(({ marks }) => marks.map(({ text }) => text).filter(Boolean));
    if (['move', 'accept', 'uncheck', 'add'].includes(kind))
      expect(spelled(this.#states[r])).toEqual(spelled(before[r]));
    for (const { marks } of this.#states[r].grid.tiers) {
      const proposed = marks.filter(({ method }) => method === 'spectral').map(({ proposedTime }) => proposedTime);
      expect(new Set(proposed).size, 'no proposal is doubled').toBe(proposed.length);
    }
    this.#record(window, step, before, [r]);
  }

  async #setStatus(window, r: number, status: string): Promise<void> {
    const step = `step ${this.#steps++}`;
    await this.#call(r, '/fields', { patch: { status }, expected: {}, step: { id: step, label: step } });
    const before = this.#states;
    this.#states = before.with(r, await this.#read(r));
    expect(this.#states[r]).toEqual({ ...before[r], status });
    this.#record(window, step, before, before[r].status === status ? [] : [r]);
  }

  #inputFor(r: number, name: string, isForAll: boolean): object {
    const recordings = isForAll ? undefined : [this.#ids[r]];
    if (name === 'align') return { recordings };
    if (name === 'propose')
      return { ...SPECTRAL, threshold: this.#pick([null, 0.3, 0.7]), tier: this.#pick(['phones', 'auto']), recordings };
    if (name === 'acceptAbove') return { scope: recordings?.[0] ?? null, least: this.#pick([0.9, 0.97]) };
    if (name === 'replace') return { query: { label: this.#pick(WORDS.slice(0, 4)) }, replacement: this.#pick(WORDS) };
    if (name === 'importFile') return { recording: this.#ids[r], path: this.#annotation };
    return {};
  }

  async #job(window, r: number, name: string): Promise<void> {
    const isForAll = name === 'refresh' || this.#random() < 0.4;
    const { id } = await this.#project.call('/jobs/start', { name, input: this.#inputFor(r, name, isForAll) });
    if (isForAll && ['align', 'propose'].includes(name) && this.#random() < 0.3)
      await this.#setStatus(this.#pick(this.#windows), r, 'done');
    const { state } = await this.#project.call('/jobs/wait', { id });
    const before = await this.#look();
    expect([state.state, ...state.failures], state.summary).toEqual(['done']);
    const changed = this.#changed(before);
    if (changed.length > 0) this.#record(window, state.step, before);
    else expect(state.step).toBeNull();
    if (name === 'replace') for (const each of changed) this.#reworded.add(each);
    if (name === 'replace' || name === 'importFile') return;
    const lost = before.map((old, each) => lostChecks(old, this.#states[each]));
    const told = Number(/(\d+) checked boundar/.exec(state.summary)?.[1] ?? 0);
    if (told > 0) this.seen.add('lapse');
    expect(lost.flat().length, state.summary).toBe(told);
    before.forEach((old, each) => {
      expect(typedLabels(this.#states[each])).toEqual(typedLabels(old));
      if (!this.#reworded.has(each) || name !== 'align')
        expect(lost[each], `checks lost in recording ${each}`).toEqual([]);
      if (old.status === 'done' && (isForAll || each !== r)) expect(this.#states[each]).toEqual(old);
    });
  }

  /** Gives the step that it took back or brought back. */
  async #travel(r: number, direction: 'undo' | 'redo', reach: unknown): Promise<string | undefined> {
    const { label } = await this.#call(r, '/travel', { direction, reach });
    const before = await this.#look();
    const [from, to] = direction === 'undo' ? [this.#done, this.#undone] : [this.#undone, this.#done];
    const steps = new Set<string>();
    for (const each of this.#changed(before)) {
      const entry = from[each].pop();
      expect(this.#states[each]).toEqual(direction === 'undo' ? entry.before : entry.after);
      const [was, is] = [before[each], this.#states[each]];
      if (each !== r && was.status === 'done' && is.status === 'done')
        expect(entry.before.status === 'done', 'a done recording is as it was marked').toBe(true);
      to[each].push(entry);
      steps.add(entry.step);
    }
    expect(steps.size).toBe(label === null ? 0 : 1);
    if (label !== null) this.seen.add(direction);
    return [...steps][0];
  }

  async #act(): Promise<void> {
    const [window, r] = [this.#pick(this.#windows), this.#pick([0, 0, 1, 2])];
    const kind = this.#pick(
      `move move move move move accept accept accept add remove label uncheck retranscribe done reopen
      align align align propose acceptAbove replace refresh importFile undo undo redo redo`.split(/\s+/),
    );
    this.trail.push(`${kind} ${r}`);
    const [before, own, steps] = [this.#states, window.own.length, this.#stepCount];
    if (kind === 'undo' || kind === 'redo')
      return void (await this.#travel(r, kind, this.#pick(['recording', 'corpus', { own: window.own }])));
    if (kind === 'retranscribe') {
      const words = SAID[r].split(' ');
      const transcript = words
        .toSpliced(this.#pick([...words.keys()]), this.#pick([0, 1]), this.#pick(WORDS))
        .join(' ');
      this.#reworded.add(r);
      return this.#call(r, '/fields', { patch: { transcript }, expected: {} });
    }
    if (kind === 'done' || kind === 'reopen') await this.#setStatus(window, r, kind === 'done' ? 'done' : 'progress');
    else if (/^(align|propose|acceptAbove|replace|refresh|importFile)$/.test(kind)) await this.#job(window, r, kind);
    else await this.#edit(window, r, kind);
    const isOneStep =
      this.#stepCount === steps + 1 && window.own.length === own + 1 && this.#changed(before).length > 0;
    if (!isOneStep || this.#random() > 0.25) return;
    // From any recording, undo takes back exactly what the window last did.
    const [after, from] = [this.#states, this.#pick([0, 1, 2])];
    this.trail.push(`undo and redo ${from}`);
    expect(await this.#travel(from, 'undo', { own: window.own })).toBe(window.own.at(-1));
    expect(this.#states).toEqual(before);
    await this.#travel(from, 'redo', { own: window.own });
    expect(this.#states).toEqual(after);
  }

  async play(): Promise<void> {
    await this.#look();
    const first = this.#states;
    await this.#job(this.#windows[0], 0, 'align');
    for (let i = 0; i < ACTIONS; i++) await this.#act();
    for (const r of SAID.keys()) while (await this.#travel(r, 'undo', 'recording'));
    expect(this.#states).toEqual(first);
  }
}

it(
  'changes nothing checked unasked, and undoes every step exactly',
  async () => {
    const at = scratch();
    const { call, open } = inProcess(at('home'));
    const spoken = [];
    for (const text of SAID) spoken.push(await speak(text));
    writeRecording(at('other'), 'notes', {
      signal: spoken[0].signal,
      tiers: { notes: intervals(1, '', 0.4, 'creak', 0.7, '') },
    });
    const seen = new Set<string>();
    for (let seed = FIRST_SEED; seed <= LAST_SEED || (seen.size < EVENTS.length && seed <= LAST_SEED + 10); seed++) {
      for (const [r, { signal, text }] of spoken.entries())
        writeRecording(at(`corpus-${seed}`), `r${r}`, { signal, text });
      const project = await open(at(`corpus-${seed}`));
      const ids = await Promise.all(SAID.map((_, r) => project.idOf(`r${r}`)));
      const session = new Session(seed, project, ids, at('other/notes.TextGrid'));
      await session.play().catch((error) => {
        error.message = `Seed ${seed}, after ${session.trail.join(', ')}: ${error.message}`;
        throw error;
      });
      for (const event of session.seen) seen.add(event);
      await call('/close', { key: project.key });
    }
    expect([...seen].sort()).toEqual(EVENTS);
  },
  60_000 * (LAST_SEED - FIRST_SEED + 11),
);
