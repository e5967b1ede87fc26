import { basename, dirname, resolve } from 'node:path';
import type { SpeakerRow } from '../../../core/corpus/speaker-table.ts';

/**
 * The rows of a table that was read from `tablePath`, each with the dictionary that its column `dictionary` names. A path
 * counts from the table's folder. `take` reads a file, once, and gives its id.
 */
export async function withOwnDictionaries(
  rows: readonly SpeakerRow[],
  tablePath: string,
  take: (path: string) => Promise<string>,
): Promise<SpeakerRow[]> {
  const ids = new Map<string, string>();
  const result: SpeakerRow[] = [];
  for (const row of rows) {
    const cell = Object.entries(row.columns).find(([heading]) => heading.toLowerCase() === 'dictionary')?.[1];
    const path = cell ? resolve(dirname(tablePath), cell.replaceAll('\\', '/')) : undefined;
    const id = path && (ids.get(path) ?? (await take(path)));
    if (path && id) ids.set(path, id);
    result.push(path && id ? { ...row, dictionary: { id, name: basename(path) } } : row);
  }
  return result;
}
