import { basename } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { decodeText } from '../../../core/formats/text.ts';
import { LetterTable } from '../../../core/phones/letter-table.ts';
import { readWhole } from '../../files/annotation.ts';
import type { TextFile } from './read-dictionary.task.ts';

/** A table is kept among a project's settings, which every window is sent. A syllabary's is a tenth of this. */
const MOST_CHARACTERS = 100_000;

export default function readLetters({ path, encoding }: TextFile): { text: string; warnings: string[] } {
  const name = basename(path);
  const { text, warnings } = decodeText(readWhole(path, name), name, encoding);
  if (text.includes('\0'))
    throw new InputError(`${name}: this is not plain text. Save the table of letters as text or CSV.`);
  if (text.length > MOST_CHARACTERS)
    throw new InputError(
      `${name}: this is too long for a table of letters. If it lists words, give it as a dictionary.`,
    );
  const table = new LetterTable(text, name);
  if (table.phones.length === 0)
    throw new InputError(`${name}: the table of letters has no phones. Each line needs letters and their phones.`);
  return { text, warnings: [...warnings, ...table.warnings] };
}
