import { speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { doubtsTable } from '../../../core/formats/doubts-table.ts';
import type { Dialect } from '../../../core/formats/spreadsheet.ts';
import { writeAtomic } from '../../files/write.ts';
import { listAllDoubts } from '../../project/queue.ts';
import { onProject } from '../../workspace/on-project.ts';

/** Writes the project's open doubts as a table, and gives their number. */
export default onProject((project, { path, dialect }: { path: string; dialect?: Dialect }): number => {
  const rows = listAllDoubts(project).map((doubt) => ({ ...doubt, speaker: speakerOfTier(doubt.tierName) }));
  writeAtomic(path, doubtsTable([...Map.groupBy(rows, ({ file }) => file).values()], dialect));
  return rows.length;
});
