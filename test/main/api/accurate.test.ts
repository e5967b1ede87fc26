import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { convolve } from '../../../build/training/signals.ts';
import { phrasesOf } from '../../../core/aligners/phrases.ts';
import { type Grid, tierNamed } from '../../../core/annotation/tier.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { strictScores } from '../../../core/scoring/matching.ts';
import { loadAccuratePart, readModelFile } from '../../../main/files/model.ts';
import { forgetOldest } from '../../../main/operations/accurate/kept-blocks.ts';
import { matchTiers, tierOf } from '../../support/alignment.ts';
import { inProcess } from '../../support/corpus.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { imageSourceRoom } from '../../support/image-source.ts';
import { openTalk } from '../../support/interview.ts';
import { hasSmall, ownUserFolder, shareModels } from '../../support/models.ts';
import { oneSentence } from '../../support/one-sentence.ts';
import { scratch } from '../../support/scratch.ts';
import { BIN } from '../../support/server.ts';
import { hasShared, readSignal, speechSet } from '../../support/shared.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { SENTENCES, speakAll } from '../../support/synthetic-speech.ts';

shareModels();
const home = ownUserFolder(afterAll);

const keptIn = (folder: string) =>
  existsSync(join(folder, 'guides'))
    ? readdirSync(join(folder, 'guides')).map((name) => join(folder, 'guides', name))
    : [];
const timesOf = ({ tiers }: Grid) => tiers.map(({ marks }) => marks.map(({ time }) => time));

function juncture(at: ReturnType<typeof scratch>, line: string, env = {}) {
  const options = { cwd: at(''), env: { ...process.env, JUNCTURE_HOME: at('home'), ...env } };
  return spawnSync(process.execPath, [BIN, ...line.split(' ')], { ...options, encoding: 'utf8' });
}

it('refuses --accurate once, with the way to get the model, and with a method that has no network', async () => {
  const at = await oneSentence();
  for (const line of ['segment corpus -o out', 'align corpus -o out --language en', 'train corpus -o own.model']) {
    const { status, stderr } = juncture(at, `${line} --accurate`, { JUNCTURE_MODELS: at('none') });
    expect([status, stderr.match(/juncture models get openai\/whisper-small/g)?.length]).toEqual([1, 1]);
  }
  expect(juncture(at, 'segment corpus -o out --accurate --method spectral').stderr).toMatch(
    /goes with --method neural/,
  );
  expect(existsSync(at('out/said.TextGrid'))).toBe(false);
});

describe.skipIf(!hasSmall)('with whisper-small', () => {
  it.skipIf(!hasShared)('finds more boundaries in a room, with and without the text', async () => {
    const at = scratch();
    const utterances = speechSet('english', 'dev').filter((_, i) => i % 3 === 0);
    for (const [i, one] of utterances.entries()) {
      const signal = await readSignal(one.audioPath);
      convolve(signal.samples, imageSourceRoom(0.6, 1, i + 1));
      writeRecording(at('in'), one.name, { signal, text: one.transcript });
    }
    const f1 = (line: string) => {
      expect(juncture(at, `${line} -o out --force`).status).toBe(0);
      const read = (name: string) => tierOf(readAnnotation(readFileSync(at(`out/${name}.TextGrid`)), name));
      return strictScores(utterances.map((one) => matchTiers(tierOf(one), read(one.name)))).f1;
    };
    for (const line of ['segment in', 'align in --language en'])
      expect(f1(`${line} --accurate`), line).toBeGreaterThan(f1(line) + 0.01);
  });

  it('hears a sound once, and again only if what it kept is damaged', async () => {
    const at = await oneSentence();
    const segmented = (more = '') => {
      expect(juncture(at, `segment corpus -o out --force --confidence --narrow${more}`).status).toBe(0);
      return readFileSync(at('out/said.TextGrid'), 'utf8');
    };
    const [usual, accurate] = [segmented(), segmented(' --accurate')];
    expect(accurate).not.toBe(usual);
    const [block, ...others] = keptIn(at('home'));
    const { ino } = statSync(block);
    expect(juncture(at, 'align corpus -o aligned --language en --narrow --accurate').status).toBe(0);
    expect([others, keptIn(at('home')), statSync(block).ino]).toEqual([[], [block], ino]);
    writeFileSync(block, readFileSync(block).fill(7, 100, 4000));
    expect(segmented(' --accurate')).toBe(accurate);
  });

  it('drafts and aligns from one pass of the encoder, which changes no other result', async () => {
    const at = await oneSentence();
    const written = (line: string, user: string) => {
      expect(juncture(at, `${line} corpus -o out --force --language en`, { JUNCTURE_HOME: at(user) }).status).toBe(0);
      return readFileSync(at('out/said.TextGrid'), 'utf8');
    };
    const drafted = written('transcribe --accurate', 'anna');
    expect(drafted).not.toBe(written('transcribe', 'anna'));
    const [fromDraft, ...others] = keptIn(at('anna')).map((path) => basename(path));
    const aligned = written('align --accurate', 'ben');
    // The block that aligning needs is another, so the draft has made no pass for it.
    expect([others, keptIn(at('ben')).map((path) => basename(path) === fromDraft)]).toEqual([[], [false]]);
    expect(written('align --accurate', 'anna')).toBe(aligned);
    expect(written('transcribe --accurate', 'ben')).toBe(drafted);
  });

  it('realigns a draft with both networks, although the encoder has only drafted it', async () => {
    const at = await oneSentence();
    rmSync(at('corpus/said.txt'));
    const project = await inProcess(at('home')).open(at('corpus'));
    await project.call('/settings', { accurate: true, language: 'en' });
    expect(await project.job('transcribe')).toMatchObject({ state: 'done', failures: [] });
    const { grid, recording } = await project.read('said');
    const names = { wordTier: 'words', phoneTier: 'phones' };
    const stretches = phrasesOf(grid, tierNamed(grid, 'phones'), names, 0, 20).map(({ stretch }) => stretch);
    const realigned = () => project.call('/speech/realign', { recording: recording.id, stretches });
    const withBoth = await realigned();
    await project.call('/settings', { accurate: false });
    expect(await realigned()).not.toEqual(withBoth);
    forgetOldest(0);
  });

  it('names a user folder that cannot keep what it hears', async () => {
    const at = await oneSentence();
    const { status, stderr } = juncture(at, 'segment corpus -o out --accurate', {
      JUNCTURE_HOME: at('corpus/said.txt'),
    });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/cannot be kept.*guides: a part of this path is a file/),
    ]);
  });

  it('adapts both networks, into a model that also works with no large model', async () => {
    const at = scratch();
    for (const [i, { signal, phones }] of (await speakAll(SENTENCES.slice(0, 2))).entries())
      writeRecording(at('in'), `s${i}`, { signal, tiers: { phones } });
    expect(juncture(at, 'train in -o own.model --accurate --always').status).toBe(0);
    const { guided } = neuralModelOf(readModelFile(at('own.model')).model);
    expect(guided.guideId).toBe(loadAccuratePart().guided.guideId);
    const score = (more: string, env = {}) => {
      expect(juncture(at, `segment in -o out --force ${more}`, env).status).toBe(0);
      const read = (path: string) => tierOf(readAnnotation(readFileSync(at(path)), path));
      return strictScores([0, 1].map((i) => matchTiers(read(`in/s${i}.TextGrid`), read(`out/s${i}.TextGrid`)))).f1;
    };
    expect(score('--accurate --model own.model')).toBeGreaterThan(score('--accurate') + 0.03);
    expect(score('--model own.model', { JUNCTURE_MODELS: at('none') })).toBeGreaterThan(0.8);
  });

  it('aligns two microphones in a project, and realigns without waiting for the large model', async () => {
    const talk = await dialogue(SENTENCES.slice(0, 4), 0.4);
    const { project, id, align, grid, undo } = await openTalk((folder) => {
      const text = talk.turns.map((turn) => `${'AB'[turn.speaker]}: ${turn.text}`).join('\n');
      writeChannels(
        writeRecording(folder, 'talk', { signal: talk.signal, text }),
        talk.channels,
        talk.signal.sampleRate,
      );
    });
    await align();
    const usual = await grid();
    const stretches = phrasesOf(
      usual,
      tierNamed(usual, 'A - phones'),
      { wordTier: 'words', phoneTier: 'phones' },
      0,
      20,
    );
    const realigned = () =>
      project.call('/speech/realign', {
        recording: id,
        speaker: 'A',
        stretches: stretches.map(({ stretch }) => stretch),
      });
    const before = await realigned();
    await project.call('/settings', { accurate: true });
    expect([await realigned(), keptIn(home)]).toEqual([before, []]);

    expect(await align()).toMatchObject({ state: 'done', failures: [], warnings: [] });
    const accurate = await grid();
    const wordsOf = ({ tiers }: Grid) =>
      tiers
        .filter(({ name }) => name.endsWith('words'))
        .map(({ marks }) => marks.map(({ text }) => text).filter(Boolean));
    expect(wordsOf(accurate)).toEqual(wordsOf(usual));
    expect(timesOf(accurate)).not.toEqual(timesOf(usual));
    expect(await realigned()).not.toEqual(before);
    await undo();
    expect(timesOf(await grid())).toEqual(timesOf(usual));
    for (const job of ['refresh', 'splitStops'])
      expect(await project.job(job)).toMatchObject({ state: 'done', failures: [] });

    const [newest, ...older] = keptIn(home);
    for (const path of older) utimesSync(path, 1, 1);
    forgetOldest(statSync(newest).size);
    expect([older.length > 0, keptIn(home)]).toEqual([true, [newest]]);
  });
});

it('a project that asks for accurate boundaries aligns without the model, and says so', async () => {
  const at = await oneSentence();
  const stored = process.env.JUNCTURE_MODELS;
  process.env.JUNCTURE_MODELS = at('none');
  onTestFinished(() => void Object.assign(process.env, { JUNCTURE_MODELS: stored }));
  const project = await inProcess(at('home')).open(at('corpus'));
  await project.call('/settings', { accurate: true });
  expect(await project.job('align')).toMatchObject({
    summary: 'Aligned 1 recording.',
    failures: [],
    warnings: [expect.stringMatching(/need openai\/whisper-small, which is missing/)],
  });
});
