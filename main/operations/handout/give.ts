// Writes the project of a handout. Its recordings and tiers keep their ids, by which a merge finds them again.
import { randomUUID } from 'node:crypto';
import { basename, join, posix } from 'node:path';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { makeTier } from '../../../core/annotation/tier-edits.ts';
import { peopleOf } from '../../../core/corpus/people.ts';
import { blindGrid, type Drawable } from '../../../core/scoring/sample.ts';
import { filesOfAudio } from '../../files/audio-path.ts';
import { foldName } from '../../files/corpus.ts';
import { PROJECT_EXTENSION } from '../../files/file-source.ts';
import { partialIn } from '../../files/partials.ts';
import { removeFile, renameFile } from '../../files/patiently.ts';
import { readAnalysis, writeAnalysis } from '../../project/analyses.ts';
import { keepBaseline, recordingNow, settingsNow } from '../../project/baselines.ts';
import { writeChanges } from '../../project/changes.ts';
import { addDictionary, readDictionaryBytes } from '../../project/dictionary.ts';
import { readDigest, writeDigest } from '../../project/digests.ts';
import { readGrid } from '../../project/grids.ts';
import { activeModel, addModel, listModels } from '../../project/models.ts';
import { Project } from '../../project/project.ts';
import { addRecording, type Recording, readRecording, updateRecording } from '../../project/recordings.ts';
import { type Handout, hasChosenLanguage, readSettings, writeHandout, writeSettings } from '../../project/settings.ts';
import { listWithSpeakers } from '../../project/speakers.ts';

export interface Given {
  id: number;
  /** Where its audio lies in the handout, as a project stores paths. */
  audio: string;
  /** In a sample, the stretches to be labelled. */
  drawn?: Drawable[];
}

/** Each recording's audio goes into the folders that its name has, under its own file name unless that is taken. */
export function placesOfAudio(recordings: readonly Recording[]): Map<number, string> {
  const taken = new Set<string>();
  return new Map(
    recordings.map(({ id, name, audio }) => {
      const folders = name
        .split('/')
        .slice(0, -1)
        .filter((folder) => !/^\.*$|[\\:]/.test(folder));
      let place = posix.join(...folders, posix.basename(audio));
      if (filesOfAudio(place).some((file) => taken.has(foldName(file))))
        place = posix.join(...folders, `recording ${id}`, posix.basename(audio));
      for (const file of filesOfAudio(place)) taken.add(foldName(file));
      return [id, place];
    }),
  );
}

function copyRecording(from: Project, to: Project, { id, audio, drawn }: Given): void {
  const recording = readRecording(from, id);
  const { name, size, modified, fingerprint, sampleRate, channels, frames, format, start, end } = recording;
  const { firstTrackOnly, channel, transcript, notes, status } = recording;
  addRecording(to, { id, name, audio, size, modified, fingerprint, sampleRate, channels, frames, format, start, end });
  updateRecording(to, id, { firstTrackOnly, channel, ...(!drawn && { transcript, notes, status }) });
  const digest = readDigest(from, recording);
  if (digest) writeDigest(to, recording, digest);
  const grid = readGrid(from, id);
  const tiers = drawn ? blindGrid(grid, drawn).tiers : ownTiers(grid);
  writeChanges(to, id, tiers.flatMap(makeTier));
  for (const tier of tiers) {
    const analysis = readAnalysis(from, tier.id);
    if (analysis) writeAnalysis(to, tier.id, analysis);
  }
}

/** What is known of other people, the names to be masked and this machine's folders stay behind. */
function copySettings(from: Project, to: Project, isSample: boolean): void {
  const { folders, exportFolder, quickExport, resume, secrets, learnedAt, model, language, speakers, ...rest } =
    readSettings(from);
  const ids = new Set(listWithSpeakers(to, 0).map(({ id }) => id));
  const people = peopleOf(
    readSettings(from),
    listWithSpeakers(from, 0).filter(({ id }) => ids.has(id)),
  );
  const rows = speakers.filter(({ name }) => people.has(name));
  const copied = (id: string): string => addDictionary(to, readDictionaryBytes(from, id), id);
  for (const id of [rest.dictionaryId, ...rows.map(({ dictionary }) => dictionary?.id)]) if (id) copied(id);
  const [bytes, info] = [activeModel(from), listModels(from).find(({ id }) => id === model)];
  writeSettings(to, {
    ...rest,
    ...(hasChosenLanguage(from) && { language }),
    speakers: rows,
    model: bytes && info && !isSample ? addModel(to, { ...info, base: null }, bytes) : null,
    // The large model is the colleague's to choose, and to download.
    accurate: isSample ? false : null,
  });
}

/** The project gets its name only once it is whole. */
export function writeHandoutProject(
  from: Project,
  { folder, given, ...about }: { folder: string; given: Given[] } & Pick<Handout, 'labeller' | 'sample'>,
): void {
  const partial = partialIn(folder);
  const to = Project.open(partial);
  try {
    const handout = randomUUID();
    from.read(() =>
      to.write(() => {
        for (const each of given) copyRecording(from, to, each);
        copySettings(from, to, about.sample !== undefined);
        writeHandout(to, { id: handout, from: from.name, ...about });
        for (const { id } of given) keepBaseline(to, { handout, recording: id }, recordingNow(to, id));
        keepBaseline(to, { handout, recording: null }, settingsNow(to));
      }),
    );
    to.close();
    renameFile(partial, join(folder, basename(folder) + PROJECT_EXTENSION));
  } finally {
    to.close();
    removeFile(partial);
  }
}
