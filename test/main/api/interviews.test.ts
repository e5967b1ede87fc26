import { describe, expect, it } from 'vitest';
import { acceptAt, acceptEdges, moveBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { declareWords, dismissDoubt, doubtsChange, isOpen } from '../../../core/annotation/doubts.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { speakersIn } from '../../../core/annotation/speakers.ts';
import { type Grid, tierNamed } from '../../../core/annotation/tier.ts';
import { withUtterancesRetyped } from '../../../core/corpus/utterance-text.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { checksOf } from '../../support/grids.ts';
import { openScene, openTalk, wordsIn } from '../../support/interview.ts';
import { hasShared } from '../../support/shared.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { SENTENCES } from '../../support/synthetic-speech.ts';

const NAMES = { wordTier: 'words', phoneTier: 'phones' };
const openDoubts = ({ tiers }: Grid) =>
  tiers.flatMap(({ name, doubts = [] }) => doubts.filter(isOpen).map((doubt) => ({ ...doubt, tier: name })));
const wordIn = (grid: Grid, tier: string, text: string) => wordsIn(grid, tier).find((word) => word.text === text);
const textsIn = (grid: Grid, tier: string) => wordsIn(grid, tier).map(({ text }) => text);
const lengthOf = ({ start, end }) => end - start;

/** Anna and Ben on one microphone, with the text as `rewrite` gives it. */
async function oneMicrophone(rewrite = (text: string) => text, gap = 0.1) {
  const talk = await dialogue(SENTENCES.slice(0, 5), gap);
  const interview = await openTalk((folder) =>
    writeRecording(folder, 'talk', { signal: talk.signal, text: rewrite(talk.text) }),
  );
  return { ...interview, turns: talk.turns };
}

describe('answers', () => {
  it.skipIf(!hasShared)('outlast aligning again, on real speech', async () => {
    const scene = await openScene('en-one-microphone', (text) =>
      text.replace('kippers for', 'kippers and marmalade for'),
    );
    await scene.align();
    const aligned = await scene.grid();
    const kippers = wordIn(aligned, 'B - words', 'kippers');
    const near = (grid: Grid) => openDoubts(grid).filter(({ start }) => Math.abs(start - kippers.start) < 3);
    const unsaid = { start: kippers.end, end: wordIn(aligned, 'B - words', 'marmalade').end };
    await scene.edit((grid) => declareWords(grid, tierNamed(grid, 'B - words'), unsaid, 'unsaid'));
    for (const { tier, ...doubt } of near(await scene.grid()))
      await scene.edit((grid) => dismissDoubt(tierNamed(grid, tier), doubt));
    // A check anywhere in the speaker's tiers must not change how the answers are kept.
    await scene.edit((grid) => acceptEdges(grid, tierNamed(grid, 'B - words'), 1, true));
    const answered = await scene.grid();

    await scene.align();
    const { grid, recording } = await scene.project.read('talk');
    expect(wordIn(grid, 'B - words', 'kippers')).toMatchObject({ start: kippers.start, end: kippers.end });
    expect(recording.status).not.toBe('flagged');
    const named = (doubts) => doubts.map(({ tier, reason, text }) => `${tier} ${reason} ${text}`);
    expect(named(openDoubts(answered))).toEqual(expect.arrayContaining(named(openDoubts(grid))));
    expect(scene.inPlace(grid)).toBeGreaterThan(0.985);
    expect((await scene.align()).step).toBeNull();
  });

  it('give the time of words that were not said back to their neighbours', async () => {
    const { align, edit, grid } = await oneMicrophone((text) => text.replace('sail south', 'sail sail south'));
    await align();
    const [, second] = wordsIn(await grid(), 'Ben - words').filter(({ text }) => text === 'sail');
    await edit((now) => declareWords(now, tierNamed(now, 'Ben - words'), second, 'unsaid'));
    await align();
    const now = await grid();
    const [said, unsaid] = wordsIn(now, 'Ben - words').filter(({ text }) => text === 'sail');
    expect([lengthOf(said) > 0.25, lengthOf(unsaid) < 0.02]).toEqual([true, true]);
    expect(tierNamed(now, 'Ben - words').marks[unsaid.index].unsaid).toBe(true);
    expect(openDoubts(now)).toEqual([]);
    expect((await align()).step).toBeNull();
  });

  it('hold the edges of a word that is right, against another model and a refresh', async () => {
    const { align, edit, grid, changeModel, project } = await oneMicrophone();
    await align();
    const { index: _, ...word } = wordIn(await grid(), 'Ben - words', 'fishermen');
    const answer = { ...word, reason: 'misfit', detail: '', verdict: 'right' } as const;
    await edit((now) => doubtsChange(tierNamed(now, 'Ben - words'), [], [answer]));
    await changeModel();
    for (const job of [() => project.job('refresh'), align]) {
      expect((await job()).step).not.toBeNull();
      expect(wordIn(await grid(), 'Ben - words', 'fishermen')).toMatchObject(word);
    }
  });

  it('are not asked again in the other speaker’s tier', async () => {
    const { align, edit, grid } = await oneMicrophone((text) => text.replace(' in the morning', ''));
    await align();
    const [{ tier, ...doubt }] = openDoubts(await grid()).filter(({ reason }) => reason === 'untranscribed');
    await edit((now) => dismissDoubt(tierNamed(now, tier), doubt));
    await edit((now) => ['Anna - words', 'Ben - words'].flatMap((name) => setLabel(tierNamed(now, name), 1, 'so')));
    await align();
    expect(openDoubts(await grid()).filter(({ reason }) => reason === 'untranscribed')).toEqual([]);
  });
});

it('judges an utterance as a whole, although a check cuts it in pieces', async () => {
  const talk = await dialogue(SENTENCES.slice(0, 4), -1);
  const tiers = {
    ...talk.tiers,
    Anna: talk.tiers.Anna.map((item) => ({ ...item, text: item.text.replace('small', 'small photographic') })),
  };
  const { project, align, edit, grid } = await openTalk((folder) =>
    writeChannels(writeRecording(folder, 'talk', { signal: talk.signal, tiers }), talk.channels),
  );
  await align();
  await edit((now) => acceptAt(now, tierNamed(now, 'Anna - words'), [wordIn(now, 'Anna - words', 'a').start], true));
  await align();
  expect(openDoubts(await grid())).toMatchObject([{ reason: 'unsaid', text: 'photographic' }]);
  expect((await project.read('talk')).recording.status).not.toBe('flagged');
});

describe('a text of turns', () => {
  it('keeps a checked edge of a turn, and the words within it', async () => {
    const { align, edit, grid } = await oneMicrophone();
    await align();
    const [, turn] = wordsIn(await grid(), 'Anna');
    await edit((now) => moveBoundaries(now, [{ tier: tierNamed(now, 'Anna'), index: turn.index }], turn.start + 0.03));
    await edit((now) => acceptAt(now, tierNamed(now, 'Anna'), [turn.end], false));
    const checks = checksOf(tierNamed(await grid(), 'Anna'));
    expect((await align()).summary).not.toContain('checked');
    const now = await grid();
    expect(checksOf(tierNamed(now, 'Anna'))).toEqual(checks);
    expect(wordIn(now, 'Anna - words', 'she').start).toBeGreaterThanOrEqual(turn.start + 0.03);
    expect((await align()).step).toBeNull();
  });

  it('takes the place of utterances that were found without it', async () => {
    const talk = await dialogue(SENTENCES.slice(0, 4), 0.1);
    for (const channels of [[talk.signal.samples], talk.channels]) {
      const { project, align, grid, undo } = await openTalk((folder) =>
        writeChannels(writeRecording(folder, 'talk', { signal: talk.signal, text: talk.text }), channels),
      );
      await project.job('utterances');
      const found = await grid();
      expect(found.tiers).toHaveLength(channels.length);
      await align();
      const { tiers } = await grid();
      expect([speakersIn(tiers), tiers.length]).toEqual([['Anna', 'Ben'], 6]);
      await undo();
      expect(await grid()).toEqual(found);
    }
  });
});

describe('a word that is typed', () => {
  const retype = async ({ project, id, grid }, tier: string, { start, end }, text: string) =>
    project.job('retype', { recording: id, tier: tierNamed(await grid(), tier).id, start, end, text });

  it('is written into its turn, and stays there when the transcript is aligned again', async () => {
    const interview = await oneMicrophone((text) => text.replace('fresh lemons and', 'fresh lemmings, and'));
    const { align, grid, undo } = interview;
    await align();
    const before = await grid();
    await retype(interview, 'Anna - words', wordIn(before, 'Anna - words', 'lemmings'), 'lemons');
    expect(textsIn(await grid(), 'Anna')[1]).toBe('she sells fresh lemons, and some melons');
    await align();
    expect(textsIn(await grid(), 'Anna')[1]).toBe('she sells fresh lemons, and some melons');
    expect((await align()).step).toBeNull();
    for (let i = 0; i < 2; i++) await undo();
    expect(await grid()).toEqual(before);
  });

  it('is written into an imported utterance, from the editor and by Replace all', async () => {
    const talk = await dialogue(SENTENCES.slice(0, 4), 0.1);
    const { project, align, edit, grid } = await openTalk((folder) =>
      writeRecording(folder, 'talk', { signal: talk.signal, tiers: talk.tiers }),
    );
    await align();
    await edit((now) => {
      const changes = setLabel(tierNamed(now, 'Ben - words'), wordIn(now, 'Ben - words', 'sail').index, 'sailed');
      return withUtterancesRetyped(now, changes, NAMES);
    });
    await project.job('replace', { query: { label: 'machine' }, replacement: 'marine' });
    expect(textsIn(await grid(), 'Ben')).toEqual([
      'seven fishermen sailed south in the morning',
      'nobody knows the name of this marine',
    ]);
    expect(await align()).toMatchObject({ warnings: [] });
  });

  it('gets an utterance of its own between the turns, and keeps its phones', async () => {
    const interview = await oneMicrophone((text) => text.replace(/Ben: nobody.*\n/, ''), 2);
    const { align, grid } = interview;
    await align();
    const [doubt] = openDoubts(await grid()).filter(({ reason }) => reason === 'untranscribed');
    await retype(interview, 'Ben - words', doubt, SENTENCES[3]);
    const typed = await grid();
    expect(textsIn(typed, 'Ben')).toEqual([SENTENCES[1], SENTENCES[3]]);
    await align();
    const now = await grid();
    for (const tier of ['Ben', 'Ben - words', 'Ben - phones']) expect(textsIn(now, tier)).toEqual(textsIn(typed, tier));
    expect(openDoubts(now).filter(({ reason }) => reason === 'untranscribed')).toEqual([]);
    expect((await align()).step).toBeNull();
  });
});
