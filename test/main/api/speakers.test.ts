import { afterAll, describe, expect, it } from 'vitest';
import { acceptMarks } from '../../../core/annotation/boundary-edits.ts';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { alignFile } from '../../../main/operations/align/align-files.ts';
import { Pool } from '../../../main/workers/pool.ts';
import { inProcess } from '../../support/corpus.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { checksOf } from '../../support/grids.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

const TEXTS = ['my sister found a small shell', 'nobody knows the name of this machine', 'she sells fresh lemons'];
const [overlapping, orderly] = [await dialogue(TEXTS, -1.3), await dialogue(TEXTS, -0.3)];
const pool = new Pool(1);
afterAll(() => pool.close());

async function setUp(talk, given: 'tiers' | 'text', microphones: 1 | 2) {
  const at = scratch();
  const audioPath = writeRecording(at('corpus'), 'talk', { signal: talk.signal, [given]: talk[given] });
  if (microphones === 2) writeChannels(audioPath, talk.channels);
  const project = await inProcess(at('home')).open(at('corpus'));
  const id = await project.idOf('talk');
  const grid = async () => (await project.read('talk')).grid;
  const files = {
    audioPath,
    transcriptPath: given === 'text' ? at('corpus/talk.txt') : undefined,
    annotationPaths: given === 'tiers' ? [at('corpus/talk.TextGrid')] : [],
  };
  return {
    at,
    project,
    id,
    grid,
    async align(more = {}) {
      expect((await project.job('align', { recordings: [id], ...more })).failures).toEqual([]);
      return annotationOf(await grid());
    },
    async alignFiles(more = {}) {
      const { text } = await alignFile(pool, files, { language: 'en-us', confidence: false, ...more });
      return readAnnotation(Buffer.from(text), 'talk.TextGrid').annotation;
    },
  };
}

const labelled = (annotation, name: string) =>
  annotation.tiers.find((tier) => tier.name === name).items.filter(({ text }) => text !== '');

/** How far the worst placed word is from where it was said, having checked that each speaker has their own words. */
function worstWord(annotation, talk): number {
  const errors = ['Anna', 'Ben'].flatMap((name, who) => {
    const words = labelled(annotation, `${name} - words`);
    expect(words.map(({ text }) => text).join(' ')).toBe(TEXTS.filter((_, i) => i % 2 === who).join(' '));
    return talk.wordStarts(who).map((time, i) => Math.abs(words[i].start - time));
  });
  return Math.max(...errors);
}

describe('aligning speakers', () => {
  it('hears each on their own microphone, unless a channel is given', async () => {
    const { align, alignFiles } = await setUp(overlapping, 'tiers', 2);
    expect(worstWord(await align(), overlapping)).toBeLessThan(0.1);
    expect(worstWord(await alignFiles(), overlapping)).toBeLessThan(0.1);
    expect(worstWord(await alignFiles({ channel: 0 }), overlapping)).toBeGreaterThan(0.1);
  });

  it.each([1, 2] as const)('gives the turns of a text to their speakers, with %i microphones', async (microphones) => {
    const { align, alignFiles } = await setUp(orderly, 'text', microphones);
    for (const annotation of [await align(), await alignFiles()]) {
      expect(worstWord(annotation, orderly)).toBeLessThan(0.1);
      expect(labelled(annotation, 'Anna').map(({ text }) => text)).toEqual([TEXTS[0], TEXTS[2]]);
      const [words, phones] = ['words', 'phones'].map((role) => labelled(annotation, `Ben - ${role}`));
      expect(labelled(annotation, 'Ben')).toEqual([{ start: words[0].start, end: phones.at(-1).end, text: TEXTS[1] }]);
    }
  });

  it('keeps a speaker’s checks when the turns are aligned again', async () => {
    const { project, id, grid, align } = await setUp(orderly, 'text', 1);
    await align();
    const phones = async () => tierNamed(await grid(), 'Ben - phones');
    await project.edit(id, acceptMarks(await phones(), (await phones()).marks.slice(2, 6)));
    const checks = checksOf(await phones());
    expect(worstWord(await align(), orderly)).toBeLessThan(0.1);
    expect([checks.length, checksOf(await phones())]).toEqual([4, checks]);
  });

  it('leaves the first speaker’s tiers alone when the second’s is aligned', async () => {
    const { project, align } = await setUp(overlapping, 'tiers', 2);
    await project.call('/settings', { textTier: 'Anna' });
    await align();
    await project.call('/settings', { textTier: 'Ben' });
    expect(worstWord(await align(), overlapping)).toBeLessThan(0.1);
  });
});
