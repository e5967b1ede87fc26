// The shapes that cross the API, for the renderer.

export type { SystemScore } from '../../core/scoring/experiment.ts';
export type { DiskEntry, Listing } from '../files/disk.ts';
export type { Aligned as AlignedUtterance } from '../operations/align/align-utterances.task.ts';
export type { Comparison, PlacedDifference } from '../operations/evaluate/compare-labellers.ts';
export type { Evaluation } from '../operations/evaluate/evaluate-project.ts';
export type { ExportPlan } from '../operations/export/export-project.ts';
export type { Vowel } from '../operations/measure/measure-vowels.task.ts';
export type { MethodInfo, OptionInfo, OptionValue } from '../operations/propose/describe-methods.task.ts';
export type { Choice, Trial } from '../operations/propose/propose-project.ts';
export type { Analysis } from '../project/analyses.ts';
export type { TierName } from '../project/grids.ts';
export type { Recording, RecordingSummary, Status } from '../project/recordings.ts';
export type { Settings } from '../project/settings.ts';
export type { JobState } from '../workers/job.ts';
export type { Bridge, MenuGroup, PickRequest } from './bridge.ts';
export type { JobInput, JobName, JobResult } from './job-kinds.ts';
