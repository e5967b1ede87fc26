import { describe, expect, it } from 'vitest';
import { applyChanges } from '../../../core/annotation/change.ts';
import { annotationOf, importTiers } from '../../../core/annotation/exchange.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import { nameSpeaker, setSpeakerChannel, utteranceTiers } from '../../../core/annotation/speaker-edits.ts';
import { channelOf, speakerOf, speakersIn } from '../../../core/annotation/speakers.ts';
import {
  addSpeaker,
  applyUtterances,
  joinUtterance,
  placeUtterance,
  removeUtterance,
  setUtteranceText,
  splitUtterance,
  utterancesOf,
} from '../../../core/annotation/utterance-edits.ts';
import { phonesOfWord } from '../../../core/phones/phonetic-words.ts';
import { utterancesIn } from '../../../core/segmenters/find-utterances.ts';

const NAMES = { wordTier: 'words', phoneTier: 'phones' };

function gridOf(...tiers) {
  const items = [{ start: 0, end: 10, text: 'said' }];
  const all = tiers.map((tier) => ({ kind: 'interval', items, ...(tier.name ? tier : { name: tier }) }));
  const extent = { start: 0, end: 10 };
  return { ...extent, tiers: importTiers(withRoles({ ...extent, tiers: all }), extent, 0).tiers };
}

describe('speakers', () => {
  it('are read from names, participants and dependencies', () => {
    const speakers = ({ tiers }) => tiers.map((tier) => speakerOf(tiers, tier));
    expect(speakers(gridOf('A - words', 'A - phones', 'B - phones', 'A'))).toEqual(['A', 'A', 'B', 'A']);
    expect(speakersIn(gridOf('words', 'phones', 'tones', 'breaks', 'take - 2').tiers)).toEqual([]);
    const elan = gridOf(
      { name: 'ref@1', speaker: 'Anna' },
      { name: 'tx@1', speaker: 'Anna', parent: 'ref@1' },
      { name: 'English', parent: 'tx@1' },
      { name: 'Ben' },
      'Ben translation',
      'tx@1 - words',
    );
    expect(utteranceTiers(elan, NAMES).map(({ name }) => name)).toEqual(['tx@1', 'Ben']);
    expect(speakers(elan)).toEqual(['Anna', 'Anna', '', 'Ben', '', 'Anna']);
  });

  it('keep their channel and their tiers when they are named', () => {
    let grid = gridOf('A', 'B', 'A - words', 'B - words');
    grid = applyChanges(grid, setSpeakerChannel(grid, grid.tiers[3], 1));
    grid = applyChanges(grid, nameSpeaker(grid, grid.tiers[3], 'Ben'));
    expect(grid.tiers.map((tier) => [tier.name, channelOf(grid.tiers, tier, { channel: 0, channels: 2 })])).toEqual([
      ['A', 0],
      ['Ben', 1],
      ['A - words', 0],
      ['Ben - words', 1],
    ]);
    expect(() => nameSpeaker(grid, grid.tiers[0], 'Ben')).toThrow(/"Ben" already/);
  });

  it('who are alone keep plain words and phones, until a second one comes', () => {
    let grid = gridOf('utterances', 'words');
    grid = applyChanges(grid, nameSpeaker(grid, grid.tiers[1], 'Anna'));
    expect(grid.tiers.map((tier) => `${tier.name}: ${speakerOf(grid.tiers, tier)}`)).toEqual([
      'Anna: Anna',
      'words: Anna',
    ]);
    grid = applyChanges(grid, addSpeaker(grid, NAMES, 'Ben').changes);
    expect(grid.tiers.map(({ name }) => name)).toEqual(['Anna', 'Anna - words', 'Ben']);
  });
});

describe('utterances', () => {
  const found = (...edges: number[][]) => edges.map(([start, end]) => ({ start, end, confidence: 1 }));
  function session() {
    let grid = { start: 0, end: 10, tiers: [] };
    return {
      grid: () => grid,
      edit: (changesOf) => {
        grid = applyChanges(grid, changesOf(utterancesOf(grid, NAMES), grid));
        return utterancesOf(grid, NAMES).map(({ start, end, text, tier }) => `${tier.name} ${start}-${end} ${text}`);
      },
    };
  }

  it('are ended by a long pause, cut at the clearest short one, and not made of a click', () => {
    const speech = new Float32Array(1000).fill(1, 100, 200).fill(1, 220, 400).fill(1, 500, 600).fill(1, 800, 806);
    const edges = (leastPauseSeconds: number, longestSeconds: number) =>
      utterancesIn(speech, 10, { leastPauseSeconds, longestSeconds }).flatMap(({ start, end }) => [start, end]);
    expect(edges(0.4, 15)).toEqual([0.84, 4.16, 4.84, 6.16]);
    expect(edges(1.5, 15)).toEqual([0.84, 6.16]);
    expect(edges(0.4, 2.5)).toEqual([0.84, expect.closeTo(2.1, 0.8), expect.closeTo(2.1, 0.8), 4.16, 4.84, 6.16]);
  });

  it('are not made of a tune that the network half takes for speech, unless clear speech runs into it', () => {
    const tune = new Float32Array(500).fill(0.7, 100, 400).fill(0.97, 200, 230);
    const count = (chances: Float32Array) =>
      utterancesIn(chances, 5, { leastPauseSeconds: 0.4, longestSeconds: 15 }).length;
    expect([tune, tune.slice().fill(1, 100, 130)].map(count)).toEqual([0, 1]);
  });

  it('that were typed or removed are left so when they are found again', () => {
    const { edit } = session();
    edit((_, grid) => applyUtterances(grid, NAMES, undefined, found([1, 2], [3, 4], [5, 6])));
    edit(([first]) => setUtteranceText(first, ' yes '));
    edit((all, grid) => removeUtterance(grid, all[1]));
    expect(edit((_, grid) => applyUtterances(grid, NAMES, undefined, found([0.5, 2.5], [3, 4], [5, 7])))).toEqual([
      'utterances 1-2 yes',
      'utterances 5-7 xxx',
    ]);
  });

  it('are split, joined and given to another speaker', () => {
    const { edit, grid } = session();
    edit((_, now) => applyUtterances(now, NAMES, undefined, found([0, 2], [3, 4], [9, 10])));
    expect(edit(([first], now) => splitUtterance(now, first, 1, ['one ', ' two'])).slice(0, 2)).toEqual([
      'utterances 0-1 one',
      'utterances 1-2 two',
    ]);
    edit((all) => joinUtterance(all[1]));
    const give = (index: number) => (all, now) => {
      const { tier, changes } = now.tiers[1] ? { tier: now.tiers[1], changes: [] } : addSpeaker(now, NAMES, 'Ben');
      return [...removeUtterance(now, all[index]), ...changes, ...placeUtterance(now, tier, all[index])];
    };
    edit(give(0));
    expect(edit(give(2))).toEqual(['Ben 0-1 one', 'utterances 1-4 two', 'Ben 9-10 xxx']);
    expect(annotationOf(grid()).tiers.map(({ items }) => items.map(({ text }) => text))).toEqual([
      ['', 'two', ''],
      ['one', '', 'xxx'],
    ]);
  });
});

it.each([
  ['ˈt͡ʃʰãː.ŋa˥˩', 't͡ʃʰ ãː ŋ a˥˩'],
  ['aᵐbʷi', 'a ᵐbʷ i'],
  ['"t_hE:?@N', 'tʰ ɛː ʔ ə ŋ'],
  ['[ʔa]', 'ʔ a'],
])('parts the word %s into its phones', (word, phones) => {
  expect(phonesOfWord(word).join(' ')).toBe(phones.normalize('NFC'));
});
