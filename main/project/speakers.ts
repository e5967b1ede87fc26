import { speakersIn } from '../../core/annotation/speakers.ts';
import { tierInfoOf } from './grids.ts';
import type { Project } from './project.ts';
import { listRecordings, type RecordingSummary } from './recordings.ts';

/** The recordings that changed after revision `since`, each with the speakers of its tiers if it has any. */
export function listWithSpeakers(project: Project, since: number): RecordingSummary[] {
  const rows = project
    .sql(`SELECT t.* FROM recordings r JOIN tiers t ON t.recording = r.id
      WHERE r.revision > ? AND t.labeller IS NULL AND (t.role IS NOT NULL OR t.speaker IS NOT NULL OR t.name LIKE '% - %')
      ORDER BY t.position`)
    .all(since) as { recording: number }[];
  const tiers = Map.groupBy(rows, ({ recording }) => recording);
  return listRecordings(project, since).map((summary) => {
    const speakers = speakersIn(tiers.get(summary.id)?.map(tierInfoOf) ?? []);
    return speakers.length > 0 ? { ...summary, speakers } : summary;
  });
}
