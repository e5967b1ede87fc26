// Plays random work on interviews through the real API. JUNCTURE_SEEDS=100-199 plays other seeds.

import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import { phrasesOf } from '../../../core/aligners/phrases.ts';
import { acceptAt, handlesAt, moveBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { declareWords, dismissDoubt, isOpen, withDoubtsDealtWith } from '../../../core/annotation/doubts.ts';
import { alignedTiersOf, confirmDraft, isDraft } from '../../../core/annotation/drafts.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { editPitch, placeVoiceOnset } from '../../../core/annotation/own-measures.ts';
import { applyRetiming } from '../../../core/annotation/retiming.ts';
import { nameSpeaker, ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { speakersIn } from '../../../core/annotation/speakers.ts';
import { type Grid, middleOf, tierNamed } from '../../../core/annotation/tier.ts';
import { clearSpan, setUtteranceText, utterancesOf } from '../../../core/annotation/utterance-edits.ts';
import { maskStretch, withMargin } from '../../../core/corpus/masking/places.ts';
import { peopleOf } from '../../../core/corpus/people.ts';
import { unalignedAmong } from '../../../core/corpus/unaligned.ts';
import { withUtterancesRetyped } from '../../../core/corpus/utterance-text.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { splitLanguage, wordsInLanguage } from '../../../core/phones/language-marks.ts';
import { inProcess } from '../../support/corpus.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { lostChecks, typedLabels } from '../../support/grids.ts';
import { moveSomeBoundaries, writeOtherModel } from '../../support/interview.ts';
import { ownUserFolder } from '../../support/models.ts';
import { scratch } from '../../support/scratch.ts';
import { scriptRecogniser } from '../../support/scripted-recogniser.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { durationOf, SENTENCES } from '../../support/synthetic-speech.ts';
import { pretendVoices, scriptedTrack } from '../../support/voices.ts';
import { CHECKING_MOVES } from './checking-moves.ts';
import { answersOf, checkCounts, checkWords, labelled, type Talk, withoutOpenTexts } from './interview-checks.ts';

ownUserFolder(afterAll);

const [FIRST_SEED, LAST_SEED] = (process.env.JUNCTURE_SEEDS ?? '1-2').split('-').map(Number);
const NAMES = { wordTier: 'words', phoneTier: 'phones' };
const RECORDINGS = ['one microphone', 'two microphones', 'two microphones, timed'];
/** Each session does each of these, in an order of its own. */
const ACTIONS =
  `move move move move move accept accept review review review review deny label retype retype realign realign
  rename rename dictionary dictionary letters pronounce replace model refresh refresh align align align align align align utterances
  redoSpeakers redoSpeakers acceptAbove done done remove person name language own-dictionary mask clear clear draft draft draft confirm
  page page token token sort place place place
  pitch vot syllables handout handout take-as-proposals accurate accurate undo undo undo redo restart`.split(/\s+/);
const DICTIONARIES = ['sister s ɪ s t ə\nmoon m u m', 'shell SH EH1 L\nsouth S AW1 F'];

/** The text has a word that was not said, and lacks some that were. */
const untidy = (text: string) => text.replace('small shell', 'small photographic shell').replace(' in the morning', '');

class Interviews {
  readonly trail: string[] = [];
  readonly #random;
  readonly #at;
  readonly #app;
  readonly #talks: Talk[];
  #project;
  #ids: number[];
  #state;
  /** The project before each step that has been done, and after each that has been undone. */
  readonly #past = [];
  #future = [];
  readonly #own: string[] = [];
  /** Recordings whose labels or pronunciations have been changed, so that checks may lapse there. */
  readonly #reworded = new Set<number>();

  constructor(seed: number, at, app, talks: Talk[]) {
    [this.#random, this.#at, this.#app, this.#talks] = [seededRandom(seed), at, app, talks];
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.#random() * items.length)];
  }

  /** Reads all that undo has to restore, and checks what must always hold of it. */
  async #look() {
    const { settings, recordings: listed } = await this.#project.state();
    const recordings = [];
    for (const [r, id] of this.#ids.entries()) {
      const summary = listed.find((each) => each.id === id);
      const grid = summary && (await this.#project.call(`/recordings/${id}`)).grid;
      recordings.push(summary && { grid, status: summary.status });
      if (!summary) continue;
      checkCounts(grid, summary);
      checkWords(grid, this.#talks[r], RECORDINGS[r]);
    }
    const open = recordings.filter((each) => each && each.status !== 'done').flatMap(({ grid }) => grid.tiers);
    const queue = await this.#project.call('/corpus/queue', { scope: null, query: null, skip: 5000, withDoubts: true });
    expect(queue.filter(({ kind }) => kind === 'doubt')).toHaveLength(
      open.flatMap(({ doubts = [] }) => doubts.filter(isOpen)).length,
    );
    expect((await this.#project.call('/corpus/queue-size', { scope: null, query: null })).all).toBe(queue.length);
    const before = this.#state;
    this.#state = { recordings, settings: { ...settings, learnedAt: 0, accurate: false } };
    return before;
  }

  /** Notes what was done as one step, if it changed anything. */
  async #note(step: string | null) {
    const before = await this.#look();
    const isChanged = !isDeepStrictEqual(before, this.#state);
    if (isChanged) expect(step, 'a change is a step of undo').toBeTruthy();
    if (step) {
      this.#own.push(step);
      this.#past.push(before);
      this.#future = [];
    }
    return before;
  }

  async #edit(r: number, changesOf: (grid: Grid) => unknown): Promise<void> {
    const { grid } = this.#state.recordings[r];
    const changes = withDoubtsDealtWith(grid, withUtterancesRetyped(grid, await changesOf(grid), NAMES));
    if (changes.length === 0) return;
    const step = crypto.randomUUID();
    await this.#project.edit(this.#ids[r], changes, step);
    await this.#note(step);
  }

  async #job(name: string, input = {}) {
    const job = await this.#project.job(name, input);
    expect([job.state, ...job.failures], job.summary).toEqual(['done']);
    return { ...job, before: await this.#note(job.step) };
  }

  /** Work that may change proposals only, and has nothing to do the second time. */
  async #automatic(name: string, input = {}): Promise<void> {
    const { summary, before } = await this.#job(name, input);
    let lost = 0;
    before.recordings.forEach((old, r) => {
      if (!old) return;
      const now = this.#state.recordings[r];
      lost += lostChecks(old, now).length;
      if (name !== 'align' || !this.#reworded.has(r))
        expect(lostChecks(old, now), `checks of ${RECORDINGS[r]}`).toEqual([]);
      expect(typedLabels(now)).toEqual(typedLabels(old));
      expect(answersOf(now)).toEqual(expect.arrayContaining(answersOf(old)));
      if (old.status === 'done' && !('recordings' in input)) expect(now).toEqual(old);
      if (name === 'align' && old.status !== 'done')
        expect(unalignedAmong(now.grid, utterancesOf(now.grid, NAMES), NAMES)).toEqual([]);
      if (!this.#reworded.has(r)) expect(now.status).not.toBe('flagged');
    });
    expect(lost, summary).toBe(Number(/(\d+) checked boundar/.exec(summary)?.[1] ?? 0));
    const once = this.#state;
    await this.#job(name, input);
    expect(this.#state, `${name} changes nothing the second time`).toEqual(once);
  }

  async #travel(direction: 'undo' | 'redo'): Promise<void> {
    const [from, to] = direction === 'undo' ? [this.#past, this.#future] : [this.#future, this.#past];
    if (from.length === 0) return;
    await this.#project.call('/travel', { direction, own: this.#own });
    to.push(await this.#look());
    expect(this.#state, `${direction} restores all`).toEqual(from.pop());
  }

  /** Settles the first item of the review as a person might. */
  async #review(): Promise<void> {
    const [item] = await this.#project.call('/corpus/queue', {
      scope: null,
      query: null,
      skip: 0,
      withDoubts: this.#random() < 0.8,
    });
    if (!item) return;
    const { kind, recording, tier: id, time, confidence: _, ...doubt } = item;
    const size = () => this.#project.call('/corpus/queue-size', { scope: null, query: null });
    const { all } = await size();
    await this.#edit(this.#ids.indexOf(recording), (grid) => {
      const tier = grid.tiers.find((each) => each.id === id);
      if (kind !== 'doubt') return acceptAt(grid, tier, [time], true);
      return doubt.reason === 'unsaid' && this.#random() < 0.7
        ? declareWords(grid, tier, doubt, 'unsaid')
        : dismissDoubt(tier, doubt);
    });
    expect((await size()).all).toBeLessThan(all);
  }

  async #realign(r: number, speaker: string): Promise<void> {
    const before = this.#state.recordings[r];
    await this.#edit(r, async (grid) => {
      const tier = tierNamed(grid, `${speaker} - phones`);
      const at = this.#pick([...tier.marks.keys()]);
      const phrases = phrasesOf(grid, tier, NAMES, at - 12, at + 12);
      const stretches = phrases.map(({ stretch }) => stretch);
      const found = await this.#project.call('/speech/realign', { recording: this.#ids[r], speaker, stretches });
      return applyRetiming(
        grid,
        tier,
        phrases.map((phrase, i) => ({ ...phrase, boundaries: found[i] })),
      );
    });
    expect(lostChecks(before, this.#state.recordings[r])).toEqual([]);
    expect(answersOf(this.#state.recordings[r])).toEqual(answersOf(before));
  }

  /** A colleague moves boundaries in a handout, while this side moves one and aligns again. */
  async #share(r: number): Promise<void> {
    const [id, path] = [this.#ids[r], this.#at(`handout ${this.trail.length}`)];
    await this.#job('handout', { recordings: [id], folder: path, labeller: 'Bo' });
    const moved = await moveSomeBoundaries(await this.#app.open(path), id, this.#random);
    await this.#editWord(r, 'move');
    await this.#automatic('align', { recordings: [id] });
    const { before, result } = await this.#job('merge', { path });
    const [old, now] = [before, this.#state].map(({ recordings }) => recordings[r]);
    expect(typedLabels(now)).toEqual(expect.arrayContaining(typedLabels(old)));
    expect(now.grid.tiers.flatMap(({ marks }) => marks.map(({ time }) => time))).toEqual(expect.arrayContaining(moved));
    expect((await this.#job('merge', { path })).step, 'a second merge changes nothing').toBe(null);
    if (result.conflicted.length > 0) await this.#travel('undo');
  }

  async #editWord(r: number, kind: string): Promise<void> {
    const { grid } = this.#state.recordings[r];
    const speaker = this.#pick(speakersIn(grid.tiers));
    const words = tierNamed(grid, `${speaker} - words`);
    if (!words) return;
    const word = this.#pick(labelled(grid, words.name).filter(({ index }) => !words.marks[index].unsaid));
    const tier = this.#pick([words, tierNamed(grid, `${speaker} - phones`)]);
    const { time } = this.#pick(tier.marks.slice(1));
    if (kind === 'realign') return this.#realign(r, speaker);
    if (kind === 'accept') return this.#edit(r, () => acceptAt(grid, tier, [time], true));
    if (kind === 'move')
      return this.#edit(r, () =>
        moveBoundaries(grid, handlesAt(grid, tier, time, true), time + 0.04 * (this.#random() - 0.5)),
      );
    if (kind === 'rename')
      return this.#edit(r, () => nameSpeaker(grid, words, `${speaker[0]}${this.#pick(['li', 'bo', 'ke'])}`));
    if (kind === 'pitch') return this.#edit(r, () => editPitch(grid, speaker, word, 'halved'));
    if (kind === 'vot')
      return this.#edit(r, () => placeVoiceOnset(grid, speaker, word, { burst: word.start, voicing: middleOf(word) }));
    const utterance = this.#pick(utterancesOf(grid, NAMES).filter((each) => kind !== 'confirm' || isDraft(each)));
    if (kind === 'confirm') return utterance && this.#edit(r, () => confirmDraft(grid, utterance, NAMES));
    if (kind === 'clear') {
      const cleared = alignedTiersOf(grid, utterance, NAMES).flatMap((each) => clearSpan(grid, each, utterance));
      await this.#edit(r, () => [...setUtteranceText(utterance, ''), ...cleared]);
      await this.#act('draft', r);
      return expect(utterancesOf(this.#state.recordings[r].grid, NAMES).filter(isDraft).length).toBeGreaterThan(0);
    }
    if (kind === 'mask') return this.#edit(r, () => maskStretch(grid, withMargin(grid, word)));
    this.#reworded.add(r);
    if (kind === 'deny') return this.#edit(r, () => declareWords(grid, words, word, 'unsaid'));
    const text = kind === 'language' ? wordsInLanguage(word.text, 'en-gb') : `${splitLanguage(word.text).bare}s`;
    if (kind === 'label') await this.#edit(r, () => setLabel(words, word.index, text));
    else await this.#job('retype', { recording: this.#ids[r], tier: words.id, start: word.start, end: word.end, text });
    const said = labelled(this.#state.recordings[r].grid, speaker).flatMap((utterance) => utterance.text.split(' '));
    expect(said, 'a retyped word is in its utterance').toContain(text);
  }

  async #act(kind: string, given?: number): Promise<unknown> {
    const r = given ?? this.#pick([...RECORDINGS.keys()].filter((each) => this.#state.recordings[each]));
    const id = this.#ids[r];
    const some = this.#random() < 0.6 ? { recordings: [id] } : {};
    const step = crypto.randomUUID();
    this.trail.push(`${kind} ${r}`);
    if (['dictionary', 'own-dictionary', 'letters', 'pronounce', 'replace'].includes(kind))
      for (const each of RECORDINGS.keys()) this.#reworded.add(each);
    if (kind in CHECKING_MOVES)
      return CHECKING_MOVES[kind]({
        project: this.#project,
        random: this.#random,
        gridOf: (recording) => this.#state.recordings[this.#ids.indexOf(recording)].grid,
        edit: (recording, changesOf) => this.#edit(this.#ids.indexOf(recording), changesOf),
        note: (made) => this.#note(made),
        reword: (recording) => this.#reworded.add(this.#ids.indexOf(recording)),
      });
    switch (kind) {
      case 'undo':
      case 'redo':
        return this.#travel(kind);
      case 'review':
        return this.#review();
      case 'align':
        return this.#automatic(kind, some);
      case 'accurate': {
        // The choice is no step of undo.
        const { settings } = await this.#project.state();
        await this.#project.call('/settings', { accurate: !settings.accurate });
        const { warnings } = await this.#job('refresh');
        return expect(warnings.join()).not.toContain('Accurate');
      }
      case 'refresh':
        return this.#automatic(kind);
      case 'utterances':
      case 'syllables':
        return this.#automatic(kind, some);
      case 'draft': {
        const { before } = await this.#job('transcribe', { recordings: [id], again: true, findLanguage: false });
        const [old, now] = [before, this.#state].map(({ recordings }) => withoutOpenTexts(recordings[r]));
        expect([lostChecks(old, now), typedLabels(now)]).toEqual([[], typedLabels(old)]);
        return expect(answersOf(now)).toEqual(expect.arrayContaining(answersOf(old)));
      }
      case 'redoSpeakers':
        return this.#state.recordings[r].status === 'done' || this.#automatic(kind, { recording: id });
      case 'handout':
        return this.#share(r);
      case 'take-as-proposals':
        return this.#job('rateImported', some);
      case 'model':
        return this.#job('importModel', { path: writeOtherModel(this.#at('other.model'), 0.5 + this.#random()) });
      case 'learn': {
        const { before } = await this.#job('learn');
        return expect(
          before.recordings.flatMap((old, each) => (old ? lostChecks(old, this.#state.recordings[each]) : [])),
        ).toEqual([]);
      }
      case 'dictionary':
        writeFileSync(this.#at('own.dict'), this.#pick(DICTIONARIES));
        return this.#job('dictionary', { path: this.#random() < 0.8 ? this.#at('own.dict') : null });
      case 'own-dictionary': {
        const { settings, recordings } = await this.#project.state();
        writeFileSync(this.#at('theirs.dict'), this.#pick(DICTIONARIES));
        return this.#job('dictionary', {
          path: this.#at('theirs.dict'),
          person: this.#pick([...peopleOf(settings, recordings).keys()]),
        });
      }
      case 'letters':
        // With so short a table most words have no known sound, so it is undone and never redone.
        await this.#job('letters', { letters: 'sh\tʃ' });
        await this.#travel('undo');
        return this.#future.pop();
      case 'name': {
        const { settings, recordings } = await this.#project.state();
        const person = this.#pick([...peopleOf(settings, recordings).keys()]);
        await this.#project.call('/speakers/name', {
          person,
          name: this.#pick(['P1', 'P2'].filter((name) => name !== person)),
          id: step,
        });
        return this.#note(step);
      }
      case 'pronounce':
        return this.#job('repronounce', { word: 'found', phones: 'f aʊ n', everywhere: true });
      case 'replace': {
        const query = { label: 'lemons' };
        const { total } = await this.#project.call('/corpus/search', { query, limit: 10, replacement: null });
        return expect((await this.#job('replace', { query, replacement: 'melons' })).summary).toContain(
          `Replaced ${total} `,
        );
      }
      case 'acceptAbove': {
        const choice = { scope: some.recordings?.[0] ?? null, least: 0.97 };
        const { accepted } = await this.#project.call('/corpus/bulk-preview', choice);
        return expect((await this.#job(kind, choice)).summary).toContain(`Accepted ${accepted} `);
      }
      case 'done': {
        const status = this.#state.recordings[r].status === 'done' ? 'progress' : 'done';
        await this.#project.call(`/recordings/${id}/fields`, {
          patch: { status },
          expected: {},
          step: { id: step, label: status },
        });
        return this.#note(step);
      }
      case 'remove':
        await this.#job('removeRecordings', { recordings: [id] });
        return this.#random() < 0.5 ? this.#travel('undo') : this.#job('restoreRecordings', { recordings: [id] });
      case 'person':
        await this.#project.call('/speakers/same', {
          sameSpeakers: this.#state.settings.sameSpeakers === 'same' ? 'different' : 'same',
          id: step,
        });
        return this.#note(step);
      case 'restart':
        await this.#app.call('/close', { key: this.#project.key });
        this.#project = await this.#app.open(this.#at('corpus'));
        return expect(await this.#look(), 'a restart changes nothing').toEqual(this.#state);
      default:
        return this.#editWord(r, kind);
    }
  }

  async #checkExport(): Promise<void> {
    // Undo and redo may have left a recording removed, or with no words.
    const removed = this.#ids.filter((_, r) => !this.#state.recordings[r]);
    if (removed.length > 0) await this.#job('restoreRecordings', { recordings: removed });
    await this.#job('align', { recordings: this.#ids });
    await this.#project.call('/settings', { secrets: 'sister*' });
    expect(await this.#project.job('exportMasked', { folder: this.#at('masked') })).toMatchObject({
      state: 'done',
      failures: [],
      step: null,
    });
    for (const name of RECORDINGS)
      expect(readFileSync(this.#at(`masked/${name}.TextGrid`), 'utf8')).not.toContain('sister');
    await this.#project.call('/settings', { secrets: '' });
    await this.#job('export', { folder: this.#at('out'), format: 'textgrid', approved: [] });
    for (const [r, { grid }] of this.#state.recordings.entries()) {
      const path = this.#at(`out/${RECORDINGS[r]}.TextGrid`);
      const { tiers } = readAnnotation(readFileSync(path), path).annotation;
      for (const { name, marks } of ownTiers(grid))
        expect(
          tiers.find((tier) => tier.name === name).items.map(({ start, time, text }) => [start ?? time, text]),
        ).toEqual(marks.map(({ time, text }) => [time, text]));
    }
  }

  async play(learns: boolean): Promise<void> {
    this.#project = await this.#app.open(this.#at('corpus'));
    this.#ids = await Promise.all(RECORDINGS.map((name) => this.#project.idOf(name)));
    await this.#look();
    await this.#automatic('align');
    const order = ACTIONS.map((kind) => ({ kind, place: this.#random() })).sort((a, b) => a.place - b.place);
    for (const { kind } of order) await this.#act(kind);
    if (learns) {
      // A person checks one speaker through, so that there is something to learn from.
      await this.#edit(0, (grid) => {
        const tier = tierNamed(grid, `${speakersIn(grid.tiers)[0]} - phones`);
        return acceptAt(
          grid,
          tier,
          tier.marks.slice(1).map(({ time }) => time),
          true,
        );
      });
      await this.#act('learn');
    }
    await this.#checkExport();
    while (this.#past.length > 0) await this.#travel('undo');
    await this.#app.call('/close', { key: this.#project.key });
  }
}

const SEEDS = Array.from({ length: LAST_SEED - FIRST_SEED + 1 }, (_, i) => FIRST_SEED + i);

it.each(SEEDS)('wrecks nothing, counts truly and undoes all, in the interviews of seed %i', async (seed) => {
  const at = scratch();
  const talks = [];
  for (const [r, name] of RECORDINGS.entries()) {
    const talk = await dialogue(SENTENCES.slice(0, 4 + (r % 2)), [0, -0.5, -1][r]);
    const text = untidy(talk.text).replaceAll('Anna:', 'A:').replaceAll('Ben:', 'B:');
    const timed = (items) => items.map((item) => ({ ...item, text: untidy(item.text) }));
    const said = r < 2 ? { text } : { tiers: { A: timed(talk.tiers.Anna), B: timed(talk.tiers.Ben) } };
    const path = writeRecording(at('corpus'), name, { signal: talk.signal, ...said });
    if (r > 0) writeChannels(path, talk.channels);
    else await pretendVoices(path, scriptedTrack(talk.turns, durationOf(talk.signal)));
    talks.push(talk);
  }
  scriptRecogniser((path) => talks[RECORDINGS.indexOf(basename(path, '.wav'))].turns, { guides: true });
  const interviews = new Interviews(seed, at, inProcess(at('home')), talks);
  await interviews.play(seed % 10 === 1).catch((error) => {
    error.message = `After ${interviews.trail.join(', ')}: ${error.message}`;
    throw error;
  });
});
