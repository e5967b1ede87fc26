import { dirname, isAbsolute, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../core/errors.ts';
import { chatAsTranscript, isChat } from '../../core/formats/chat.ts';
import type { EncodingHint } from '../../core/formats/code-pages.ts';
import type { ReadHints } from '../../core/formats/draft.ts';
import type { ReadAnnotation } from '../../core/formats/index.ts';
import type { WriteHints } from '../../core/formats/losses.ts';
import { checkSize, type DecodedText, decodeText } from '../../core/formats/text.ts';
import { probeAudio } from './audio.ts';
import { filesOfAudio } from './audio-path.ts';
import { recordingBeside } from './corpus.ts';
import { openFile } from './file-source.ts';

/** A text file's bytes, if it is within the limit of size. `name` is what a refusal calls it. */
export function readWhole(path: string, name: string = path): Uint8Array {
  const file = openFile(path);
  try {
    checkSize(file.size, name);
    return file.read(0, file.size);
  } finally {
    file.close();
  }
}

export async function readAnnotationFile(path: string, hints?: ReadHints): Promise<ReadAnnotation> {
  // A command that reads only transcripts does not wait for every format to load.
  const { readAnnotation } = await import('../../core/formats/index.ts');
  // An ELAN file links a take by its tracks.
  const recording = hints?.recording && filesOfAudio(hints.recording)[0];
  return readAnnotation(readWhole(path), path, { ...hints, recording });
}

/** The words of a transcript, without the two sample numbers that open one in TIMIT. */
export async function readTranscriptFile(path: string, encoding?: EncodingHint): Promise<DecodedText> {
  const { text, warnings } = decodeText(readWhole(path), path, encoding);
  if (text.includes('\0'))
    throw new InputError(`${path}: this is not plain text. Save the transcript as text, in UTF-8.`);
  if (isChat(text)) return { text: chatAsTranscript(text), warnings };
  return { text: text.trim().replace(/^0 \d{4,} (?=.*$)/, ''), warnings };
}

/** The sample rate of the recording that has an annotation's name, if there is one and it can be read. */
export async function sampleRateBeside(annotationPath: string): Promise<number | undefined> {
  const audioPath = await recordingBeside(annotationPath);
  return audioPath === undefined ? undefined : (await probeAudio(audioPath).catch(() => undefined))?.info.sampleRate;
}

/** An annotation whose times, if they count samples as TIMIT's do, are read at the rate of the recording beside it. */
export async function readTimedAnnotation(path: string): Promise<ReadAnnotation> {
  const sampleRate = /\.(phn|wrd)$/i.test(path) ? await sampleRateBeside(path) : undefined;
  return readAnnotationFile(path, { sampleRate });
}

/** How an annotation at `path` links a recording. */
export function mediaLink(audioPath: string, path: string): NonNullable<WriteHints['media']> {
  const [file] = filesOfAudio(audioPath);
  const url = pathToFileURL(file).href;
  const way = relative(dirname(path), file).split(sep).join('/');
  // There is no way from one Windows drive to another.
  return { url, relativeUrl: isAbsolute(way) ? url : way.startsWith('../') ? way : `./${way}` };
}
