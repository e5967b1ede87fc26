import { scratch } from './scratch.ts';
import { writeRecording } from './spoken-corpus.ts';
import { SENTENCES, speakAll } from './synthetic-speech.ts';

/** What even whisper-tiny hears in it. */
export const HEARD = /sister found a small/;

/** A scratch folder with corpus/said.wav, and its transcript. */
export async function oneSentence() {
  const at = scratch();
  const [{ signal }] = await speakAll(SENTENCES.slice(0, 1));
  writeRecording(at('corpus'), 'said', { signal, text: SENTENCES[0] });
  return at;
}
