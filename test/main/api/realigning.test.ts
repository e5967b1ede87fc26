import { describe, expect, it } from 'vitest';
import { phrasesOf } from '../../../core/aligners/phrases.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { applyRetiming } from '../../../core/annotation/retiming.ts';
import { speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { openScene, openTalk, wordsIn } from '../../support/interview.ts';
import { hasShared } from '../../support/shared.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { joinSpoken, SENTENCES, speakAll } from '../../support/synthetic-speech.ts';

const NAMES = { wordTier: 'words', phoneTier: 'phones' };
const labelsOf = ({ tiers }: Grid) => tiers.map(({ marks }) => marks.map(({ text }) => text));

function furthestMove(before: Grid, after: Grid): number {
  const moves = before.tiers.flatMap(({ marks }, t) => marks.map(({ time }, i) => after.tiers[t].marks[i].time - time));
  return Math.max(...moves.map(Math.abs));
}

/** Does what the window does for Alt+R, at each place of a tier in turn. */
async function realignEverywhere({ project, id }, given: Grid, name: string): Promise<Grid> {
  let grid = given;
  for (let at = 0; at < tierNamed(grid, name).marks.length; at += 20) {
    const tier = tierNamed(grid, name);
    const phrases = phrasesOf(grid, tier, NAMES, at - 12, at + 12);
    const stretches = phrases.map(({ stretch }) => stretch);
    const found = await project.call('/speech/realign', { recording: id, speaker: speakerOfTier(name), stretches });
    const retimed = phrases.map((phrase, i) => ({ ...phrase, boundaries: found[i] }));
    grid = applyChanges(grid, applyRetiming(grid, tier, retimed));
  }
  return grid;
}

describe.skipIf(!hasShared).each(['en-two-microphones', 'en-one-microphone', 'en-untranscribed'])('%s', (name) => {
  it('keeps its words in place when it is refreshed with another model, or realigned', async () => {
    const scene = await openScene(name);
    await scene.align();
    const aligned = await scene.grid();
    await scene.changeModel();
    expect(await scene.project.job('refresh')).toMatchObject({ state: 'done', failures: [], step: expect.any(String) });
    const refreshed = await scene.grid();
    expect(labelsOf(refreshed)).toEqual(labelsOf(aligned));
    expect(scene.inPlace(refreshed)).toBeGreaterThan(0.985);
    expect(furthestMove(aligned, refreshed)).toBeLessThan(0.25);
    expect((await scene.project.job('refresh')).step).toBeNull();

    let realigned = refreshed;
    for (const tier of refreshed.tiers.filter((each) => each.name.endsWith('phones')))
      realigned = await realignEverywhere(scene, realigned, tier.name);
    expect(scene.inPlace(realigned)).toBeGreaterThan(0.985);
  });
});

it('keeps the words of a list within their utterances, although the list skips some', async () => {
  const talk = await dialogue(['fish', 'fish', 'moon', 'noon', 'shell', 'sell', 'sister'], 0.1);
  const list = await openTalk((folder) =>
    writeRecording(folder, 'talk', { signal: talk.signal, tiers: { items: talk.tiers.Anna } }),
  );
  await list.align();
  const aligned = await list.grid();
  await list.changeModel();
  expect((await list.project.job('refresh')).step).not.toBeNull();
  for (const grid of [await list.grid(), await realignEverywhere(list, aligned, 'phones')]) {
    const items = wordsIn(grid, 'items');
    for (const [i, word] of wordsIn(grid, 'words').entries())
      expect([word.text, word.start >= items[i].start, word.end <= items[i].end]).toEqual([items[i].text, true, true]);
    expect(furthestMove(aligned, grid)).toBeLessThan(0.1);
  }
});

it('gives one utterance the same words, whether Transcribe, a selection or the whole recording asks', async () => {
  const talk = await dialogue(SENTENCES.slice(0, 4), -1.5);
  const { project, id, align, grid } = await openTalk((folder) =>
    writeChannels(writeRecording(folder, 'talk', { signal: talk.signal, tiers: talk.tiers }), talk.channels),
  );
  await align();
  const whole = await grid();
  const [{ start, end, text }] = wordsIn(whole, 'Ben');
  const tiers = { words: [], phones: [], end: whole.end };
  const asked = { recording: id, channel: 1, language: 'en', utterance: { start, end, text }, tiers };
  const { words } = await project.call('/speech/utterance', asked);
  const wanted = wordsIn(whole, 'Ben - words').filter((word) => word.end <= end);
  expect(words.filter((word) => word.text !== '')).toEqual(wanted.map(({ index: _, ...word }) => word));
  expect((await align({ selection: { start, end, text, speaker: 'Ben' } })).step).toBeNull();
});

it('fits the corpus anew when its transcript, and nothing else, has changed', async () => {
  const { signal, text } = joinSpoken(await speakAll());
  const transcribed = async (first: string) => {
    const talk = await openTalk((folder) => writeRecording(folder, 'talk', { signal, text: first }));
    await talk.align();
    await talk.undo();
    await talk.project.call(`/recordings/${talk.id}/fields`, { patch: { transcript: text }, expected: {} });
    await talk.align();
    return tierNamed(await talk.grid(), 'phones').marks;
  };
  expect(await transcribed(SENTENCES.toReversed().join(' '))).toEqual(await transcribed(text));
});
