// The text of the user's dictionary. It lies beside the settings, in parts, since SQLite copies a value several times.
import type { Project } from './project.ts';
import { readValue, writeValues } from './settings.ts';

const PART_BYTES = 2 ** 20;
const LINE_FEED = 10;
/** The first part has the key `dictionary`, and the others sort after it. */
const PARTS = "FROM settings WHERE key >= 'dictionary' AND key < 'dictionary/'";

function storedBytes(project: Project): number {
  return project.sql(`SELECT total(octet_length(value) - 2) ${PARTS}`).pluck().get() as number;
}

/** As UTF-8, in shared memory. */
export function readDictionaryBytes(project: Project): Uint8Array {
  return project.read(() => {
    const bytes = new Uint8Array(new SharedArrayBuffer(storedBytes(project)));
    let length = 0;
    for (const part of project.sql(`SELECT CAST(value ->> '$' AS BLOB) ${PARTS} ORDER BY key`).pluck().iterate()) {
      bytes.set(part as Uint8Array, length);
      length += (part as Uint8Array).length;
    }
    return bytes.subarray(0, length);
  });
}

/** Changes whenever the dictionary does, and is found without reading it. Empty if there is none. */
export function dictionaryVersion(project: Project): string {
  const bytes = storedBytes(project);
  const known = ['dictionaryName', 'dictionaryId'].map((key) => readValue(project, key));
  return bytes > 0 ? JSON.stringify([bytes, ...known]) : '';
}

export function writeDictionary(
  project: Project,
  dictionaryName: string,
  text: Uint8Array,
  dictionaryId: string,
): void {
  project.write(() => {
    writeValues(project, { dictionaryName, dictionaryId });
    project.sql(`DELETE ${PARTS}`).run();
    for (let [start, part] = [0, 0]; start < text.length; part++) {
      const end = text.indexOf(LINE_FEED, start + PART_BYTES) + 1 || text.length;
      const key = part === 0 ? 'dictionary' : `dictionary.${String(part).padStart(4, '0')}`;
      project.sql('INSERT INTO settings VALUES (?, json_quote(CAST(? AS TEXT)))').run(key, text.subarray(start, end));
      start = end;
    }
  });
}
