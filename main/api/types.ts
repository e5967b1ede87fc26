// The shapes that cross the API, for the renderer.
export type { Bridge, MenuGroup, PickRequest } from '../electron/bridge.ts';
export type { Comparison, PlacedDifference } from '../jobs/corpus/compare.ts';
export type { Evaluation, SystemScore } from '../jobs/corpus/evaluate.ts';
export type { ExportPlan } from '../jobs/corpus/export.ts';
export type { Vowel } from '../jobs/corpus/measure.ts';
export type { Choice, Trial } from '../jobs/corpus/propose.ts';
export type { JobState } from '../jobs/job.ts';
export type { MethodInfo, OptionInfo, OptionValue } from '../jobs/tasks/describe-methods.ts';
export type { Analysis } from '../project/analyses.ts';
export type { TierName } from '../project/grids.ts';
export type { Recording, RecordingSummary, Status } from '../project/recordings.ts';
export type { Settings } from '../project/settings.ts';
export type { DiskEntry, Listing } from './disk.ts';
export type { JobInput, JobName, JobResult } from './job-kinds.ts';
