// A recording's tiers through finding, drafting and a person's work, with a scripted track in place of the encoder's.
import { expect, test } from 'vitest';
import { throughout } from '../../../core/annotation/annotation.ts';
import { applyDrafts, prepareForDrafts } from '../../../core/annotation/apply-drafts.ts';
import { applyChanges, type Change, invert } from '../../../core/annotation/change.ts';
import { tierWithLostWork } from '../../../core/annotation/checked.ts';
import { dismissDoubt, isOpen, withDoubtsDealtWith, wordsAt } from '../../../core/annotation/doubts.ts';
import { alignedTiersOf, confirmDraft, isDraft } from '../../../core/annotation/drafts.ts';
import { nameSpeaker, utteranceTiers } from '../../../core/annotation/speaker-edits.ts';
import { type Grid, middleOf, type Span, tierNamed } from '../../../core/annotation/tier.ts';
import {
  addSpeaker,
  applyUtterances,
  clearSpan,
  overlap,
  placeUtterance,
  removeUtterance,
  setUtteranceText,
  type TierUtterance,
  utterancesOf,
} from '../../../core/annotation/utterance-edits.ts';
import { hasText, type SpeakerCount } from '../../../core/annotation/utterances.ts';
import { unalignedAmong } from '../../../core/corpus/unaligned.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { applyVoices } from '../../../core/voices/apply.ts';
import { chooseSpeaker, mayBeRedone, speakerStateOf, speakThroughout } from '../../../core/voices/choices.ts';
import { planVoices } from '../../../core/voices/plan.ts';
import { separateVoices } from '../../../core/voices/turns.ts';
import { scriptedTrack } from '../../support/voices.ts';

const NAMES = { wordTier: 'words', phoneTier: 'phones' };
const END = 30;
/** The second speaker breaks in with no pause at 12 s, and the first speaks over them from 23 s. */
const SAID = [
  [0, 4, 0],
  [5, 9, 1],
  [10, 12, 0],
  [12, 15, 1],
  [16, 19, 0],
  [20, 24, 1],
  [23, 27, 0],
  [28, 30, 1],
].map(([start, end, speaker]) => ({ start, end, speaker }));
const FOUND = [
  [0, 4],
  [5, 9],
  [10, 15],
  [16, 19],
  [20, 27],
  [28, 30],
].map(([start, end]) => ({ start, end, confidence: 1 }));
const TRACK = scriptedTrack(SAID, END, 12);

class Talk {
  grid: Grid = { start: 0, end: END, tiers: [] };

  get utterances(): TierUtterance[] {
    return utterancesOf(this.grid, NAMES);
  }

  get brief() {
    return this.utterances.map(({ tier, start, text }) => [tier.name, Math.round(start), text]);
  }

  at(time: number): TierUtterance {
    return this.utterances.find(({ start, end }) => start <= time && time < end);
  }

  edit(changes: Change[]): this {
    this.grid = applyChanges(this.grid, withDoubtsDealtWith(this.grid, changes));
    return this;
  }

  /** As a job's work: it can be undone, and loses nothing of a person's. */
  automatic(changes: Change[]): this {
    const after = applyChanges(this.grid, changes);
    expect(tierWithLostWork(this.grid, after, [])).toBeUndefined();
    expect(applyChanges(after, invert(changes))).toEqual(this.grid);
    this.grid = after;
    return this;
  }

  find(): this {
    return this.automatic(applyUtterances(this.grid, NAMES, undefined, FOUND));
  }

  separate(count?: SpeakerCount, meanwhile?: () => unknown): this {
    const plan = planVoices(this.grid, NAMES, count);
    meanwhile?.();
    const { turns } = separateVoices(TRACK, plan.utterances, plan.count);
    return this.automatic(applyVoices(this.grid, NAMES, plan, turns).changes);
  }

  /** Each whole second is a word, named after its time, of two phones. */
  draft(): this {
    this.automatic(prepareForDrafts(this.grid, utteranceTiers(this.grid, NAMES), NAMES));
    for (const { tier, index, start, end } of this.utterances.filter(({ text }) => !hasText(text))) {
      const seconds = Array.from({ length: Math.floor(end) - Math.ceil(start) }, (_, i) => Math.ceil(start) + i);
      const items = seconds.map((time) => ({ start: time, end: time + 1, text: `w${time}` }));
      const within = (all: typeof items) =>
        throughout('', all, END).items.flatMap((item) =>
          overlap(item, { start, end })
            ? { ...item, start: Math.max(start, item.start), end: Math.min(end, item.end) }
            : [],
        );
      const halves = items.flatMap((word) => [
        { ...word, end: middleOf(word), text: 'a' },
        { ...word, start: middleOf(word), text: 'b' },
      ]);
      const doubts = items
        .slice(-1)
        .map((word) => ({ ...word, reason: 'misheard', detail: '', verdict: 'open' }) as const);
      const aligned = {
        words: within(items),
        phones: within(halves),
        confidence: [],
        duration: END,
        doubts,
        unsaid: [],
      };
      const drafts = [{ start, end, text: items.map(({ text }) => `“${text}”,`).join(' '), aligned }];
      this.automatic(applyDrafts(this.grid, { tier: tier.id, planned: [tier.marks[index]], drafts }, NAMES).changes);
    }
    return this;
  }

  /** As the window does, which would then align it again. */
  give(utterance: TierUtterance, name: string): this {
    const { grid } = this;
    const cleared = alignedTiersOf(grid, utterance, NAMES).flatMap((tier) => clearSpan(grid, tier, utterance));
    const removal = [...removeUtterance(grid, utterance), ...cleared];
    const known = tierNamed(grid, name);
    const { tier, changes } = known
      ? { tier: known, changes: [] }
      : addSpeaker(applyChanges(grid, removal), NAMES, name);
    return this.edit([
      ...removal,
      ...changes,
      ...placeUtterance(grid, tier, utterance),
      ...chooseSpeaker(tier, utterance),
    ]);
  }

  labels(name: string, span: Span = this.grid): string[] {
    return wordsAt(this.grid, tierNamed(this.grid, name), span).map(({ text }) => text);
  }

  doubts() {
    return this.grid.tiers.flatMap((tier) => (tier.doubts ?? []).filter(isOpen).map((doubt) => ({ tier, doubt })));
  }
}

const speakers = (talk: Talk) => talk.utterances.map(({ tier }) => tier.name.at(-1)).join('');

test('found utterances go to a tier for each voice, and doing it again changes nothing', () => {
  const talk = new Talk().find().separate(2);
  expect([talk.grid.tiers.map(({ name }) => name), speakers(talk)]).toEqual([['speaker 1', 'speaker 2'], '12121212']);
  expect(talk.doubts().map(({ doubt }) => [doubt.reason, Math.round(doubt.start), Math.round(doubt.end)])).toEqual([
    ['overlap', 23, 24],
  ]);
  const once = talk.grid;
  expect(talk.separate().grid).toEqual(once);
  expect(talk.find().separate('auto').grid).toEqual(once);
  expect(
    talk
      .find()
      .separate(1)
      .grid.tiers.map(({ name, doubts }) => [name, doubts]),
  ).toEqual([['speaker 1', undefined]]);
  expect(talk.utterances).toMatchObject(FOUND.map(({ start, end }) => ({ start, end })));
});

test('a draft is cut between two words, and takes its words, phones and doubts along', () => {
  const talk = new Talk().find().draft().separate(2);
  expect(talk.brief.slice(2, 4)).toEqual([
    ['speaker 1', 10, '“w10”, “w11”,'],
    ['speaker 2', 12, '“w12”, “w13”, “w14”,'],
  ]);
  expect(talk.utterances.every(isDraft)).toBe(true);
  const around = { start: 9.5, end: 15.5 };
  expect(talk.labels('speaker 2 - words', around)).toEqual(['w12', 'w13', 'w14']);
  expect(talk.labels('speaker 1 - phones', around)).toEqual(['a', 'b', 'a', 'b']);
  expect(talk.doubts().find(({ doubt }) => doubt.text === 'w14').tier.name).toBe('speaker 2 - words');
  expect(tierNamed(talk.grid, 'words')).toBeUndefined();
});

test('what a person typed or confirmed is never moved, even if they do so while the voices are worked out', () => {
  const talk = new Talk().find().draft();
  talk.edit(confirmDraft(talk.grid, talk.at(6), NAMES));
  talk.separate(2, () => talk.edit(setUtteranceText(talk.at(29), 'mine')));
  expect(talk.at(6).tier).toBe(talk.at(29).tier);
  expect([6, 29, 17].map((time) => speakerStateOf(talk.grid, talk.at(time), NAMES))).toEqual([
    'kept',
    'kept',
    'automatic',
  ]);
  expect([talk.at(6).tier.name, talk.at(29).text]).toEqual(['speaker 1', 'mine']);
});

test('one utterance that is given to a new speaker teaches that voice', () => {
  const talk = new Talk().find();
  expect(mayBeRedone(talk.grid, NAMES)).toBe(false);
  talk.give(talk.at(6), 'speaker B');
  expect([mayBeRedone(talk.grid, NAMES), speakerStateOf(talk.grid, talk.at(6), NAMES)]).toEqual([true, 'chosen']);
  expect(speakers(talk.separate())).toBe('1B1B1B1B');
});

test('finding again keeps a typed turn, and the turn that was cut from the same stretch', () => {
  const talk = new Talk().find().separate(2);
  talk.edit(setUtteranceText(talk.at(11), 'mine'));
  const before = talk.brief;
  expect(talk.find().separate(2).brief).toEqual(before);
});

test('an utterance stays where its speaker has another at the time', () => {
  const talk = new Talk().find();
  talk.give(talk.at(6), 'speaker B');
  talk.edit(speakThroughout(talk.grid, tierNamed(talk.grid, 'speaker B'), { start: 28.5, end: 29 }));
  expect(talk.separate().brief.slice(-2)).toEqual([
    ['speaker 1', 28, 'xxx'],
    ['speaker B', 29, 'xxx'],
  ]);
});

test('speakers who have a channel each keep their utterances, and are named in the order of first speaking', () => {
  const talk = new Talk();
  for (const channel of [0, 1]) talk.automatic(applyUtterances(talk.grid, NAMES, channel, [FOUND[1 - channel]]));
  expect(talk.separate(2).grid.tiers.map(({ name, channel }) => [name, channel])).toEqual([
    ['speaker 1', 1],
    ['speaker 2', 0],
  ]);
  expect(mayBeRedone(talk.grid, NAMES)).toBe(false);
});

test.each(Array.from({ length: 20 }, (_, seed) => seed))(
  'random work loses no speech, word or choice: seed %i',
  (seed) => {
    const random = seededRandom(seed);
    const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
    const talk = new Talk().find();
    const owned = () =>
      talk.utterances
        .filter((each) => speakerStateOf(talk.grid, each, NAMES) !== 'automatic')
        .map(({ tier, start, end, text }) => [tier.id, start, end, text]);
    const words = () => talk.grid.tiers.flatMap(({ name }) => (name.endsWith('words') ? talk.labels(name) : [])).sort();
    const unaligned = () => unalignedAmong(talk.grid, talk.utterances, NAMES).length;
    for (let step = 0; step < 14; step++) {
      const [utterance, tiers, open] = [pick(talk.utterances), utteranceTiers(talk.grid, NAMES), pick(talk.doubts())];
      const other = pick(tiers.filter((tier) => tier !== utterance.tier));
      const isFree = !talk.utterances.some((each) => each.tier === other && overlap(each, utterance));
      const kind = pick(['find', 'redo', 'redo', 'draft', 'give', 'type', 'answer', 'both', 'name']);
      if (kind === 'draft') talk.draft();
      if (kind === 'give' && isFree) talk.give(utterance, other?.name ?? 'Ben');
      if (kind === 'type') talk.edit(setUtteranceText(utterance, hasText(utterance.text) ? utterance.text : 'mine'));
      if (kind === 'answer' && open) talk.edit(dismissDoubt(open.tier, open.doubt));
      if (kind === 'both' && other && isFree) talk.edit(speakThroughout(talk.grid, other, utterance));
      if (kind === 'name') talk.edit(nameSpeaker(talk.grid, utterance.tier, `person ${step}`));
      if (kind === 'find' || kind === 'redo') {
        const before = { owned: owned(), words: words(), unaligned: unaligned() };
        if (kind === 'find') talk.find().separate(pick([1, 2, 2, 3, 'auto'] as const));
        else talk.separate();
        expect(owned()).toEqual(expect.arrayContaining(before.owned));
        expect([words(), unaligned()]).toEqual([before.words, before.unaligned]);
        for (const { start, end } of SAID)
          for (let time = start + 0.55; time < end; time++)
            if (kind === 'find' || hasText(talk.at(time)?.text ?? 'none'))
              expect(talk.at(time), `at ${time}`).toBeDefined();
      }
      for (const { name, marks } of talk.grid.tiers) {
        expect(marks[0].time).toBe(0);
        expect(
          marks.filter((mark, i) => mark.text === '' && marks[i - 1]?.text === '' && mark.state === 'proposed'),
          name,
        ).toEqual([]);
      }
    }
  },
);
