import { withRoles } from '../../core/annotation/roles.ts';
import { speakersIn } from '../../core/annotation/speakers.ts';
import type { SpeakerRow } from '../../core/corpus/speaker-table.ts';
import { readSpeakerTable } from '../../core/corpus/speakers-csv.ts';
import { decodeText } from '../../core/formats/text.ts';
import { readAnnotationFile, readWhole } from './annotation.ts';

export function readSpeakerFile(path: string): { rows: SpeakerRow[]; warnings: string[] } {
  const { text, warnings } = decodeText(readWhole(path), path);
  return { rows: readSpeakerTable(text, path, (warning) => warnings.push(warning)), warnings };
}

/** Those whom an annotation's tiers name. */
export async function speakersInFile(path: string | undefined): Promise<string[]> {
  return path === undefined ? [] : speakersIn(withRoles((await readAnnotationFile(path)).annotation).tiers);
}
