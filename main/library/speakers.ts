// The table of speakers that the options name.
import type { SpokenRecording } from '../../core/corpus/people.ts';
import type { SpeakerTable } from '../../core/corpus/speaker-table.ts';
import { encodingHint } from '../../core/formats/code-pages.ts';
import type { DictionaryIndex } from '../../core/phones/dictionary-index.ts';
import { pronounceTasks } from '../operations/pronounce/job.ts';
import { withOwnDictionaries } from '../operations/speakers/dictionaries.ts';
import type { Pool } from '../workers/pool.ts';
import type { AlignOptions, SpeakerOptions } from './options.ts';

type Warn = (message: string) => void;

/** The table, checked against the speakers of the recordings. `speakersOf` is asked only if a table is given. */
export async function speakerTableOf<Recording extends { name: string }>(
  { speakers: path, speakersFrom, sameSpeakers }: SpeakerOptions,
  recordings: readonly Recording[],
  warn: Warn,
  speakersOf: (recording: Recording) => Promise<string[]>,
): Promise<SpeakerTable> {
  const answer = sameSpeakers ? 'same' : 'different';
  const table: SpeakerTable = {
    speakers: [],
    speakersFrom: speakersFrom ?? '',
    sameSpeakers: sameSpeakers === undefined ? 'ask' : answer,
  };
  if (path === undefined) return table;
  const read = (await import('../files/speaker-table.ts')).readSpeakerFile(path);
  const spoken: SpokenRecording[] = [];
  for (const [id, recording] of recordings.entries()) {
    // A recording that cannot be read is named when its turn comes.
    const speakers = await speakersOf(recording).catch(() => []);
    spoken.push({ id, name: recording.name, speakers: speakers.length > 0 ? speakers : undefined });
  }
  const { fitToCorpus } = await import('../../core/corpus/table-check.ts');
  const { rows, warnings } = fitToCorpus(read.rows, table, spoken, 'Add --speakers-from folder or prefix.');
  for (const warning of [...read.warnings, ...warnings.map((each) => `${path}: ${each}`)]) warn(warning);
  return { ...table, speakers: rows };
}

/** The table with the dictionaries that it names. */
export async function withDictionaries(
  table: SpeakerTable,
  options: AlignOptions,
  { pool, warn }: { pool: Pool; warn: Warn },
): Promise<{ table: SpeakerTable; dictionaries: Record<string, DictionaryIndex> }> {
  const dictionaries: Record<string, DictionaryIndex> = {};
  const speakers = await withOwnDictionaries(table.speakers, options.speakers ?? '', async (path) => {
    const encoding = encodingHint(options);
    const { index, warnings } = await pool.run(pronounceTasks.readDictionaryFile, { path, encoding });
    for (const warning of warnings) warn(warning);
    dictionaries[path] = index;
    return path;
  });
  return { table: { ...table, speakers }, dictionaries };
}
