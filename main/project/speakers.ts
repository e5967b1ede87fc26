import { speakerOf, speakersIn } from '../../core/annotation/speakers.ts';
import type { TierInfo } from '../../core/annotation/tier.ts';
import { followRenaming } from '../../core/corpus/people-edits.ts';
import { readTierInfos, tierInfoOf } from './grids.ts';
import { commitSettings, type UndoStep } from './history.ts';
import type { Project } from './project.ts';
import { listRecordings, type RecordingSummary } from './recordings.ts';
import { readSpeakerSettings } from './settings.ts';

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

/** The speakers who had one label before an edit and have a new one after it. */
function renamings(before: readonly TierInfo[], after: readonly TierInfo[]): Map<string, string> {
  const [had, has] = [before, after].map(speakersIn);
  const pairs = after.flatMap((tier) => {
    const old = before.find(({ id }) => id === tier.id);
    if (!old || tier.role === 'other') return [];
    const [from, to] = [speakerOf(before, old), speakerOf(after, tier)];
    const isRenamed = from === '' ? tier.speaker !== old.speaker : !has.includes(from);
    return isRenamed && to !== '' && !had.includes(to) ? [[from, to] as const] : [];
  });
  return new Map(pairs);
}

/** Makes an edit of a recording's tiers. If it renames a speaker, the table of speakers follows in the same step. */
export function followingSpeakers(
  project: Project,
  recording: RecordingSummary,
  step: UndoStep,
  edit: () => void,
): void {
  const ownTiers = (): TierInfo[] => readTierInfos(project, recording.id).filter(({ labeller }) => labeller === null);
  const before = ownTiers();
  edit();
  for (const [from, to] of renamings(before, ownTiers())) {
    const speakers = followRenaming(readSpeakerSettings(project), listWithSpeakers(project, 0), {
      recording,
      from,
      to,
    });
    commitSettings(project, step, { speakers });
  }
}
