import { InputError } from '../errors.ts';
import { aiffLayout } from './aiff.ts';
import { auLayout } from './au.ts';
import { asciiAt } from './bytes.ts';
import type { CompressedAudio } from './compressed.ts';
import { openFlac } from './flac.ts';
import { openMp3 } from './mp3.ts';
import { openOgg } from './ogg.ts';
import { checkStream, type PcmLayout } from './pcm.ts';
import type { ByteSource } from './reader.ts';
import { sphereLayout } from './sphere.ts';
import { wavLayout } from './wav.ts';

const CONVERT = 'Convert it to WAV or FLAC, for instance with Audacity or with: ffmpeg -i FILE FILE.wav';
const MAX_TAGS = 16;

/** Containers that are known but not read, by how they begin. */
const UNREAD: [RegExp, string][] = [
  [/^.{4}ftyp/s, 'M4A (AAC in MP4)'],
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'AAC'],
  [/^.E\xdf\xa3/s, 'WebM or Matroska'],
  [/^0&\xb2u/, 'Windows Media'],
  [/^caff/, 'Core Audio'],
  [/^#!AMR/, 'AMR'],
  [/^riff/, 'Wave64'],
  [/^wvpk/, 'WavPack'],
];

/** Where the sound starts, after any ID3v2 tags. */
function afterTags(source: ByteSource): number {
  let offset = 0;
  for (let tags = 0; tags < MAX_TAGS && asciiAt(source, offset, 3) === 'ID3'; tags++) {
    const header = source.read(offset, 10);
    offset += (header[5] & 16 ? 20 : 10) + header.subarray(6).reduce((size, byte) => size * 128 + (byte & 127), 0);
  }
  return offset;
}

function notAudio(source: ByteSource, name: string): InputError {
  const isText = source.read(0, 512).every((byte) => byte >= 32 || (byte >= 9 && byte <= 13));
  if (isText) return new InputError(`${name}: this is text, not audio. Check that it is the right file.`);
  return new InputError(
    `${name}: its first bytes are not those of WAV, AIFF, AU, SPHERE, FLAC, MP3 or Ogg. If it is a recording: ${CONVERT}`,
  );
}

function compressedAudio(source: ByteSource, name: string): CompressedAudio {
  const offset = afterTags(source);
  const start = asciiAt(source, offset, 12);
  if (start.startsWith('fLaC')) return openFlac(source, offset, offset, name);
  if (start.startsWith('OggS')) return openOgg(source, offset, name);
  const unread = UNREAD.find(([pattern]) => pattern.test(start));
  if (unread) throw new InputError(`${name}: this is ${unread[1]}, which Juncture does not read. ${CONVERT}`);
  const mp3 = openMp3(source, offset, name);
  if (!mp3) throw notAudio(source, name);
  return mp3;
}

/** Knows a recording by its content, whatever its name. */
export function detectAudio(source: ByteSource, name: string): PcmLayout | CompressedAudio {
  if (source.size === 0) throw new InputError(`${name}: the file is empty. Record or copy it again.`);
  const start = asciiAt(source, 0, 12);
  if (/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(start)) return wavLayout(source, name);
  if (/^FORM.{4}AIF[FC]/s.test(start)) return aiffLayout(source, name);
  if (/^(\.snd|dns\.)/.test(start)) return auLayout(source, name);
  if (start.startsWith('NIST_1A')) return sphereLayout(source, name);
  const audio = compressedAudio(source, name);
  checkStream(name, audio.sampleRate, audio.channels);
  return audio;
}
