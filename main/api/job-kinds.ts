import { statSync } from 'node:fs';
import { z } from 'zod';
import { MASK_SOUNDS } from '../../core/corpus/masking/masked-copy.ts';
import { querySchema } from '../../core/corpus/search.ts';
import { MOST_TOKENS } from '../../core/corpus/tokens/list.ts';
import { WRITABLE_FORMATS } from '../../core/formats/format-list.ts';
import { MOST_POINTS } from '../../core/measuring/timing.ts';
import { optionSchema } from '../../core/option-schema.ts';
import { FLAGS } from '../../core/options.ts';
import { NOISES, PRESETS } from '../../core/scoring/experiment.ts';
import { PAPER_NAMES } from '../../core/scoring/papers.ts';
import { compareLabellers, measureReliability } from '../operations/agreement/job.ts';
import { alignRecordings, reportDoubts, repronounce, retypeWords, splitStops } from '../operations/align/job.ts';
import { acceptAbove, replaceLabels } from '../operations/bulk/job.ts';
import { setDictionary, setLetters } from '../operations/dictionary/job.ts';
import { evaluateSystems } from '../operations/evaluate/job.ts';
import { listHits, saveHits, saveSelection } from '../operations/excerpt/job.ts';
import { saveFigure } from '../operations/excerpt/save-figure.ts';
import { exportRecordings, planExport } from '../operations/export/job.ts';
import { handOut, takeBack } from '../operations/handout/job.ts';
import { intakeFolders } from '../operations/import/intake.ts';
import { importChanged, importFile, importLabeller, importTranscripts } from '../operations/import/job.ts';
import { importModel, learn } from '../operations/learn/job.ts';
import { exportMasked } from '../operations/mask/job.ts';
import { measureToFile, measureVowels } from '../operations/measure/job.ts';
import { propose, refreshProposals, tryMethod } from '../operations/propose/job.ts';
import { rateImported } from '../operations/rate/job.ts';
import { acceptChangedAudio, relinkFile, relinkFolder } from '../operations/relink/job.ts';
import { removeRecordings, restoreRecordings } from '../operations/remove/job.ts';
import { report } from '../operations/report/job.ts';
import { findSpeakers, importSpeakers } from '../operations/speakers/job.ts';
import { addSyllables } from '../operations/syllables/job.ts';
import { compareTokens, measureTokens } from '../operations/tokens/job.ts';
import { transcribeRecordings } from '../operations/transcribe/job.ts';
import { findProjectUtterances } from '../operations/utterances/job.ts';
import { redoSpeakers } from '../operations/voices/job.ts';
import { speakerCount, utteranceLimits } from '../project/settings.ts';
import type { Job, Outcome } from '../workers/job.ts';
import type { OpenProject } from '../workspace/open-project.ts';
import {
  absolutePath,
  acoustics,
  bulkChoice,
  choice,
  dialect,
  id,
  personName,
  recordings,
  seconds,
  tokenPlace,
  toleranceSeconds,
  word,
} from './schemas.ts';

interface JobKind<Schema extends z.ZodType, Result> {
  title: string;
  schema: Schema;
  run(open: OpenProject, job: Job, input: z.output<Schema>): Promise<Outcome<Result>>;
}

function kind<Schema extends z.ZodType, Result>(
  title: string,
  schema: Schema,
  run: JobKind<Schema, Result>['run'],
): JobKind<Schema, Result> {
  return { title, schema, run };
}

const name = z.string().min(1);
const measuring = { acoustics, auto: z.boolean().default(false) };
const table = {
  tiers: z.array(name).optional(),
  query: querySchema.optional(),
  points: z.array(optionSchema('pointPercent')).max(MOST_POINTS).optional(),
  trackStepMs: optionSchema('trackStepMs').optional(),
  context: z.boolean().optional(),
  voice: z.boolean().optional(),
  leaveOut: z.array(z.enum(FLAGS)).optional(),
  dialect,
};
const exportRequest = z.object({
  recordings,
  folder: absolutePath.or(z.literal('')),
  format: z.enum(WRITABLE_FORMATS.map((format) => format.id)),
});

const comparison = z.object({ labeller: name, tier: name, theirTier: name.optional(), toleranceSeconds });
const clipOptions = z.object({ folder: absolutePath, marginSeconds: z.number().min(0).max(10) });
const figure = z.discriminatedUnion('format', [
  z.object({ format: z.literal('svg'), text: z.string() }),
  z.object({ format: z.literal('png'), base64: z.base64(), dotsPerInch: z.number().min(1).max(2400) }),
]);

/** Every job that a window can start. */
export const JOB_KINDS = {
  rescan: kind('Reading the folder', z.object({}), (open, job) => intakeFolders(open, job)),
  propose: kind(
    'Proposing boundaries',
    choice.extend({ tier: name, recordings, perSpeaker: z.boolean().optional() }),
    propose,
  ),
  tryMethod: kind('Trying a method', z.object({ recording: id, choice, tier: name.optional() }), tryMethod),
  planExport: kind('Checking the files in the way', exportRequest, planExport),
  export: kind('Exporting', exportRequest.extend({ approved: z.array(z.string()) }), (open, job, input) =>
    exportRecordings(open, job, input, input.approved),
  ),
  exportMasked: kind(
    'Writing masked copies',
    z.object({
      recordings,
      folder: absolutePath,
      format: exportRequest.shape.format.default('textgrid'),
      sound: z.enum(MASK_SOUNDS).default('tone'),
    }),
    exportMasked,
  ),
  importFile: kind('Importing', z.object({ recording: id, path: absolutePath }), (open, job, input) =>
    importFile(open, job, input.recording, input.path),
  ),
  importChanged: kind('Importing', z.object({ recording: id }), (open, job, input) =>
    importChanged(open, job, input.recording),
  ),
  importTranscripts: kind('Importing transcripts', z.object({ path: absolutePath }), (open, job, input) =>
    importTranscripts(open, job, input.path),
  ),
  importLabeller: kind(
    'Importing a colleague’s tiers',
    z.object({ folder: absolutePath, labeller: name }),
    (open, job, input) => importLabeller(open, job, input.folder, input.labeller),
  ),
  relink: kind('Relinking', z.object({ recording: id, path: absolutePath }), (open, job, { recording, path }) => {
    open.grant(path);
    return statSync(path).isDirectory() ? relinkFolder(open, job, path) : relinkFile(open, job, recording, path);
  }),
  acceptAudio: kind('Reading the audio', z.object({ recording: id }), (open, job, input) =>
    acceptChangedAudio(open, job, input.recording),
  ),
  removeRecordings: kind('Removing', z.object({ recordings: z.array(id).min(1) }), (open, job, input) =>
    removeRecordings(open, job, input.recordings),
  ),
  restoreRecordings: kind('Bringing back', z.object({ recordings: z.array(id).min(1) }), (open, job, input) =>
    restoreRecordings(open, job, input.recordings),
  ),
  acceptAbove: kind('Accepting', bulkChoice, acceptAbove),
  replace: kind('Replacing labels', z.object({ query: querySchema, replacement: z.string() }), (open, job, input) =>
    replaceLabels(open, job, input.query, input.replacement),
  ),
  measure: kind('Measuring', z.object({ path: absolutePath, recordings, ...measuring, ...table }), measureToFile),
  align: kind(
    'Aligning',
    z.object({
      recordings,
      selection: z.object({ start: seconds, end: seconds, text: name, speaker: name.optional() }).optional(),
      fromTranscript: z.boolean().optional(),
    }),
    alignRecordings,
  ),
  retype: kind(
    'Aligning',
    z.object({ recording: id, tier: id, start: seconds, end: seconds, text: name, askedIn: id.optional() }),
    retypeWords,
  ),
  repronounce: kind(
    'Realigning',
    z
      .object({
        word,
        phones: z.string().max(2000),
        everywhere: z.boolean(),
        token: z.object({ recording: id, tier: id, time: seconds }).optional(),
      })
      .refine(({ everywhere, token }) => everywhere || token, 'Name a token, or change the word everywhere.'),
    repronounce,
  ),
  dictionary: kind(
    'Changing the dictionary',
    z.object({ path: absolutePath.nullable(), person: name.optional() }),
    (open, job, input) => setDictionary(open, job, input.path, input.person),
  ),
  letters: kind('Changing the table of letters', z.object({ letters: z.string() }), (open, job, input) =>
    setLetters(open, job, input.letters),
  ),
  splitStops: kind('Splitting stops', z.object({ recordings, tier: name.optional() }), splitStops),
  syllables: kind('Dividing into syllables', z.object({ recordings }), addSyllables),
  report: kind('Writing the methods', z.object({ path: absolutePath.optional() }), (open, _, { path }) =>
    report(open, path),
  ),
  reportDoubts: kind('Listing the doubts', z.object({ path: absolutePath, dialect }), (open, _, input) =>
    reportDoubts(open, input.path, input.dialect),
  ),
  utterances: kind(
    'Finding utterances',
    z.object({ recordings, ...utteranceLimits.partial().shape, speakerCount: speakerCount.optional() }),
    findProjectUtterances,
  ),
  redoSpeakers: kind('Redoing the speakers', z.object({ recording: id }), redoSpeakers),
  transcribe: kind(
    'Drafting',
    z
      .object({
        recordings,
        utterance: z.object({ tier: id, time: seconds }).optional(),
        again: z.boolean().optional(),
        speakerCount: speakerCount.optional(),
        findLanguage: z.boolean().optional(),
        recogniser: name.optional(),
      })
      .refine(({ recordings, utterance }) => !utterance || recordings?.length === 1, 'Name the utterance’s recording.'),
    transcribeRecordings,
  ),
  importSpeakers: kind('Reading the speakers', z.object({ path: absolutePath }), (open, job, input) =>
    importSpeakers(open, job, input.path),
  ),
  findSpeakers: kind('Finding speakers and channels', z.object({ recordings }), findSpeakers),
  learn: kind('Learning from your corrections', z.object({}), (open, job) => learn(open, job)),
  refresh: kind('Refreshing proposals', z.object({}), (open, job) => refreshProposals(open, job)),
  importModel: kind('Reading the model', z.object({ path: absolutePath }), (open, job, input) =>
    importModel(open, job, input.path),
  ),
  evaluate: kind(
    'Evaluating',
    z.object({
      reference: name,
      methods: z.array(name),
      tiers: z.array(name),
      onlyDone: z.boolean(),
      toleranceSeconds,
      presets: z.array(z.enum(PRESETS)).optional(),
      sweeps: z
        .array(z.object({ option: name, values: z.array(z.union([z.number(), z.boolean(), name])).min(1) }))
        .optional(),
      noises: z.array(z.enum(NOISES).or(absolutePath)).optional(),
      snrsDb: z.array(optionSchema('snrDb')).optional(),
      paper: z.enum(PAPER_NAMES).optional(),
    }),
    evaluateSystems,
  ),
  compare: kind('Comparing', comparison, compareLabellers),
  reliability: kind(
    'Measuring the agreement',
    comparison.extend({
      acoustics: acoustics.optional(),
      vowels: z.boolean().optional(),
      label: z.string().optional(),
      points: table.points,
      voice: table.voice,
    }),
    measureReliability,
  ),
  handout: kind(
    'Handing out',
    z.object({
      recordings,
      folder: absolutePath,
      labeller: personName.optional(),
      sample: z.object({ size: optionSchema('sampleSize'), seed: optionSchema('seed') }).optional(),
    }),
    handOut,
  ),
  merge: kind('Taking a handout back', z.object({ path: absolutePath }), (open, job, input) =>
    takeBack(open, job, input.path),
  ),
  rateImported: kind('Taking as proposals', z.object({ recordings, tier: name.optional() }), rateImported),
  vowels: kind(
    'Measuring vowels',
    z.object({ tier: name, speaker: z.string().default(''), ...measuring }),
    measureVowels,
  ),
  measureTokens: kind(
    'Measuring tokens',
    z.object({ tokens: z.array(tokenPlace).max(MOST_TOKENS), ...measuring }),
    measureTokens,
  ),
  compareTokens: kind(
    'Comparing tokens',
    z.object({ tokens: z.array(tokenPlace.extend({ label: z.string() })).max(MOST_TOKENS) }),
    compareTokens,
  ),
  saveSelection: kind(
    'Saving the selection',
    clipOptions.extend({ recording: id, start: seconds, end: seconds, tierName: z.string().optional() }),
    saveSelection,
  ),
  saveHits: kind('Saving the hits', clipOptions.extend({ query: querySchema }), saveHits),
  listHits: kind('Listing the hits', z.object({ query: querySchema, path: absolutePath, dialect }), listHits),
  saveFigure: kind('Saving the figure', z.object({ path: absolutePath, figure }), (_open, _job, input) =>
    saveFigure(input.path, input.figure),
  ),
};

export type JobName = keyof typeof JOB_KINDS;
export type JobInput<Name extends JobName> = z.input<(typeof JOB_KINDS)[Name]['schema']>;
export type JobResult<Name extends JobName> =
  (typeof JOB_KINDS)[Name] extends JobKind<infer _, infer Result> ? NonNullable<Result> : never;
