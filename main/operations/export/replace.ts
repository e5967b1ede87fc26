// Nothing that a file holds is lost by replacing it: the old file is kept, and what only it has is said.
import { constants, copyFileSync, existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { ReadHints } from '../../../core/formats/draft.ts';
import { readIfAnnotation, writeAnnotation } from '../../../core/formats/index.ts';
import { LIMITS } from '../../../core/formats/limits.ts';
import { lostInReplacing, withOtherTiers } from '../../../core/formats/replacement.ts';
import { readWhole } from '../../files/annotation.ts';
import { stamp } from '../../project/backups.ts';

/** What the file at `path` holds and `text` does not. */
export function lostAt(path: string, text: string, hints?: ReadHints): ReturnType<typeof lostInReplacing> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return { parts: [], labels: [] };
  if (stats.size > LIMITS.fileBytes) return { parts: ['its content, which is no annotation'], labels: [] };
  const old = readWhole(path);
  return Buffer.from(text).equals(old) ? { parts: [], labels: [] } : lostInReplacing(old, text, path, hints);
}

/** Copies a file to a name that no earlier copy has, and says so. `subject` begins the sentence, and `lost` is what only the copy holds. */
export function keepCopy(path: string, lost: readonly string[], subject = path): string {
  const stem = `${path}.${stamp(new Date())}`;
  let copy = `${stem}.bak`;
  for (let n = 2; existsSync(copy); n++) copy = `${stem}-${n}.bak`;
  copyFileSync(path, copy, constants.COPYFILE_EXCL);
  const only = lost.length > 0 ? ` The new file lacks ${lost.join('; ')}.` : '';
  return `${subject} was replaced, and is kept as ${basename(copy)}.${only}`;
}

/** For a file that no project knows: keeps it if it holds more than `text`. */
export function keepIfMore(path: string, text: string, hints?: ReadHints): string[] {
  const lost = Object.values(lostAt(path, text, hints)).flat();
  return lost.length > 0 ? [keepCopy(path, lost)] : [];
}

/** An alignment as it is written over the recording's own TextGrid, whose other tiers stay. */
export function alignedInto(path: string, aligned: string, hints?: ReadHints): string {
  const [fresh, old] = [Buffer.from(aligned), readWhole(path)].map(
    (bytes) => readIfAnnotation(bytes, path, hints)?.annotation,
  );
  return fresh && old ? writeAnnotation(withOtherTiers(fresh, old), 'textgrid').text : aligned;
}
