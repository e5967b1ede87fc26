// What the tests of the manual's examples share.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/electron.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { speak } from '../support/synthetic-speech.ts';

export const TEXT = 'the north wind and the sun';

/** The blocks of code in a language on the page about scripting. */
export const examplesIn = (language: string): string[] =>
  Array.from(readFileSync(join(ROOT, 'docs/library.md'), 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms))
    .filter(([, own]) => own === language)
    .map(([, , code]) => code);

/** The synthesiser never says a text quite alike twice, and runs are compared with each other. */
let spoken: ReturnType<typeof speak>;

/** Writes the files that the examples name. */
export async function writeExampleFiles(folder: string): Promise<void> {
  spoken ??= speak(TEXT);
  const { signal, phones } = await spoken;
  mkdirSync(folder, { recursive: true });
  writeRecording(folder, 'anna', { signal });
  writeRecording(folder, 'by-hand', { signal, tiers: { phones } });
  writeRecording(join(folder, 'corpus'), 'anna', { signal, text: TEXT });
}
