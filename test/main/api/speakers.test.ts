import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { afterAll, describe, expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import { acceptMarks } from '../../../core/annotation/boundary-edits.ts';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { setSpeakerChannel } from '../../../core/annotation/speaker-edits.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { alterTier, removeTier } from '../../../core/annotation/tier-edits.ts';
import { setUtteranceText, utterancesOf } from '../../../core/annotation/utterance-edits.ts';
import { DEFAULT_UTTERANCE_LIMITS } from '../../../core/annotation/utterances.ts';
import { blankRow } from '../../../core/corpus/speaker-table.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { textsFrom } from '../../../main/files/transcripts.ts';
import { alignFile } from '../../../main/operations/align/align-files.ts';
import { evaluateFiles } from '../../../main/operations/evaluate/evaluate-files.ts';
import { readExamples } from '../../../main/operations/learn/examples.ts';
import { measureTasks } from '../../../main/operations/measure/job.ts';
import { findFileUtterances } from '../../../main/operations/utterances/find-file.ts';
import { Pool } from '../../../main/workers/pool.ts';
import { inProcess, intervals } from '../../support/corpus.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { checksOf } from '../../support/grids.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

const TEXTS = ['my sister found a small shell', 'nobody knows the name of this machine', 'she sells fresh lemons'];
const [overlapping, orderly] = [await dialogue(TEXTS, -1.3), await dialogue(TEXTS, -0.3)];
const NAMES = { wordTier: 'words', phoneTier: 'phones' };
const NEURAL = { method: 'neural', options: {}, threshold: null };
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
    name: 'talk',
    audioPath,
    transcriptPath: given === 'text' ? at('corpus/talk.txt') : undefined,
    annotationPaths: given === 'tiers' ? [at('corpus/talk.TextGrid')] : [],
  };
  return {
    at,
    audioPath,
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

  it('takes utterances that were edited in place of the transcript, unless told not to', async () => {
    const { project, id, grid, align } = await setUp(orderly, 'text', 1);
    await align();
    const [, bens] = utterancesOf(await grid(), NAMES);
    await project.edit(id, setUtteranceText(bens, 'nobody knows the name of this marine'));
    expect(labelled(await align(), 'Ben - words').at(-1).text).toBe('marine');
    expect(labelled(await align({ fromTranscript: true }), 'Ben - words').at(-1).text).toBe('machine');
  });

  it('reads the utterances of Kaldi’s segments, in a project and in files', async () => {
    const { at, project, align, audioPath } = await setUp({ ...overlapping, text: '' }, 'text', 2);
    const lines = (line) => overlapping.turns.map((turn, i) => `u${i} ${line(turn)}`).join('\n');
    writeFileSync(
      at('text'),
      lines(({ text }) => text),
    );
    writeFileSync(
      at('segments'),
      lines(({ start, end }) => `talk ${start} ${end}`),
    );
    writeFileSync(
      at('utt2spk'),
      lines(({ speaker }) => ['Anna', 'Ben'][speaker]),
    );
    await project.job('importTranscripts', { path: at('text') });
    expect(worstWord(await align(), overlapping)).toBeLessThan(0.1);
    const [found] = (await textsFrom(at('text'), ['talk'])).texts;
    const { text } = await alignFile(
      pool,
      { name: 'talk', audioPath, ...found },
      { language: 'en-us', confidence: false },
    );
    expect(worstWord(readAnnotation(Buffer.from(text), 'talk').annotation, overlapping)).toBeLessThan(0.1);
  });

  it('leaves the first speaker’s tiers alone when the second’s is aligned', async () => {
    const { project, align } = await setUp(overlapping, 'tiers', 2);
    await project.call('/settings', { textTier: 'Anna' });
    await align();
    await project.call('/settings', { textTier: 'Ben' });
    expect(worstWord(await align(), overlapping)).toBeLessThan(0.1);
  });
});

describe('a project’s speakers', () => {
  it('have channels from the first, which can be corrected, and that is undone', async () => {
    const { project, id, grid, align } = await setUp(overlapping, 'tiers', 2);
    const channels = async () => (await grid()).tiers.slice(0, 2).map(({ channel }) => channel);
    expect([(await project.state()).recordings[0].speakers, await channels()]).toEqual([
      ['Anna', 'Ben'],
      [0, 1],
    ]);
    await project.edit(id, setSpeakerChannel(await grid(), (await grid()).tiers[1], 0));
    expect(worstWord(await align(), overlapping)).toBeGreaterThan(0.1);
    for (const _ of ['aligning', 'choosing']) await project.call(`/recordings/${id}/travel`, { direction: 'undo' });
    expect(await channels()).toEqual([0, 1]);
  });

  it.each(['tiers', 'text'] as const)('are each aligned in their own language, from %s', async (given) => {
    const { at, project, align, alignFiles } = await setUp(orderly, given, 1);
    writeFileSync(at('speakers.csv'), 'speaker,language\nBen,en-gb\n');
    await project.job('importSpeakers', { path: at('speakers.csv') });
    const table = { speakers: [{ ...blankRow('Ben'), language: 'en-gb' }], speakersFrom: '' };
    for (const annotation of [await align(), await alignFiles({ table })]) {
      const phones = (name: string) => labelled(annotation, `${name} - phones`).map(({ text }) => text);
      expect([phones('Anna').includes('ɚ'), phones('Ben')[1]]).toEqual([true, 'əʊ']);
    }
  });

  it('are told apart in searches, plots and the review', async () => {
    const { project, grid, align } = await setUp(overlapping, 'tiers', 2);
    await align();
    const words = async (query) =>
      (await project.call('/corpus/search', { query, limit: 99, replacement: null })).hits.map(({ word }) => word);
    expect(await words({ tier: 'phones', label: 'ʃ' })).toEqual(['shell', 'she', 'fresh', 'machine']);
    expect(await words({ tier: 'phones', label: 'ʃ', speaker: 'Ben' })).toEqual(['machine']);
    const durations = await project.call('/corpus/durations', { tier: 'phones', speaker: 'Anna' });
    expect(durations.find(({ label }) => label === 'ʃ').count).toBe(3);
    const { result } = await project.job('vowels', { tier: 'phones', speaker: 'Ben', acoustics: DEFAULT_ACOUSTICS });
    expect(new Set(result.vowels.map(({ tierName }) => tierName))).toEqual(new Set(['Ben - phones']));
    const queue = await project.call('/corpus/queue', { scope: null, query: { speaker: 'Ben' }, skip: 0 });
    const { tiers } = await grid();
    const reviewed = queue.map(({ tier }) => tiers.find((each) => each.id === tier).name.slice(0, 3));
    expect(new Set(reviewed)).toEqual(new Set(['Ben']));
  });

  it('are reviewed and accepted one at a time, doubts first and without the edges of utterances', async () => {
    const misheard = (tier) =>
      tier.map((each) => ({ ...each, text: each.text && `${each.text} with extraordinary enthusiasm` }));
    const tiers = { Anna: misheard(overlapping.tiers.Anna), Ben: misheard(overlapping.tiers.Ben) };
    const { project, id, grid, align } = await setUp({ ...overlapping, tiers }, 'tiers', 2);
    await align();
    const queue = async (speaker?: string) => {
      const items = await project.call('/corpus/queue', {
        scope: null,
        query: null,
        speaker,
        skip: 0,
        withDoubts: true,
      });
      const { tiers } = await grid();
      return items.map(({ kind, tier }) => `${kind} ${tiers.find((each) => each.id === tier).name}`);
    };
    const bens = await queue('Ben');
    expect([bens[0], bens.filter((item) => !item.includes('Ben'))]).toEqual(['doubt Ben - words', []]);
    await project.job('acceptAbove', { scope: null, least: 0, speaker: 'Ben' });
    expect(
      new Set((await queue()).filter((item) => item.startsWith('proposal')).map((item) => item.split(' ')[1])),
    ).toEqual(new Set(['Anna']));

    await project.edit(id, (await grid()).tiers.flatMap(removeTier));
    expect((await project.job('utterances')).summary).toBe('Found 3 utterances in 1 recording.');
    expect(await queue()).toEqual([]);
  });

  it('get proposals, have them refreshed, are scored and are learned from, each on their own channel', async () => {
    const { at, project, id, grid, audioPath } = await setUp(overlapping, 'tiers', 2);
    await project.job('propose', { ...NEURAL, tier: 'phones', perSpeaker: true });
    const times = async () =>
      (await grid()).tiers.slice(2).map(({ name, marks }) => [name, marks.slice(1).map(({ time }) => time)]);
    const proposed = await times();
    expect(proposed.map(([name]) => name)).toEqual(['Anna - phones', 'Ben - phones']);
    const [{ start, end }] = overlapping.turns.filter(({ speaker }) => speaker === 1);
    expect(proposed[1][1].length).toBeGreaterThan(15);
    expect(proposed[1][1].filter((time) => time < start || time > end)).toEqual([]);
    await project.job('refresh');
    expect(await times()).toEqual(proposed);

    await project.edit(
      id,
      (await grid()).tiers.flatMap((tier) => acceptMarks(tier, tier.marks.slice(1))),
    );
    const request = { reference: 'phones', methods: ['neural'], tiers: [], onlyDone: false, toleranceSeconds: 0.005 };
    const { result } = await project.job('evaluate', request);
    expect([result.recordings, result.systems[0].report.files, result.systems[0].report.f1]).toEqual([1, 2, 1]);

    await project.job('export', { folder: at('out'), format: 'textgrid', approved: [] });
    const path = at('out/talk.TextGrid');
    const { names } = await evaluateFiles(
      path,
      path,
      { toleranceSeconds: 0.02 },
      { warn: expect.fail, fail: expect.fail },
    );
    expect(names).toEqual(['talk (Anna)', 'talk (Ben)']);
    const { examples } = await readExamples({ name: 'talk', audioPath, annotationPaths: [path] }, 'phones');
    expect(examples.map(({ channel }) => channel)).toEqual([0, 1]);
  });

  it('are found, with their channels, in tiers that have no role', async () => {
    const { project, id, grid } = await setUp(overlapping, 'tiers', 2);
    await project.edit(
      id,
      (await grid()).tiers.flatMap((tier) => alterTier(tier, { role: undefined, channel: undefined })),
    );
    expect((await project.state()).recordings[0].speakers).toBeUndefined();
    expect((await project.job('findSpeakers')).summary).toBe('Found speakers or channels in 1 recording.');
    expect([
      (await project.state()).recordings[0].speakers,
      (await grid()).tiers.map(({ channel }) => channel),
    ]).toEqual([
      ['Anna', 'Ben'],
      [0, 1],
    ]);
  });

  it('are measured on their own channels and with their own settings, in a project and in files', async () => {
    const at = scratch();
    const voice = (hz: number, from: number) =>
      new Float32Array(48000).map((_, i) =>
        i >= from && i < from + 24000 ? 0.3 * Math.sin((2 * Math.PI * hz * i) / 16000) : 0,
      );
    const channels = [voice(210, 4000), voice(60, 20000)];
    const tiers = {
      'A - phones': intervals(3, '', 0.25, 'a', 1.25, 'e', 1.75, ''),
      'B - phones': intervals(3, '', 1.25, 'o', 1.75, 'u', 2.75, ''),
    };
    const audioPath = writeRecording(at('corpus'), 'talk', {
      signal: { samples: channels[0], sampleRate: 16000 },
      tiers,
    });
    writeChannels(audioPath, channels);
    const project = await inProcess(at('home')).open(at('corpus'));
    const rows = [{ ...blankRow('B'), pitchFloorHz: 50, columns: { village: 'Ost' } }];
    await project.call('/speakers/rows', { rows });
    await project.job('measure', { path: at('out.csv'), acoustics: DEFAULT_ACOUSTICS });
    const text = readFileSync(at('out.csv'), 'utf8');
    expect(
      parse(text, { columns: true }).map((row) => [row.speaker, row.village, row.channel, Math.round(row.f0)].join()),
    ).toEqual(['A,,1,210', 'A,,1,210', 'B,Ost,2,60', 'B,Ost,2,60']);
    const recording = { audioPath, name: 'talk', annotation: at('corpus/talk.TextGrid') };
    const request = { settings: DEFAULT_ACOUSTICS, table: { speakers: rows, speakersFrom: '' } };
    const part = await pool.run(measureTasks.measureRecording, { recording, request });
    await pool.run(measureTasks.writeTable, { path: at('files.csv'), parts: [part], request });
    expect(readFileSync(at('files.csv'), 'utf8')).toBe(text);
  });
});

describe('finding utterances', () => {
  it('gives a tier to each microphone, and one to channels that hold the same', async () => {
    const { at, audioPath } = await setUp(overlapping, 'text', 2);
    const find = async (path: string) => {
      const input = { audioPath: path, ...DEFAULT_UTTERANCE_LIMITS };
      return annotationOf((await findFileUtterances({ pool, large: pool }, input)).grid);
    };
    const found = await find(audioPath);
    for (const who of [0, 1]) {
      const own = overlapping.turns.filter(({ speaker }) => speaker === who);
      expect(labelled(found, `channel ${who + 1}`)).toEqual(
        own.map(({ start, end }) => ({
          start: expect.closeTo(start + 0.2, 0.5),
          end: expect.closeTo(end - 0.2, 0.5),
          text: 'xxx',
        })),
      );
    }
    const { samples } = overlapping.signal;
    writeChannels(at('mixed.wav'), [samples, samples.map((_, i) => 0.4 * (samples[i - 9] ?? 0))]);
    expect((await find(at('mixed.wav'))).tiers.map(({ name }) => name)).toEqual(['utterances']);
  });

  it('leaves those with no text out of an alignment, and keeps their times', async () => {
    const Ben = overlapping.tiers.Ben.map((each) => ({ ...each, text: each.text && 'xxx' }));
    const { align, alignFiles } = await setUp({ ...overlapping, tiers: { ...overlapping.tiers, Ben } }, 'tiers', 2);
    for (const annotation of [await align(), await alignFiles()]) {
      const words = annotation.tiers
        .filter(({ name }) => name.endsWith('words'))
        .flatMap(({ name }) => labelled(annotation, name));
      expect([words.length, labelled(annotation, 'Anna - words').length, labelled(annotation, 'Ben')]).toEqual([
        10,
        10,
        [Ben[1]],
      ]);
    }
  });
});
