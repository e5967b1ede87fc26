import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it, vi } from 'vitest';
import { music } from '../../../build/training/music.ts';
import { encodeWav } from '../../../core/audio/wav-writer.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { strictScores } from '../../../core/scoring/matching.ts';
import { labelsOf, matchTiers, spoken, tierOf } from '../../support/alignment.ts';
import { hasSmall, hasTiny, shareModels, TINY } from '../../support/models.ts';
import { sceneOf, untranscribed } from '../../support/scenes.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { hasShared, readSignal, speechSet } from '../../support/shared.ts';
import { speak } from '../../support/synthetic-speech.ts';
import { wordErrorRate } from '../../support/word-errors.ts';

shareModels();

const silence = (seconds: number) => untranscribed(new Float32Array(16000 * seconds));
const read = (path: string) => readAnnotation(readFileSync(path), path);

async function sentences(set, count: number, filler = () => silence(1)) {
  const parts = [];
  for (const one of speechSet(set, 'dev').slice(0, count))
    parts.push(
      { ...untranscribed((await readSignal(one.audioPath)).samples), text: one.transcript, phones: tierOf(one) },
      filler(),
    );
  return sceneOf(parts);
}

it('prints the line that would bring a model that it lacks', () => {
  const at = scratch({ 'a.wav': encodeWav(silence(1).signal) });
  vi.stubEnv('JUNCTURE_MODELS', at('none'));
  const { status, stderr } = runCli('transcribe', at('a.wav'), '-o', at('out'), '--recogniser', 'openai/whisper-base');
  vi.unstubAllEnvs();
  expect([status, existsSync(at('out'))]).toEqual([1, false]);
  expect(stderr).toContain('juncture models get openai/whisper-base');
});

describe.skipIf(!hasTiny || !hasShared)('with whisper-tiny', () => {
  const transcribe = (at, ...more) => runCli('transcribe', at('in'), '-o', at('out'), '--recogniser', TINY, ...more);

  it('finds each recording’s language, and writes no word for silence', async () => {
    const at = scratch({
      'in/de.wav': encodeWav((await sentences('german', 4)).signal),
      'in/en.wav': encodeWav((await sentences('english', 4)).signal),
      'in/silent.wav': encodeWav(silence(5).signal),
    });
    const { status, stderr } = transcribe(at);
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(
      /silent.wav: no speech was found.*Found German \(de\) in 1 recording.*Found American English/s,
    );
    expect(labelsOf(tierOf(read(at('out/de.TextGrid'))))).toContain('ʁ');
    expect(read(at('out/silent.TextGrid')).annotation.tiers.map(({ name, items }) => [name, labelsOf(items)])).toEqual([
      ['words', []],
      ['phones', []],
      ['utterances', []],
    ]);
  });

  it('does not draft a language that Whisper lacks', async () => {
    const at = scratch({ 'in/a.wav': encodeWav((await sentences('english', 1)).signal) });
    const { status, stderr } = transcribe(at, '--language', 'qu');
    expect([status, existsSync(at('out'))]).toEqual([1, false]);
    expect(stderr).toContain('does not know the language Quechua (qu), so nothing is drafted');
  });

  it('spells a name as the prompt does', async () => {
    const at = scratch({ 'in/a.wav': encodeWav((await speak('my name is Katherine and I live in London')).signal) });
    const spellings = ['Kathryn', 'Catherine'].map((name) => {
      transcribe(at, '--language', 'en', '--force', '--prompt', name);
      return labelsOf(tierOf(read(at('out/a.TextGrid')), 'words'))[3];
    });
    expect(spellings).toEqual(['Kathryn', 'Catherine']);
  });
});

it.skipIf(!hasSmall || !hasShared)('goes from speech between music to phones, with whisper-small', async () => {
  const random = seededRandom(1);
  const scene = await sentences('english', 14, () => untranscribed(music(random, 4)));
  const at = scratch({ 'talk.wav': encodeWav(scene.signal) });
  const { status, stderr } = runCli('transcribe', at('talk.wav'), '-o', at('out'), '--report', at('doubts.csv'));
  expect(status, stderr).toBe(0);
  const result = read(at('out/talk.TextGrid'));
  expect(result.annotation.tiers.map(({ name }) => name)).toEqual(['words', 'phones', 'utterances', 'draft']);
  expect(wordErrorRate([[scene.text, labelsOf(tierOf(result, 'words')).join(' ')]])).toBeLessThan(0.1);
  expect(strictScores([matchTiers(scene.phones, tierOf(result))]).f1).toBeGreaterThan(0.85);
  const isSpoken = ({ start, end }) => spoken(scene.phones).some((phone) => phone.start < end && phone.end > start);
  expect(spoken(tierOf(result, 'words')).filter((word) => !isSpoken(word))).toEqual([]);
  expect(readFileSync(at('doubts.csv'), 'utf8')).toMatch(
    /^talk,,[\d.]+,[\d.]+,misheard,\w+,about \d0% likely to be wrong,$/m,
  );

  runCli('measure', at('talk.wav'), '--annotations', at('out'), '--tier', 'phones', '-o', at('table.csv'));
  const rows = parse(readFileSync(at('table.csv')), { columns: true });
  expect(new Set(rows.map(({ draft }) => draft))).toEqual(new Set(['yes']));
});
