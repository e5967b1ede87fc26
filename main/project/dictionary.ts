// The user's dictionaries: the one in use, and those that undo or redo can bring back.
import { hashOf } from '../files/identity.ts';
import type { Project } from './project.ts';

/** A text is stored in parts, since SQLite copies a value several times. */
const PART_BYTES = 2 ** 20;

/** As UTF-8, in shared memory. */
export function readDictionaryBytes(project: Project, id: string): Uint8Array {
  return project.read(() => {
    const size = project.sql('SELECT total(length(text)) FROM dictionaries WHERE id = ?').pluck().get(id) as number;
    const bytes = new Uint8Array(new SharedArrayBuffer(size));
    let length = 0;
    for (const part of project.sql('SELECT text FROM dictionaries WHERE id = ? ORDER BY part').pluck().iterate(id)) {
      bytes.set(part as Uint8Array, length);
      length += (part as Uint8Array).length;
    }
    return bytes;
  });
}

/** Stores a dictionary, unless the project has the same already, and gives its id. */
export function addDictionary(project: Project, text: Uint8Array, id: string = hashOf(text)): string {
  const insert = project.sql('INSERT OR IGNORE INTO dictionaries VALUES (?, ?, ?)');
  project.write(() => {
    for (let part = 0; part * PART_BYTES < text.length; part++)
      insert.run(id, part, text.subarray(part * PART_BYTES, (part + 1) * PART_BYTES));
  });
  return id;
}
