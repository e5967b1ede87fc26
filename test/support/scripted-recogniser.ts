import { mkdirSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { bytesOfBlock } from '../../core/whisper/guide-blocks.ts';
import { loadAccuratePart } from '../../main/files/model.ts';
import { ModelProcess } from '../../main/models/process.ts';
import { folderOf, writeRecord } from '../../main/models/records.ts';
import { keepBlock } from '../../main/operations/accurate/kept-blocks.ts';
import type { GuideRequest } from '../../main/operations/accurate/tasks.ts';
import { withOwnSpeech } from '../../main/operations/align/own-speech.ts';
import { scratch } from './scratch.ts';

interface Turn {
  speaker: number;
  start: number;
  text: string;
  wordStarts: number[];
}

async function keepBlankGuides(requests: GuideRequest[]): Promise<void> {
  for (const { audio, blocks } of requests)
    await withOwnSpeech(audio, async ({ source }) => {
      for (const block of blocks) keepBlock(source, block, new Uint8Array(bytesOfBlock(source, block)));
    });
}

/**
 * Takes the large model's place for one test, so that all around it is tested with no download. It hears the words of the
 * turns that `turnsOf` gives for a recording. It is unsure of the word "small", and a test may change what it hears.
 * With `guides` it also passes for the encoder of accurate boundaries, and gives a guide that says nothing.
 */
export function scriptRecogniser(turnsOf: (audioPath: string) => Turn[], { guides = false } = {}) {
  const name = 'openai/whisper-small';
  vi.stubEnv('JUNCTURE_MODELS', scratch()());
  const sha256 = guides ? loadAccuratePart().encoder.sha256 : '';
  mkdirSync(folderOf(name));
  writeRecord(folderOf(name), { name, sha256, files: {}, sources: {} });
  const script = {
    language: { code: 'en', chance: 0.99 },
    hear: (word: string) => word,
    beforeWindow: async (_input): Promise<unknown> => undefined,
  };
  const spy = vi.spyOn(ModelProcess.prototype, 'run').mockImplementation(async (task, input) => {
    if (task.name === 'makeGuides') return keepBlankGuides(input.requests);
    if (task.name === 'languagesOf') return ['en', 'de', 'fr'];
    if (task.name === 'languageIn') return script.language;
    await script.beforeWindow(input);
    const { audio, window, language } = input;
    const said = turnsOf(audio.audioPath)
      .filter(({ speaker }) => (audio.channel ?? speaker) === speaker)
      .flatMap(({ start, text, wordStarts }) =>
        text.split(' ').map((word, i) => ({ word, time: start + wordStarts[i] })),
      );
    const words = window.map(({ stretch }) =>
      said
        .filter(({ time }) => time >= stretch.start - 0.1 && time < stretch.end)
        .map(({ word }) => ({ text: ` ${script.hear(word)}`, logChance: word === 'small' ? -3 : -0.001 })),
    );
    return { words, ranOn: false, noSpeech: 0, language: language ? { code: language, chance: 1 } : script.language };
  });
  onTestFinished(() => {
    spy.mockRestore();
    vi.unstubAllEnvs();
  });
  return script;
}
