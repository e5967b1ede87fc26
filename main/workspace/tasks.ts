import { labelsInUse, runChecks } from '../../core/corpus/checks.ts';
import { durationsByLabel, unsaidIntervals } from '../../core/corpus/durations.ts';
import { hitsTable } from '../../core/corpus/hits-table.ts';
import { type LabelIndex, tierIdsOf } from '../../core/corpus/label-index.ts';
import { countOfHits, doubtsOfHits, previewBulk } from '../../core/corpus/proposals.ts';
import { type Replacement, replacements } from '../../core/corpus/replace.ts';
import { type Query, search } from '../../core/corpus/search.ts';
import {
  type DurationRange,
  MOST_TOKENS,
  type TokenList,
  type TokenPlace,
  tokensAtBoundaries,
  tokensAtPlaces,
  tokensOfDurations,
  tokensOfHits,
} from '../../core/corpus/tokens/list.ts';
import type { Dialect } from '../../core/formats/spreadsheet.ts';
import { digestOf } from '../files/identity.ts';
import { makeBackup } from '../project/backups.ts';
import { CorpusIndex } from '../project/corpus-index.ts';
import { checkIntegrity } from '../project/database.ts';
import { clearLeftovers, hasLeftovers } from '../project/leftovers.ts';
import type { Project } from '../project/project.ts';
import { countQueue, listProposals, type Scope } from '../project/queue.ts';
import { restoreBackup } from '../project/restore.ts';
import { encodeJson, type Packed, pack } from '../workers/packed.ts';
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

type Listing =
  | { of: 'hits'; query: Query }
  | { of: 'places'; places: TokenPlace[] }
  | ({ of: 'durations' } & DurationRange)
  | ({ of: 'review' } & Scope);

function tokensOf(project: Project, asked: Listing): TokenList {
  if (asked.of === 'hits') return tokensOfHits(index, asked.query);
  if (asked.of === 'places') return tokensAtPlaces(index, asked.places);
  if (asked.of === 'durations') return tokensOfDurations(index, asked);
  // A boundary that two tiers share is listed twice.
  const proposals = listProposals(project, asked, 2 * MOST_TOKENS);
  const tokens = tokensAtBoundaries(index, proposals).slice(0, MOST_TOKENS);
  return { tokens, total: tokens.length < MOST_TOKENS ? tokens.length : countQueue(project, asked).all };
}

export const listTokens = onProject((project, asked: Listing) =>
  project.read(() => {
    index.refresh(project);
    return encodeJson(tokensOf(project, asked));
  }),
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
