// What each job was done with, and what people have done in the tiers, for the paragraph on methods.
import type { WorkCounts, WorkRecord } from '../../core/corpus/methods-paragraph.ts';
import type { Project } from './project.ts';
import { readSettings } from './settings.ts';

/** `step` is the job's step of undo, if it changed anything. */
export function recordWork(project: Project, step: string | null, record: WorkRecord): void {
  project.write(() => project.sql('INSERT INTO work (step, record) VALUES (?, ?)').run(step, JSON.stringify(record)));
}

/** In order, less what has been undone. */
export function listWork(project: Project): WorkRecord[] {
  const records = project.sql(`SELECT record FROM work w WHERE step IS NULL
    OR EXISTS (SELECT 1 FROM history WHERE step = w.step AND undone = 0)
    OR EXISTS (SELECT 1 FROM steps WHERE id = w.step AND settings IS NOT NULL AND settingsUndone = 0) ORDER BY id`);
  return (records.pluck().all() as string[]).map((record) => JSON.parse(record));
}

const OWN_TIERS = 'tiers t JOIN recordings r ON r.id = t.recording AND r.removed IS NULL AND t.labeller IS NULL';
const OWN_MARKS = `${OWN_TIERS} JOIN marks m ON m.tier = t.id`;
/** The tier of that name, or a speaker's. */
const IS_NAMED = "(t.name = :name OR substr(t.name, -length(:name) - 3) = ' - ' || :name)";

/** The methods that placed the boundaries which the tiers hold. */
export function methodsInUse(project: Project): string[] {
  return project.sql(`SELECT DISTINCT m.method FROM ${OWN_MARKS} WHERE m.method IS NOT NULL`).pluck().all() as string[];
}

export function countWork(project: Project): WorkCounts {
  const { phoneTier: name } = readSettings(project);
  const one = (sql: string, ...values: object[]): number =>
    project
      .sql(sql)
      .pluck()
      .get(...values) as number;
  const points = (tier: string, test: string): number =>
    one(`SELECT count(*) FROM ${OWN_MARKS} WHERE t.kind = 'point' AND ${IS_NAMED} AND ${test}`, { name: tier });
  const boundaries = project
    .sql(`SELECT count(*) AS "all",
        total(state = 'accepted') AS checked,
        total(state = 'manual' AND proposedTime IS NOT NULL) AS moved,
        total(state = 'manual' AND proposedTime IS NULL) AS added,
        total(state = 'bulk') AS bulk,
        total(state = 'imported') AS imported,
        total(state = 'proposed') AS unchecked
      FROM ${OWN_MARKS} WHERE t.kind = 'interval' AND m.time > r.start AND ${IS_NAMED}`)
    .get({ name }) as WorkCounts['boundaries'];
  return {
    recordings: one('SELECT count(*) FROM recordings WHERE removed IS NULL'),
    seconds: one('SELECT total(frames / sampleRate) FROM recordings WHERE removed IS NULL'),
    boundaries,
    drafts: one(`SELECT count(*) FROM ${OWN_MARKS} WHERE m.drafted = 1`),
    leftOut: {
      recordings: one('SELECT count(*) FROM recordings WHERE removed IS NOT NULL'),
      boundaries: one(`SELECT count(*) FROM ${OWN_TIERS} JOIN rejections j ON j.tier = t.id WHERE ${IS_NAMED}`, {
        name,
      }),
      unsaidWords: one(`SELECT count(*) FROM ${OWN_MARKS} WHERE m.unsaid = 1 AND m.text != ''`),
      vowels: points('formants', "m.text GLOB '*: left out'"),
    },
    corrected: {
      vowels: points('formants', "m.text GLOB '*: * Hz'"),
      stops: points('vot', "m.text = 'burst'"),
      pitchStretches: points('pitch', "m.text IN ('halved', 'doubled', 'unvoiced')"),
    },
  };
}
