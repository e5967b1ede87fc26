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
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'AAC'],
  [/^RIFF.{4}AVI /s, 'AVI video'],
  [/^FLV/, 'Flash video'],
  [/^0&\xb2u/, 'Windows Media'],
  [/^caff/, 'Core Audio'],
  [/^#!AMR/, 'AMR'],
  [/^riff/, 'Wave64'],
  [/^wvpk/, 'WavPack'],
];

/** A container that may hold video too, and any of many codings. FFmpeg reads these. */
export interface MediaContainer {
  name: string;
  demuxer: 'mov' | 'matroska';
}

export function mediaContainerOf(source: ByteSource): MediaContainer | undefined {
  const start = asciiAt(source, 0, 12);
  if (/^.E\xdf\xa3/s.test(start)) return { name: 'WebM or Matroska', demuxer: 'matroska' };
  if (/^.{4}(ftypqt|moov|mdat|wide)/s.test(start)) return { name: 'MOV', demuxer: 'mov' };
  return /^.{4}ftyp/s.test(start) ? { name: 'MP4', demuxer: 'mov' } : undefined;
}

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
    `${name}: its first bytes are not those of WAV, AIFF, AU, SPHERE, FLAC, MP3, Ogg, MP4, MOV or WebM. If it is a recording: ${CONVERT}`,
  );
}

/** A program stream, or a transport stream with packets of 188 bytes, or of 192 as camcorders write them. */
function isMpegVideo(source: ByteSource): boolean {
  const hasPackets = (first: number, size: number): boolean =>
    [0, 1, 2, 3].every((packet) => asciiAt(source, first + packet * size, 1) === 'G');
  return asciiAt(source, 0, 4) === '\0\0\x01\xba' || hasPackets(0, 188) || hasPackets(4, 192);
}

function compressedAudio(source: ByteSource, name: string): CompressedAudio {
  const offset = afterTags(source);
  const start = asciiAt(source, offset, 12);
  if (start.startsWith('fLaC')) return openFlac(source, offset, offset, name);
  if (start.startsWith('OggS')) return openOgg(source, offset, name);
  const unread = UNREAD.find(([pattern]) => pattern.test(start));
  if (unread) throw new InputError(`${name}: this is ${unread[1]}, which Juncture does not read. ${CONVERT}`);
  // A video's stream holds MPEG audio among its other packets, which would pass for a damaged MP3.
  if (isMpegVideo(source))
    throw new InputError(`${name}: this is MPEG video, which Juncture does not read. ${CONVERT}`);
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
