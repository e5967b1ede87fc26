import { statSync } from 'node:fs';
import { z } from 'zod';
import { querySchema } from '../../core/corpus/search.ts';
import { WRITABLE_FORMATS } from '../../core/formats/format-list.ts';
import { alignRecordings } from '../jobs/corpus/align.ts';
import { acceptAbove, replaceLabels } from '../jobs/corpus/bulk.ts';
import { compareLabellers } from '../jobs/corpus/compare.ts';
import { evaluateSystems } from '../jobs/corpus/evaluate.ts';
import { exportRecordings, planExport } from '../jobs/corpus/export.ts';
import { importChanged, importFile, importLabeller } from '../jobs/corpus/import.ts';
import { intakeFolders } from '../jobs/corpus/intake.ts';
import { importModel, learn, refreshProposals } from '../jobs/corpus/learn.ts';
import { measureToFile, measureVowels } from '../jobs/corpus/measure.ts';
import { propose, tryMethod } from '../jobs/corpus/propose.ts';
import { acceptChangedAudio, relinkFile, relinkFolder } from '../jobs/corpus/relink.ts';
import type { Desk } from '../jobs/desk.ts';
import type { Job, Outcome } from '../jobs/job.ts';
import { absolutePath, acoustics, choice, id, recordings, seconds } from './schemas.ts';

interface JobKind<Schema extends z.ZodType, Result> {
  title: string;
  schema: Schema;
  run(desk: Desk, job: Job, input: z.output<Schema>): Promise<Outcome<Result>>;
}

function kind<Schema extends z.ZodType, Result>(
  title: string,
  schema: Schema,
  run: JobKind<Schema, Result>['run'],
): JobKind<Schema, Result> {
  return { title, schema, run };
}

const name = z.string().min(1);
const toleranceSeconds = z.number().min(0.001).max(1);
const exportRequest = z.object({
  recordings,
  folder: absolutePath.or(z.literal('')),
  format: z.enum(WRITABLE_FORMATS.map((format) => format.id)),
});

/** Every job that a window can start. */
export const JOB_KINDS = {
  rescan: kind('Reading the folder', z.object({}), (desk, job) => intakeFolders(desk, job)),
  propose: kind('Proposing boundaries', choice.extend({ tier: name, recordings }), propose),
  tryMethod: kind('Trying a method', z.object({ recording: id, choice }), (desk, job, input) =>
    tryMethod(desk, job, input.recording, input.choice),
  ),
  planExport: kind('Checking the files in the way', exportRequest, planExport),
  export: kind('Exporting', exportRequest.extend({ approved: z.array(z.string()) }), (desk, job, input) =>
    exportRecordings(desk, job, input, input.approved),
  ),
  importFile: kind('Importing', z.object({ recording: id, path: absolutePath }), (desk, job, input) =>
    importFile(desk, job, input.recording, input.path),
  ),
  importChanged: kind('Importing', z.object({ recording: id }), (desk, job, input) =>
    importChanged(desk, job, input.recording),
  ),
  importLabeller: kind(
    'Importing a colleague’s tiers',
    z.object({ folder: absolutePath, labeller: name }),
    (desk, job, input) => importLabeller(desk, job, input.folder, input.labeller),
  ),
  relink: kind('Relinking', z.object({ recording: id, path: absolutePath }), (desk, job, { recording, path }) => {
    desk.grant(path);
    return statSync(path).isDirectory() ? relinkFolder(desk, job, path) : relinkFile(desk, job, recording, path);
  }),
  acceptAudio: kind('Reading the audio', z.object({ recording: id }), (desk, job, input) =>
    acceptChangedAudio(desk, job, input.recording),
  ),
  acceptAbove: kind('Accepting', z.object({ scope: id.nullable(), least: z.number() }), (desk, job, input) =>
    acceptAbove(desk, job, input.scope, input.least),
  ),
  replace: kind('Replacing labels', z.object({ query: querySchema, replacement: z.string() }), (desk, job, input) =>
    replaceLabels(desk, job, input.query, input.replacement),
  ),
  measure: kind('Measuring', z.object({ path: absolutePath, acoustics, recordings }), (desk, job, input) =>
    measureToFile(desk, job, input.path, input.acoustics, input.recordings),
  ),
  align: kind(
    'Aligning',
    z.object({ recordings, selection: z.object({ start: seconds, end: seconds, text: name }).optional() }),
    alignRecordings,
  ),
  learn: kind('Learning from your corrections', z.object({}), (desk, job) => learn(desk, job)),
  refresh: kind('Refreshing proposals', z.object({}), (desk, job) => refreshProposals(desk, job)),
  importModel: kind('Reading the model', z.object({ path: absolutePath }), (desk, job, input) =>
    importModel(desk, job, input.path),
  ),
  evaluate: kind(
    'Evaluating',
    z.object({
      reference: name,
      methods: z.array(name),
      tiers: z.array(name),
      onlyDone: z.boolean(),
      toleranceSeconds,
    }),
    evaluateSystems,
  ),
  compare: kind('Comparing', z.object({ labeller: name, tier: name, toleranceSeconds }), compareLabellers),
  vowels: kind('Measuring vowels', z.object({ tier: name, acoustics }), (desk, job, input) =>
    measureVowels(desk, job, input.tier, input.acoustics),
  ),
};

export type JobName = keyof typeof JOB_KINDS;
export type JobInput<Name extends JobName> = z.input<(typeof JOB_KINDS)[Name]['schema']>;
export type JobResult<Name extends JobName> = NonNullable<
  Awaited<ReturnType<(typeof JOB_KINDS)[Name]['run']>>['result']
>;
