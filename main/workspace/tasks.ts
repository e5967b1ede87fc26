import { labelsInUse, runChecks } from '../../core/corpus/checks.ts';
import { durationsByLabel, unsaidIntervals } from '../../core/corpus/durations.ts';
import { hitsTable } from '../../core/corpus/hits-table.ts';
import { type LabelIndex, tierIdsOf } from '../../core/corpus/label-index.ts';
import { countOfHits, doubtsOfHits, previewBulk } from '../../core/corpus/proposals.ts';
import { type Replacement, replacements } from '../../core/corpus/replace.ts';
import { type Query, search } from '../../core/corpus/search.ts';
import type { Dialect } from '../../core/formats/spreadsheet.ts';
import { digestOf } from '../files/identity.ts';
import { makeBackup } from '../project/backups.ts';
import { CorpusIndex } from '../project/corpus-index.ts';
import { checkIntegrity } from '../project/database.ts';
import { clearLeftovers, hasLeftovers } from '../project/leftovers.ts';
import { countQueue } from '../project/queue.ts';
import { restoreBackup } from '../project/restore.ts';
import { type Packed, pack } from '../workers/packed.ts';
import { onProject } from './on-project.ts';

const size = (index: LabelIndex): number => index.recordings.length;

function replacementsByRecording(index: LabelIndex, query: Query, to: string): Map<number, Packed<Replacement[]>> {
  const found = Map.groupBy(replacements(index, query, to), ({ recording }) => recording);
  return new Map([...found].map(([recording, own]) => [recording, pack(own)]));
}

function packedHitsTable(index: LabelIndex, query: Query, dialect?: Dialect): { text: Packed<string>; rows: number } {
  const { text, rows } = hitsTable(index, query, dialect);
  return { text: pack(text), rows };
}

const QUESTIONS = {
  size,
  search,
  replacementsByRecording,
  packedHitsTable,
  doubtsOfHits,
  countOfHits,
  previewBulk,
  runChecks,
  labelsInUse,
  durationsByLabel,
  unsaidIntervals,
  tierIdsOf,
};
export type Questions = typeof QUESTIONS;

/** Each open project has this thread to itself. */
const index = new CorpusIndex();

/** Answers a question about the whole corpus, from an index that lives on in this thread. */
export const askCorpus = onProject(
  (project, { question, args }: { question: keyof Questions; args: unknown[] }): unknown => {
    index.refresh(project);
    return (QUESTIONS[question] as (index: LabelIndex, ...rest: unknown[]) => unknown)(index, ...args);
  },
);

export const countReviewQueue = onProject(countQueue);

export function checkProjectIntegrity(projectPath: string): void {
  checkIntegrity(projectPath);
}

/** Undefined for a file that cannot be read, which whoever wants its sound will report. */
export function digestFiles(paths: string[]): (string | undefined)[] {
  return paths.map((path) => {
    try {
      return digestOf(path);
    } catch {
      return undefined;
    }
  });
}

export const checkpoint = onProject((project): boolean => project.checkpoint());

export const backUp = onProject((project): void => makeBackup(project.path));

export function restore({ path, backup }: { path: string; backup: string }): void {
  restoreBackup(path, backup);
}

export const findLeftovers = onProject(hasLeftovers);

export const removeLeftovers = onProject(clearLeftovers);
