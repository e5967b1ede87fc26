import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readAnnotation } from '../../../core/formats/index.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { hasSmall, MODELS_ENV } from '../../support/models.ts';
import { scratch } from '../../support/scratch.ts';
import { BIN } from '../../support/server.ts';
import { hasShared } from '../../support/shared.ts';
import { SENTENCES } from '../../support/synthetic-speech.ts';
import { bySpeaker, draftedWordsRight, takingTurns, trueWordsRight } from '../../support/voices.ts';

function commandLine(models = MODELS_ENV) {
  const at = scratch();
  const juncture = (line: string, more = {}) => {
    const env = { ...process.env, ...models, JUNCTURE_CACHE: at(''), ...more };
    return spawnSync(process.execPath, [BIN, ...line.split(' '), '-o', 'out', '--force'], {
      cwd: at(''),
      encoding: 'utf8',
      env,
    });
  };
  const read = (name = 'talk') => readAnnotation(readFileSync(at(`out/${name}.TextGrid`)), name).annotation;
  return { at, juncture, read, names: (name?: string) => read(name).tiers.map((tier) => tier.name) };
}

test('a count is checked, and one that needs the model names it before any work is done', async () => {
  const { at, juncture, names } = commandLine({ JUNCTURE_MODELS: scratch()('none') });
  const { signal } = await dialogue(SENTENCES.slice(0, 2), 1);
  writeChannels(at('talk.wav'), [signal.samples], signal.sampleRate);
  for (const count of ['0', '2.5', 'two', '13'])
    expect(juncture(`utterances talk.wav --speaker-count ${count}`).stderr).toContain(
      'whole number from 1 to 12, or auto',
    );
  expect(juncture('utterances talk.wav --speaker-count auto')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('juncture models get openai/whisper-small'),
  });
  expect([juncture('utterances talk.wav --speaker-count 1').status, names()]).toEqual([0, ['speaker 1']]);
});

test.skipIf(!hasSmall)('speakers who have a channel each are told by it, and silence has one empty tier', async () => {
  const { at, juncture, read, names } = commandLine();
  const { channels, signal } = await dialogue(SENTENCES.slice(0, 4), 0.5);
  writeChannels(at('talk.wav'), channels.toReversed(), signal.sampleRate);
  writeChannels(at('quiet.wav'), [new Float32Array(16000)]);
  expect(juncture('utterances . --speaker-count 2')).toMatchObject({
    status: 0,
    stderr: 'quiet.wav: no speech was found in it.\n',
  });
  const inOrder = bySpeaker(read()).sort((a, b) => a.start - b.start);
  expect([inOrder.map(({ speaker }) => speaker), names('quiet')]).toEqual([[0, 1, 0, 1], ['speaker 1']]);
});

test.skipIf(!hasSmall || !hasShared)(
  'two men who leave no pause are told apart at the word',
  { timeout: 240_000 },
  async () => {
    const { at, juncture, read, names } = commandLine();
    const { samples, words } = await takingTurns('dev', ['marc0', 'mbma1'], 4, 0);
    writeChannels(at('talk.wav'), [samples]);
    expect(juncture('utterances talk.wav --speaker-count 2').status).toBe(0);
    const utterances = bySpeaker(read());
    expect([names(), utterances[0].start < 1]).toEqual([['speaker 1', 'speaker 2'], true]);
    expect(trueWordsRight(words, utterances)).toBeGreaterThan(0.95);

    expect(juncture('transcribe talk.wav --speaker-count 2 --language en').status).toBe(0);
    const drafted = bySpeaker(read(), ' - words');
    expect(drafted.length).toBeGreaterThan(0.9 * words.length);
    expect(draftedWordsRight(words, drafted)).toBeGreaterThan(0.95);
    const turns = bySpeaker(read());
    const isInTurn = (word) =>
      turns.some(({ speaker, start, end }) => speaker === word.speaker && start <= word.start && word.end <= end);
    expect(drafted.filter((word) => !isInTurn(word))).toEqual([]);
  },
);
