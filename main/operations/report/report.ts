import { createHash } from 'node:crypto';
import { basename, isAbsolute } from 'node:path';
import {
  type MethodsReport,
  methodsReport,
  type WorkCounts,
  type WorkRecord,
} from '../../../core/corpus/methods-paragraph.ts';
import { bundledModelBytes } from '../../files/model.ts';
import { version } from '../../files/package.ts';
import { listModels, readModelBytes } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { readSettings, type Settings } from '../../project/settings.ts';
import { countWork, listWork, methodsInUse } from '../../project/work.ts';

export interface Report extends MethodsReport {
  version: string;
  counts: WorkCounts;
  work: WorkRecord[];
}

/** Settings that are too long to record, or are about the window alone. */
const UNRECORDED: (keyof Settings)[] = [
  'folders',
  'inventory',
  'learnedAt',
  'exportFolder',
  'resume',
  'speakers',
  'hiddenTiers',
  'tierHeights',
  'quickExport',
  'secrets',
  'prompt',
  'pronunciations',
  'model',
  'language',
  'dictionaryName',
  'dictionaryId',
];

const sha256Of = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');
let bundled: string | undefined;

function modelOf(project: Project, id: number | null): WorkRecord['model'] {
  const own = listModels(project).find((model) => model.id === id);
  if (own) return { name: own.name, sha256: sha256Of(readModelBytes(project, own.id)), isBundled: false };
  bundled ??= sha256Of(bundledModelBytes());
  return { name: 'bundled', sha256: bundled, isBundled: true };
}

/** What a job of this kind is done with, as the project is now. Of a path, only the file's name is kept. */
export function workRecord(project: Project, kind: string, input: object): WorkRecord {
  const all = readSettings(project);
  const { language, dictionaryId: id, dictionaryName: name, pronunciations, letters } = all;
  const kept = Object.entries(all).filter(([key]) => !UNRECORDED.includes(key as keyof Settings));
  const corrections = pronunciations.split('\n').filter((line) => line.trim() !== '').length;
  const asked = Object.entries(input).map(([key, value]) => [
    key,
    typeof value === 'string' && isAbsolute(value) ? basename(value) : value,
  ]);
  return {
    kind,
    date: new Date().toISOString(),
    version: version(),
    model: modelOf(project, all.model),
    language,
    dictionary: id === '' ? undefined : { name, id },
    settings: { ...Object.fromEntries(kept), corrections, letters: letters.trim() !== '' },
    input: Object.fromEntries(asked),
  };
}

export function reportOf(project: Project): Report {
  return project.read(() => {
    const [work, counts, methods] = [listWork(project), countWork(project), methodsInUse(project)];
    // An older Juncture recorded nothing, and aligning while one types is no job.
    const isUnrecorded =
      methods.includes('aligner') && !work.some(({ kind }) => kind === 'align' || kind === 'transcribe');
    const told = isUnrecorded ? [{ ...workRecord(project, 'align', {}), version: undefined }, ...work] : work;
    return { ...methodsReport(told, counts, version()), version: version(), counts, work };
  });
}
