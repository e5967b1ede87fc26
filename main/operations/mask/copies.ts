// Copies for sharing, for the window and the command line alike.

import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { spelled } from '../../../core/annotation/doubts.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { turnsOf } from '../../../core/annotation/turns.ts';
import { hasText, UNTRANSCRIBED } from '../../../core/annotation/utterances.ts';
import type { AudioReader } from '../../../core/audio/reader.ts';
import { wavHeader, wavSamples } from '../../../core/audio/wav-writer.ts';
import type { MaskSound } from '../../../core/corpus/masking/masked-copy.ts';
import { maskBlock, maskedCopy } from '../../../core/corpus/masking/masked-copy.ts';
import { placesIn } from '../../../core/corpus/masking/places.ts';
import { mentionsIn, nameWithoutSecrets, searchable, secretsOf } from '../../../core/corpus/masking/secrets.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import type { WritableFormat } from '../../../core/formats/format-list.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { mediaLink } from '../../files/annotation.ts';
import { openAudio } from '../../files/audio.ts';
import { foldName } from '../../files/corpus.ts';
import { isWithin } from '../../files/identity.ts';
import { writeAtomic } from '../../files/write.ts';
import { readGrid } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import type { Recording } from '../../project/recordings.ts';
import { readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import type { Progress } from '../../workers/task.ts';
import { pathIn } from '../export/export-file.ts';

export interface MaskChoice {
  folder: string;
  format: WritableFormat;
  sound: MaskSound;
  /** As `secretsOf` reads them. */
  secrets: string;
}

const BLOCK_FRAMES = 2 ** 16;

/** An earlier copy with fewer masks must not stay among the new ones, and the project must not take the copies in. */
export function checkFolder(project: Project, folder: string): void {
  const searched = [project.folder, ...readSettings(project).folders.map((each) => project.located(each))];
  let existing = folder;
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  if (searched.some((root) => isWithin(root, existing)))
    throw new InputError(
      `${folder} lies within the corpus. Choose a folder outside it, so that the copies stay apart from the originals.`,
    );
  if (existsSync(folder) && readdirSync(folder).some((name) => !name.startsWith('.')))
    throw new InputError(`${folder} is not empty. Choose a new folder, so that it holds nothing but masked copies.`);
}

/** What each recording's copy is called, with no secret in its name or its folders, and never two alike. */
export function namesOfCopies(recordings: readonly Recording[], secrets: string): Map<number, string> {
  const [listed, taken] = [secretsOf(secrets), new Set<string>()];
  return new Map(
    recordings.map(({ id, name }) => {
      const wanted = nameWithoutSecrets(name, listed);
      let free = wanted;
      for (let n = 2; taken.has(foldName(free)); n++) free = `${wanted} ${n}`;
      taken.add(foldName(free));
      return [id, free];
    }),
  );
}

export interface PlannedCopy {
  /** Of the annotation and of the sound. */
  paths: [string, string];
  text: string;
  masks: Span[];
  /** How many listed words are masked that no one has listened to. */
  unheard: number;
  warnings: string[];
}

export function planCopy(
  project: Project,
  id: number,
  name: string,
  { folder, format, secrets }: MaskChoice,
): PlannedCopy {
  const [recording, grid, settings] = [readRecording(project, id), readGrid(project, id), readSettings(project)];
  const tiers = ownTiers(grid);
  const hasLabels = tiers.some(({ marks }) => marks.some(({ text }) => hasText(text)));
  const listed = secretsOf(secrets);
  const places = placesIn(grid, listed, settings);
  const turns = turnsOf(recording.transcript);
  const inTranscript = mentionsIn(searchable(turns.length > 0 ? spelled(turns) : recording.transcript), listed).length;
  const inTiers = places.filter(({ text }) => text !== '').length;
  if (inTranscript > 0 && inTiers === 0)
    throw new InputError(
      'it was left out, since its transcript has listed words that are in none of its tiers. Align it first.',
    );
  if (!hasLabels && recording.status !== 'done')
    throw new InputError(
      'it was left out, since nothing shows what is said in it. Align it, mark what is to be masked, or mark it as done.',
    );

  const { annotation, masks, toCheck } = maskedCopy(grid, listed, settings);
  const path = pathIn(folder, { ...recording, name }, format);
  const audioPath = `${pathIn(folder, { ...recording, name }, 'textgrid').replace(/\.TextGrid$/, '')}.wav`;
  const { text } = writeAnnotation(annotation, format, {
    sampleRate: recording.sampleRate,
    name: basename(name),
    media: { ...mediaLink(audioPath, path), url: basename(audioPath) },
  });
  const wordless = tiers.flatMap(({ marks, doubts = [] }) => [
    ...marks.filter((mark) => mark.text === UNTRANSCRIBED),
    ...doubts.filter(({ reason }) => reason === 'untranscribed'),
  ]);
  const warnings = [
    inTranscript > inTiers &&
      `${recording.name}: its transcript has ${count(inTranscript, 'listed word')}, and its tiers only ${inTiers}. Align it again, or mark the others.`,
    wordless.length > 0 &&
      `${recording.name}: ${count(wordless.length, 'stretch', 'stretches')} of speech with no words may hold names. Listen to them.`,
    ...toCheck.map(
      (tier) =>
        `${recording.name}: tier "${tier}" has a label over a masked word that does not spell it as it is listed. Read it in the copy.`,
    ),
  ].filter((warning) => warning !== false);
  const unheard = places.filter(({ state }) => state === 'unheard').length;
  return { paths: [path, audioPath], text, masks, unheard, warnings };
}

function* maskedWav(
  reader: AudioReader,
  masks: readonly Span[],
  sound: MaskSound,
  progress: Progress,
): Generator<Uint8Array> {
  const { frames, sampleRate, format } = reader.info;
  const sampleBytes = /\b(8|16)-bit/.test(format) ? 2 : 3;
  yield wavHeader(reader.info, sampleBytes);
  for (let first = 0; first < frames; first += BLOCK_FRAMES) {
    progress(first / frames);
    const channels = reader.read(first, Math.min(BLOCK_FRAMES, frames - first));
    maskBlock(channels, first, sampleRate, masks, sound);
    yield wavSamples(channels, sampleBytes);
  }
}

/** The sound is written anew from its samples, so no tag, picture or video of the original comes with it. */
export async function writeCopy(
  { audioPath, copy, sound }: { audioPath: string; copy: PlannedCopy; sound: MaskSound },
  progress: Progress,
): Promise<void> {
  const reader = await openAudio(audioPath);
  try {
    writeAtomic(copy.paths[1], maskedWav(reader, copy.masks, sound, progress));
  } finally {
    reader.close();
  }
  writeAtomic(copy.paths[0], copy.text);
}

export function summaryOfCopies(copies: readonly PlannedCopy[], folder: string): string {
  const [masks, unheard] = [
    copies.flatMap((copy) => copy.masks).length,
    copies.reduce((sum, copy) => sum + copy.unheard, 0),
  ];
  const unchecked = unheard > 0 ? ` No one has listened to ${unheard} of the masked words yet.` : '';
  return `Wrote ${count(copies.length, 'copy', 'copies')} with ${count(masks, 'mask')} to ${folder}.${unchecked}`;
}
