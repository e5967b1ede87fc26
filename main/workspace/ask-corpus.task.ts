import { labelsInUse, runChecks } from '../../core/corpus/checks.ts';
import { durationsByLabel } from '../../core/corpus/durations.ts';
import type { LabelIndex } from '../../core/corpus/label-index.ts';
import { doubtsOfHits, previewBulk } from '../../core/corpus/proposals.ts';
import { replacements } from '../../core/corpus/replace.ts';
import { search } from '../../core/corpus/search.ts';
import { CorpusIndex } from '../project/corpus-index.ts';
import { Project } from '../project/project.ts';

const size = (index: LabelIndex): number => index.recordings.length;

const QUESTIONS = { size, search, replacements, doubtsOfHits, previewBulk, runChecks, labelsInUse, durationsByLabel };
export type Questions = typeof QUESTIONS;

interface Input {
  path: string;
  /** Names one opening of the project: the index is kept for as long as this stays the same. */
  opening: string;
  question: keyof Questions;
  args: unknown[];
}

let kept: { opening: string; index: CorpusIndex } | undefined;

/** Answers a question about the whole corpus, from an index that lives on in this thread. */
export default function askCorpus({ path, opening, question, args }: Input): unknown {
  if (kept?.opening !== opening) kept = { opening, index: new CorpusIndex() };
  const project = Project.openToRead(path);
  try {
    kept.index.refresh(project);
  } finally {
    project.close();
  }
  return (QUESTIONS[question] as (index: LabelIndex, ...rest: unknown[]) => unknown)(kept.index, ...args);
}
