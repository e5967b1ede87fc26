import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { formatAnnotation, parseAnnotation } from '../../core/index.ts';
import * as juncture from '../../main/index.ts';
import { dialogue, writeChannels } from '../support/dialogue.ts';
import { runCli, scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { SENTENCES } from '../support/synthetic-speech.ts';

const { align, evaluate, InputError, measure, openAudio, readAnnotation, segment, writeAnnotation } = juncture;

async function interview() {
  const [at, talk] = [scratch(), await dialogue(SENTENCES.slice(0, 2), 0.4)];
  const path = writeRecording(at(), 'talk', { signal: talk.signal, tiers: talk.tiers });
  writeChannels(path, talk.channels);
  return { at, talk, audio: await openAudio(path) };
}

it('exports what it promises, and no more', async () => {
  expect(Object.keys(juncture).join(' ')).toBe(
    'InputError align evaluate measure openAudio readAnnotation segment transcribe writeAnnotation',
  );
  expect(Object.keys(await import('../../core/index.ts')).join(' ')).toBe(
    'InputError evaluate formatAnnotation parseAnnotation',
  );
});

it('gives what the command line writes', async () => {
  const { at, audio } = await interview();
  const written = (folder: string) => readFileSync(at(`${folder}/talk.TextGrid`), 'utf8');
  const segmented = await segment(audio, { channel: 2, narrow: true });
  runCli('segment', audio.path, '-o', at('segmented'), '--channel', '2', '--narrow');
  expect(formatAnnotation(segmented.annotation).text).toBe(written('segmented'));

  const { annotation } = await align(audio, await readAnnotation(at('talk.TextGrid')), {
    language: 'en',
    phoneSet: 'arpabet',
    confidence: true,
  });
  runCli('align', audio.path, '-o', at('aligned'), '--language', 'en', '--phone-set', 'arpabet', '--confidence');
  expect(formatAnnotation(annotation).text).toBe(written('aligned'));

  const rows = await measure(audio, annotation, {
    tier: 'phones',
    context: true,
    points: [20],
    formantCeiling: 'auto',
  });
  const flags = ['--tier', 'phones', '--context', '--points', '20', '--formant-ceiling', 'auto', '--dialect', 'plain'];
  runCli('measure', audio.path, '--annotations', at('aligned'), '-o', at('table.csv'), ...flags);
  const asText = (row) => Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, String(cell ?? '')]));
  expect(rows.map(asText)).toEqual(parse(readFileSync(at('table.csv')), { columns: true }));
  expect(rows[0]).toMatchObject({ speaker: 'Anna', duration: expect.any(Number), vot: null });

  const unfitted = await align(audio, await readAnnotation(at('talk.TextGrid')), { language: 'en', fit: false });
  await writeAnnotation(at('other.TextGrid'), unfitted.annotation);
  const { f1, hits } = JSON.parse(
    runCli('evaluate', at('aligned/talk.TextGrid'), at('other.TextGrid'), '--tolerance', '2', '--json').stdout,
  );
  expect(evaluate(annotation, unfitted.annotation, { tolerance: 2 })).toMatchObject({ f1, hits, files: 2 });
});

it('aligns a text of turns, with its doubts and its progress, and can be stopped', async () => {
  const { talk, audio } = await interview();
  const progress = [];
  const text = `${talk.text} extraordinarily photographic`;
  const { annotation, doubts } = await align(audio.path, text, {
    language: 'en',
    onProgress: (done) => progress.push(done),
  });
  expect(annotation.tiers.map(({ name }) => name)).toEqual(expect.arrayContaining(['Anna - words', 'Ben - phones']));
  expect(doubts).toMatchObject([{ speaker: 'Ben', text: expect.stringContaining('photographic') }]);
  expect(progress.length).toBeGreaterThan(0);
  const stop = new AbortController();
  const running = align(audio, text, { language: 'en', signal: stop.signal });
  stop.abort(new Error('enough'));
  await expect(running).rejects.toThrow('enough');
});

it('names the cause of each wrong call, in its own terms', async () => {
  const { at, audio } = await interview();
  const spoken = await readAnnotation(at('talk.TextGrid'));
  const gapped = {
    start: 0,
    end: 1,
    tiers: [
      {
        name: 'a',
        kind: 'interval',
        items: [
          { start: 0, end: 0.4, text: '' },
          { start: 0.5, end: 1, text: '' },
        ],
      },
    ],
  };
  const calls = {
    'has no option "langage"': () => align(audio, 'a', { langage: 'en' }),
    '`language` CODE for words, or `phones`': () => align(audio, 'a'),
    'the transcript is empty': () => align(audio, ' ', { language: 'en' }),
    'the option channel is wrong': () => segment(audio, { channel: 0 }),
    '`pitchFloor` must lie below `pitchCeiling`': () => measure(audio, spoken, { pitchFloor: 700 }),
    'there is no tier "tones"': () => measure(audio, spoken, { tier: 'tones' }),
    'has one as `annotation`': async () => evaluate(spoken, await segment(audio)),
    'interval 2 starts at 0.5 s': () => writeAnnotation(at('a.TextGrid'), gapped),
    'never writes over one': () => writeAnnotation(audio.path, spoken, { format: 'textgrid' }),
    'nothing.wav': () => openAudio(at('nothing.wav')),
  };
  for (const [cause, call] of Object.entries(calls)) {
    const error = await call().catch((thrown) => thrown);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(cause)]);
  }
});

it('keeps a file that held more than what replaces it', async () => {
  const at = scratch();
  const { annotation } = parseAnnotation('tier,start,end,text\nwords,0,1,she\nnotes,0,1,creaky\n', 'a.csv');
  writeFileSync(at('a.TextGrid'), formatAnnotation(annotation).text);
  expect(await writeAnnotation(at('a.TextGrid'), annotation)).toEqual({ warnings: [] });
  const { warnings } = await writeAnnotation(at('a.TextGrid'), { ...annotation, tiers: annotation.tiers.slice(0, 1) });
  expect([warnings, readdirSync(at())]).toEqual([
    [expect.stringContaining('"notes"')],
    ['a.TextGrid', expect.stringMatching(/\.bak$/)],
  ]);
});

it('writes only each speaker’s words and phones for new-fave, with unsaid words blank', () => {
  const rows = [
    'A,0,1,so well',
    'A - phones,0,0.5,OW1',
    'A - phones,0.5,1,EH1',
    'A - words,0,0.5,so',
    'A - words,0.5,1,well',
    'A - unsaid,0.5,1,well',
  ];
  const { annotation } = parseAnnotation(['tier,start,end,text', ...rows].join('\n'), 'a.csv');
  const { text, warnings } = formatAnnotation(annotation, 'new-fave');
  const tiers = parseAnnotation(text).annotation.tiers.map(({ name, items }) => [
    name,
    ...items.map((item) => item.text),
  ]);
  expect([tiers, warnings]).toEqual([
    [
      ['A - words', 'so', ''],
      ['A - phones', 'OW1', ''],
    ],
    [expect.stringContaining('not "A"')],
  ]);
  expect(() => formatAnnotation({ ...annotation, tiers: annotation.tiers.slice(0, 1) }, 'new-fave')).toThrow(
    'Align it first',
  );
});
