import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DEFAULT_UTTERANCE_LIMITS, hasText } from '../../core/annotation/utterances.ts';
import { storedModel } from '../../main/models/store.ts';
import { transcribeFile } from '../../main/operations/transcribe/transcribe-file.ts';

/** Runs tasks on this thread. */
export const here = {
  threads: 1,
  run: async ({ url, name }, input) => (await import(url))[name](input, () => undefined),
  close: async () => undefined,
};

/** With JUNCTURE_KEPT_DRAFTS set to a folder, the recogniser hears each window only once, however often a benchmark runs. */
async function runOnce(task, input) {
  const folder = process.env.JUNCTURE_KEPT_DRAFTS;
  if (!folder || !input.window) return here.run(task, input);
  const key = JSON.stringify([
    task.name,
    { ...input, audio: { ...input.audio, audioPath: basename(input.audio.audioPath) } },
  ]);
  const path = join(folder, createHash('sha256').update(key).digest('hex'));
  mkdirSync(folder, { recursive: true });
  if (!existsSync(path)) writeFileSync(path, JSON.stringify(await here.run(task, input)));
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** Transcribes a file as the command does. */
export async function transcribed(model: string, audioPath: string, language?: string, prompt?: string) {
  const recognising = { large: { ...here, run: runOnce }, model: await storedModel(model), prompt };
  const settings = { ...DEFAULT_UTTERANCE_LIMITS, audioPath, language: language ?? 'en-us', findsLanguage: !language };
  return transcribeFile(recognising, here, settings);
}

export const textOf = (drafts: { text: string }[]): string =>
  drafts
    .map(({ text }) => text)
    .filter(hasText)
    .join(' ');
