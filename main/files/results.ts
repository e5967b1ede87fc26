// No result may be written over a recording, an annotation or a project, whatever leave the user has given to replace a file.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import { detectAudio } from '../../core/audio/detect.ts';
import { AUDIO_EXTENSIONS, OTHER_MEDIA_EXTENSIONS } from '../../core/audio/extensions.ts';
import { InputError } from '../../core/errors.ts';
import { sniffFormat } from '../../core/formats/sniff.ts';
import { foldName, isAnnotationOrTranscript } from './corpus.ts';
import { openFile, PROJECT_EXTENSION } from './file-source.ts';
import { type Content, writeAtomic } from './write.ts';

const HEAD_BYTES = 65_536;
/** How Juncture's own tables of measurements, doubts and hits begin. */
const OWN_TABLE = /^file,(tier,label,start,end,duration|speaker,start,end,reason|tier,speaker,label),/;
/** Any file with columns of numbers may pass for one of the other formats. */
const UNMISTAKABLE = /^(textgrid|eaf|transcriber|chat|partitur|mlf|srt|vtt|json|whisper)/;

const isMedia = (name: string): boolean =>
  [...AUDIO_EXTENSIONS, ...OTHER_MEDIA_EXTENSIONS].includes(parse(name).ext.slice(1).toLowerCase());

function liesBesideRecording(path: string): boolean {
  const stem = foldName(parse(path).name);
  return readdirSync(dirname(path)).some((name) => isMedia(name) && foldName(parse(name).name) === stem);
}

function textOf(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xfe ? 'utf-16be' : bytes[0] === 0xff ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

function kindOf(given: string): 'a recording' | 'an annotation' | 'a project' | undefined {
  const stats = statSync(given, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return undefined;
  const path = realpathSync(given);
  // By its name, since closing a project's file would drop its locks.
  if (parse(path).ext.toLowerCase().startsWith(PROJECT_EXTENSION)) return 'a project';
  if (isMedia(path)) return 'a recording';
  const file = openFile(path);
  try {
    const text = textOf(file.read(0, Math.min(HEAD_BYTES, file.size)));
    if (text.startsWith('SQLite format 3')) return 'a project';
    const isText = isAnnotationOrTranscript(path) && !OWN_TABLE.test(text) && liesBesideRecording(path);
    if (isText || /\.(textgrid|eaf)$/i.test(path) || UNMISTAKABLE.test(sniffFormat(text, path) ?? ''))
      return 'an annotation';
    detectAudio(file, path);
    return 'a recording';
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  } finally {
    file.close();
  }
}

/** An annotation may replace another, which export has its own care for. */
export function checkResultPath(path: string, { isAnnotation = false } = {}): void {
  const kind = kindOf(path);
  if (kind && !(isAnnotation && kind === 'an annotation'))
    throw new InputError(`${path} is ${kind}, and Juncture never writes over one. Choose another name.`);
}

/** Writes a table, a figure, a model or the like. */
export function writeResult(path: string, data: Content): void {
  checkResultPath(path);
  writeAtomic(path, data);
}
