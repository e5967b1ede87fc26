import type { SpeakerRow } from '../../core/corpus/speaker-table.ts';
import { readSpeakerTable } from '../../core/corpus/speakers-csv.ts';
import { decodeText } from '../../core/formats/text.ts';
import { readWhole } from './annotation.ts';

export function readSpeakerFile(path: string): { rows: SpeakerRow[]; warnings: string[] } {
  const { text, warnings } = decodeText(readWhole(path), path);
  return { rows: readSpeakerTable(text, path), warnings };
}
