// The shapes that cross the API, for the renderer.

export type { Aligned as AlignedUtterance } from '../../core/aligners/pipeline.ts';
export type { OptionValue, SystemScore } from '../../core/scoring/experiment.ts';
export type { DiskEntry, Listing } from '../files/disk.ts';
export type { DownloadState } from '../models/downloads.ts';
export type { ListedModel } from '../models/store.ts';
export type { Comparison, PlacedDifference } from '../operations/agreement/tasks.ts';
export type { Evaluation } from '../operations/evaluate/job.ts';
export type { ExportPlan } from '../operations/export/job.ts';
export type { Vowel } from '../operations/measure/tasks.ts';
export type { Trial } from '../operations/propose/job.ts';
export type { Choice } from '../operations/propose/segment.ts';
export type { MethodInfo, OptionInfo } from '../operations/propose/tasks.ts';
export type { TokenValues } from '../operations/tokens/tasks.ts';
export type { Analysis } from '../project/analyses.ts';
export type { Excerpt } from '../project/excerpts.ts';
export type { TierName } from '../project/grids.ts';
export type { Recording, RecordingSummary, Status } from '../project/recordings.ts';
export type { Handout, Settings } from '../project/settings.ts';
export type { JobState } from '../workers/job.ts';
export type { Bridge, MenuGroup, Opened, PickRequest } from './bridge.ts';
export type { JobInput, JobName, JobResult } from './job-kinds.ts';
export type { ModelsState } from './models.ts';
export type { TokenSource } from './tokens.ts';
