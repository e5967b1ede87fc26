import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { applyChanges } from '../../../core/annotation/change.ts';
import { wavHeader, wavSamples } from '../../../core/audio/wav-writer.ts';
import { maskedCopy } from '../../../core/corpus/masking/masked-copy.ts';
import { confirmPlace, keepPlace, maskStretch, placesIn } from '../../../core/corpus/masking/places.ts';
import { nameWithoutSecrets, secretsOf, withoutSecrets } from '../../../core/corpus/masking/secrets.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { openAudio } from '../../../main/files/audio.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { gridOf } from '../../support/grids.ts';
import { openScene, openTalk, wordsIn } from '../../support/interview.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

const NAMES = { wordTier: 'words', phoneTier: 'phones' };
const labelsOf = ({ tiers }) =>
  Object.fromEntries(tiers.map(({ name, items }) => [name, items.flatMap(({ text }) => text || []).join('|')]));

async function samplesOf(path: string) {
  const reader = await openAudio(path);
  const channels = reader.read(0, reader.info.frames);
  reader.close();
  return channels;
}

describe('the list', () => {
  const secrets = secretsOf(
    '\ufeffAnna, Annie\r\n\r\nAnna Lee\t[P1]\r\nNorth End = [village]\r\nMüller*\r\n太郎\r\nO’Neil',
  );
  it.each([
    ['anna’s, ANNIE and Annabel', '[name 1]’s, [name 1] and Annabel'],
    ['Anna Lee of north-end', '[P1] of [village]'],
    ['A::n↑na@s:de Mullers Müllerstraße', '[name 1]@s:de [name 4] [name 4]'],
    ['私は太郎です', '私は[name 5]です'],
    ["O'Neil, ONeil", '[name 6], [name 6]'],
  ])('replaces in %s', (label, wanted) => expect(withoutSecrets(label, secrets)).toBe(wanted));

  it('replaces in the names of files and tiers', () => {
    expect(nameWithoutSecrets('north_end/InterviewAnna2 - words', secrets)).toBe('village/Interviewname-12 - words');
  });
});

describe('a place', () => {
  const secrets = secretsOf('Will');
  const proposals = (...marks) => marks.map(([time, text]) => (time === 0 ? [0] : [time, text, 'proposed']));
  const grid = gridOf({
    said: [[0], [0.05, 'So Will will go.'], [0.95]],
    words: proposals([0], [0.1, 'So'], [0.2, 'Will'], [0.4, 'will'], [0.6, 'go'], [0.9, '']),
    phones: proposals([0], [0.1, 'soʊ'], [0.2, 'w'], [0.25, 'ɪ'], [0.3, 'l'], [0.4, 'wɪl'], [0.6, 'ɡoʊ'], [0.9, '']),
    translation: [[0], [0.05, 'Also, Wills Weg'], [0.95]],
    notes: [[0], [0.05, 'soʊ wɪl wɪl ɡoʊ'], [0.95]],
  });
  const withConfidence = (time: number, confidence: number) => ({
    ...grid,
    tiers: grid.tiers.map((tier) => ({
      ...tier,
      marks: tier.marks.map((mark) => (mark.time === time ? { ...mark, confidence } : mark)),
    })),
  });
  const spanOf = (given) => {
    const [{ start, end }] = placesIn(given, secrets, NAMES);
    return [start, end].map((time) => Number(time.toFixed(3)));
  };

  it('reaches as far as the sure neighbours of a word that is in doubt', () => {
    expect(spanOf(grid)).toEqual([0.16, 0.44]);
    expect(spanOf(withConfidence(0.4, 0.3))).toEqual([0.16, 0.64]);
    const doubt = { start: 0.1, end: 0.4, reason: 'misfit', text: 'So Will', detail: '', verdict: 'open' };
    expect(spanOf({ ...grid, tiers: grid.tiers.with(1, { ...grid.tiers[1], doubts: [doubt] }) })).toEqual([0.01, 0.64]);
    expect(spanOf({ ...grid, tiers: grid.tiers.slice(0, 1) })).toEqual([0.01, 0.99]);
  });

  it('is replaced in every tier, unless a person has kept it', () => {
    const places = placesIn(grid, secrets, NAMES);
    let decided = applyChanges(grid, keepPlace(grid, places[1], places));
    decided = applyChanges(decided, confirmPlace(decided, places[0]));
    expect(placesIn(decided, secrets, NAMES).map(({ state }) => state)).toEqual(['masked', 'kept']);
    const { annotation, toCheck } = maskedCopy(decided, secrets, NAMES);
    expect(labelsOf(annotation)).toEqual({
      said: 'So [name 1] will go.',
      words: 'So|[name 1]|will|go',
      phones: 'soʊ|[name 1]|wɪl|ɡoʊ',
      translation: 'Also, Wills Weg',
      notes: '[masked]',
      masked: '[name 1]',
    });
    expect(toCheck).toEqual(['translation']);
  });

  it('that is marked by hand takes its words out of their utterance, and longer labels whole', () => {
    const marked = applyChanges(grid, maskStretch(grid, { start: 0.19, end: 0.61 }));
    expect(labelsOf(maskedCopy(marked, [], NAMES).annotation)).toMatchObject({
      said: 'So [masked] go.',
      words: 'So|[masked]|go',
      phones: 'soʊ|[masked]|ɡoʊ',
      translation: '[masked]',
    });
  });
});

it('writes copies with every channel masked and no name left, and changes nothing else', async () => {
  const talk = await dialogue(['my sister Susan found a shell', 'I know Susan and Anna'], 0.1);
  const { at, project, align, grid } = await openTalk((folder) => {
    writeChannels(writeRecording(folder, 'talk', { signal: talk.signal, tiers: talk.tiers }), talk.channels);
    writeRecording(folder, 'Susan alone', { signal: talk.turns[0].signal, text: talk.turns[0].text });
  });
  await align();
  await project.call('/settings', { secrets: 'Susan\nAnna' });
  const [before, original] = [await grid(), readFileSync(at('corpus/talk.wav'))];
  expect((await project.call('/corpus/masks')).map(({ text }) => text)).toEqual(['Susan', 'Susan', 'Anna']);
  expect(await project.job('exportMasked', { folder: at('corpus/masked') })).toMatchObject({ state: 'failed' });

  const job = await project.job('exportMasked', { folder: at('out'), format: 'eaf', sound: 'silence' });
  expect(job.summary).toContain('No one has listened to 3 of the masked words yet.');
  expect(job.failures).toEqual([expect.stringMatching(/Susan alone.*Align it first/)]);
  expect(readdirSync(at('out')).sort()).toEqual(['talk.eaf', 'talk.wav']);
  const text = readFileSync(at('out/talk.eaf'), 'utf8');
  expect(text).not.toMatch(new RegExp(`susan|anna|${at('')}`, 'i'));
  const { annotation } = readAnnotation(Buffer.from(text), 'talk.eaf');
  expect(labelsOf(annotation)).toMatchObject({ 'name-2': 'my sister [name 1] found a shell' });

  const [old, copy] = [await samplesOf(at('corpus/talk.wav')), await samplesOf(at('out/talk.wav'))];
  const sampleAt = (time: number) => Math.round(16000 * time);
  const [start, end] = talk.wordStarts(0).slice(2, 4).map(sampleAt);
  for (const [channel, samples] of copy.entries()) {
    expect(samples.subarray(start, end).every((sample) => sample === 0)).toBe(true);
    expect(samples.subarray(0, sampleAt(talk.wordStarts(0)[1]))).toEqual(
      old[channel].subarray(0, sampleAt(talk.wordStarts(0)[1])),
    );
  }
  expect([copy.length, await grid(), readFileSync(at('corpus/talk.wav')).equals(original)]).toEqual([2, before, true]);
  expect((await project.job('exportMasked', { folder: at('out') })).summary).toContain('is not empty');

  await project.job('align');
  writeFileSync(at('more.txt'), 'shell\r\n');
  const { status } = runCli(
    'mask',
    at('corpus'),
    '-o',
    at('cli'),
    '--words',
    at('more.txt'),
    '--word',
    'sister = [kin]',
  );
  expect([status, existsSync(at('cli/name-1 alone.wav'))]).toEqual([0, true]);
  expect(readFileSync(at('cli/name-1 alone.TextGrid'), 'utf8')).not.toMatch(/susan|shell|sister/i);
});

it.each([2, 3])('writes samples of %i bytes that are read back as they were', async (bytes) => {
  const path = scratch()('a.wav');
  const channels = [
    [0, 0.5, -1],
    [2 ** -15, -0.25, 0.75],
  ].map((samples) => Float32Array.from(samples));
  writeFileSync(
    path,
    Buffer.concat([wavHeader({ sampleRate: 8000, channels: 2, frames: 3 }, bytes), wavSamples(channels, bytes)]),
  );
  expect(await samplesOf(path)).toEqual(channels);
  const long = Buffer.from(wavHeader({ sampleRate: 48000, channels: 8, frames: 2 ** 29 }, bytes));
  expect([long.toString('ascii', 0, 4), long.readBigUInt64LE(28)]).toEqual(['RF64', BigInt(2 ** 32 * bytes)]);
});

it.skipIf(!hasShared)('covers nearly every word of real speech whole, wherever people put its edges', async () => {
  const scene = await openScene('en-one-microphone');
  await scene.align();
  const grid = await scene.grid();
  const path = sharedPath('speech', 'scenes', 'reference', 'en-one-microphone.TextGrid');
  const tiers = readAnnotation(readFileSync(path), path).annotation.tiers.filter(({ name }) => name.endsWith('words'));
  const words = tiers.flatMap(({ name, items }) =>
    items.filter(({ text }) => wordsIn(grid, name).some((word) => word.text.toLowerCase() === text.toLowerCase())),
  );
  const heard = words.map(({ start, end, text }) => {
    const places = placesIn(grid, secretsOf(text), NAMES);
    return Math.min(...places.map((place) => Math.max(0, place.start - start) + Math.max(0, end - place.end)));
  });
  expect(heard.filter((seconds) => seconds === 0).length / heard.length).toBeGreaterThan(0.95);
  expect(Math.max(...heard)).toBeLessThan(0.1);
});
