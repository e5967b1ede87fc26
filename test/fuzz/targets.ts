import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { byteSourceOf } from '../../core/audio/bytes.ts';
import { detectAudio } from '../../core/audio/detect.ts';
import { pcmReader } from '../../core/audio/pcm.ts';
import { InputError } from '../../core/errors.ts';
import { WRITABLE_FORMATS } from '../../core/formats/format-list.ts';
import { readAnnotation, writeAnnotation } from '../../core/formats/index.ts';
import { EXAMPLE } from '../support/annotations.ts';
import { aiff, au, sphere, wavOf } from '../support/containers.ts';
import { whiteNoise } from '../support/noise.ts';
import { sharedFiles } from '../support/shared.ts';

export interface Seed {
  name: string;
  bytes: Uint8Array;
  check(bytes: Uint8Array, name: string): void;
}

/** Whatever is read must be gapless, and must survive being written as a TextGrid. */
function checkAnnotation(bytes: Uint8Array, name: string) {
  const { annotation } = readAnnotation(bytes, name);
  for (const tier of annotation.tiers) {
    if (tier.kind === 'point') continue;
    const edges = [annotation.start, ...tier.items.map(({ end }) => end)];
    assert(
      tier.items.every(({ start, end }, i) => start === edges[i] && end > start) && edges.at(-1) === annotation.end,
      'not gapless',
    );
  }
  const { text } = writeAnnotation(annotation, 'textgrid-short');
  if (!text.isWellFormed() || text.includes('\r\n')) return;
  let again: unknown;
  assert.doesNotThrow(() => {
    again = readAnnotation(Buffer.from(text), name).annotation;
  });
  assert.deepEqual(again, {
    ...annotation,
    tiers: annotation.tiers.map(({ name, kind, items }) => ({ name, kind, items })),
  });
}

/** The containers are ours; the decoders behind them are not. */
function checkAudio(bytes: Uint8Array, name: string) {
  const source = byteSourceOf(bytes);
  const audio = detectAudio(source, name);
  if (!('coding' in audio)) return assert(audio.sampleRate > 0 && audio.channels > 0);
  const { info, read } = pcmReader(source, audio, name);
  assert(info.frames <= bytes.length && info.duration > 0);
  assert(read(info.frames - 50, 100).every((channel) => channel.every(Number.isFinite)));
}

const fromPath =
  (check: Seed['check']) =>
  (path: string): Seed => ({ name: basename(path), bytes: readFileSync(path), check });

export function ownSeeds(): Seed[] {
  const fixtures = join(import.meta.dirname, '../fixtures/audio');
  const data = new Uint8Array(whiteNoise(30).buffer);
  const containers = [
    wavOf([whiteNoise(30)]),
    aiff(data, 32, 'fl32'),
    au(data, 1),
    sphere(data, 'channel_count -i 2', 'sample_count -i 30'),
  ];
  const partitur = 'LHD: Partitur 1.3\nSAM: 1000\nLBD:\nORT: 0 a\nPRB: 9 0 H\nMAU: 0 499 0 x\nMAU: 500 99 -1 y\n';
  return [
    ...WRITABLE_FORMATS.filter(({ id }) => id !== 'new-fave').map(({ id, extension }) => ({
      name: id + extension,
      bytes: Buffer.from(writeAnnotation(EXAMPLE, id).text),
      check: checkAnnotation,
    })),
    { name: 'a.par', bytes: Buffer.from(partitur), check: checkAnnotation },
    ...containers.map((bytes, i) => ({ name: `audio-${i}`, bytes, check: checkAudio })),
    ...readdirSync(fixtures).map((name) => fromPath(checkAudio)(join(fixtures, name))),
  ];
}

export function collectedSeeds(): Seed[] {
  const annotations = [...sharedFiles('formats/cases'), ...sharedFiles('formats/public')].filter(
    (path) => !/expected|intended|refused/.test(basename(path)),
  );
  return [...annotations.map(fromPath(checkAnnotation)), ...sharedFiles('formats/audio').map(fromPath(checkAudio))];
}

/** True if the file was read, and false if it was refused by name. Anything else is thrown. */
export function isRead({ name, check }: Seed, bytes: Uint8Array): boolean {
  try {
    check(bytes, name);
    return true;
  } catch (error) {
    if (error instanceof InputError && error.message.startsWith(name)) return false;
    throw error;
  }
}
