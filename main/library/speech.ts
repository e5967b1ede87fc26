// The library's work on sound. It runs in the threads and by the tasks that the command line uses.
import { basename, dirname, parse, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Annotation } from '../../core/annotation/annotation.ts';
import { withRoles } from '../../core/annotation/roles.ts';
import { speakersIn } from '../../core/annotation/speakers.ts';
import type { DoubtReason } from '../../core/annotation/tier-doubt.ts';
import { checkAnnotation } from '../../core/annotation/well-formed.ts';
import { InputError } from '../../core/errors.ts';
import { edgesOfFile } from '../../core/measuring/edges.ts';
import type { FoundRecording } from '../files/corpus.ts';
import { alignRecording, fitFiles } from '../operations/align/align-files.ts';
import { findVoices, measureTasks } from '../operations/measure/job.ts';
import { proposeTasks } from '../operations/propose/job.ts';
import { transcribeFile } from '../operations/transcribe/transcribe-file.ts';
import { oneAtATime } from '../workers/each.ts';
import { pack } from '../workers/packed.ts';
import { Pool } from '../workers/pool.ts';
import { checkOptions, inLibraryTerms } from './checks.ts';
import type { Audio } from './files.ts';
import type { AlignOptions, MeasureOptions, RunOptions, SegmentOptions, TranscribeOptions } from './options.ts';
import * as read from './settings.ts';
import { speakerTableOf } from './speakers.ts';

export interface Segmented {
  annotation: Annotation;
  warnings: string[];
}

/** A place where the text and the sound disagree. */
export interface Doubt {
  start: number;
  end: number;
  reason: DoubtReason;
  text: string;
  detail: string;
  /** Empty where there is one speaker. */
  speaker: string;
}

export interface Aligned extends Segmented {
  doubts: Doubt[];
  /** The words whose pronunciations were guessed from their spelling. */
  guessed: string[];
}

export interface Transcribed extends Aligned {
  /** The codes of the languages that were drafted in. */
  languages: string[];
}

/** By the columns of the table of measurements. An empty cell is null. */
export type Measurement = Record<string, number | string | null>;

type Threads = Record<'pool' | 'large', Pool>;

const LARGE_IDLE_MS = 120_000;
/** A thread starts when it is needed, and an idle one keeps no process alive. */
let threads: Threads | undefined;
const inTurn = oneAtATime();

function startThreads(): Threads {
  // The kernels need this, and Node 20 has it only on request.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--experimental-wasm-relaxed-simd');
  const [pool, large] = [new Pool(), new Pool(1, LARGE_IDLE_MS)];
  pool.large = large;
  return { pool, large };
}

type Context = read.Means & { large: Pool; recording: FoundRecording; warnings(more?: readonly string[]): string[] };

async function working<Result>(
  audio: Audio | string,
  { signal }: RunOptions,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const path = typeof audio === 'string' ? audio : audio?.path;
  if (typeof path !== 'string') throw new InputError('Give a recording as `openAudio` returns it, or as its path.');
  threads ??= startThreads();
  const audioPath = resolve(path);
  const said: string[] = [];
  try {
    return await work({
      ...threads,
      recording: { audioPath, name: parse(audioPath).name, annotationPaths: [] },
      warn: (message) => said.push(message),
      warnings: (more = []) => [...new Set([...said, ...more])].map(inLibraryTerms),
    });
  } catch (error) {
    throw error instanceof InputError ? new InputError(inLibraryTerms(error.message)) : error;
  }
}

/** A speaker may come from the recording's folder, which its name must then have. */
function named(recording: FoundRecording, { speakersFrom }: Pick<AlignOptions, 'speakersFrom'>): FoundRecording {
  const folder = basename(dirname(recording.audioPath));
  return speakersFrom === 'folder' ? { ...recording, name: `${folder}/${recording.name}` } : recording;
}

const doubtOf = ({ start, end, reason, text, detail, speaker }: Doubt): Doubt => ({
  start,
  end,
  reason,
  text,
  detail,
  speaker,
});

/** Finds phone boundaries with no transcript, as the blank intervals of a tier `phones`. */
export async function segment(audio: Audio | string, options: SegmentOptions & RunOptions = {}): Promise<Segmented> {
  checkOptions('segment', options);
  return working(audio, options, async ({ pool, recording: { audioPath }, warnings }) => {
    const input = { ...(await read.segmentSettings(options)), audioPath };
    const found = await pool.run(proposeTasks.segmentToAnnotation, input, options);
    return { annotation: found.annotation, warnings: warnings(found.warnings) };
  });
}

/** Aligns a transcript, or the utterances of an annotation, into tiers of words and phones for each speaker. */
export async function align(
  audio: Audio | string,
  text: string | Annotation,
  options: AlignOptions & RunOptions = {},
): Promise<Aligned> {
  checkOptions('align', options);
  if (typeof text !== 'string') checkAnnotation(text);
  return working(audio, options, async (context) => {
    const { pool, warnings } = context;
    read.checkTextIsKnown(options);
    const said =
      typeof text === 'string'
        ? { transcript: text.trim(), transcriptPath: 'The text' }
        : { utterances: text, annotationPaths: ['The annotation'] };
    const recording = { ...named(context.recording, options), ...said };
    const settings = await read.alignSettings(options, [recording], context);
    const fit =
      options.fit === false ? undefined : await fitFiles(pool, [recording], settings, { signal: options.signal });
    const { annotation, doubts, guessed, ...found } = await alignRecording(
      pool,
      recording,
      { ...settings, fit },
      options,
    );
    return { annotation, doubts: doubts.map(doubtOf), guessed, warnings: warnings(found.warnings) };
  });
}

/** Drafts what is said with a speech recogniser, and aligns it. Calls take the recogniser one at a time. */
export async function transcribe(
  audio: Audio | string,
  options: TranscribeOptions & RunOptions = {},
): Promise<Transcribed> {
  checkOptions('transcribe', options);
  return working(audio, options, async (context) => {
    const { recognising, settings } = await read.transcribeSettings(options, context);
    const { audioPath } = context.recording;
    const { annotation, doubts, guessed, languages, warnings } = await inTurn(() =>
      transcribeFile(recognising, context.pool, { ...settings, audioPath }, options),
    );
    return { annotation, doubts: doubts.map(doubtOf), guessed, languages, warnings: context.warnings(warnings) };
  });
}

/** Measures each labelled interval. A speaker's own settings and normalised values come from this recording alone. */
export async function measure(
  audio: Audio | string,
  annotation: Annotation,
  options: MeasureOptions & RunOptions & { onWarning?(message: string): void } = {},
): Promise<Measurement[]> {
  checkOptions('measure', options);
  checkAnnotation(annotation);
  return working(audio, options, async (context) => {
    const { pool, warn } = context;
    const { audioPath, name } = named(context.recording, options);
    const request = {
      ...(await read.measureSettings(options)),
      table: await speakerTableOf(options, [{ name }], warn, async () => speakersIn(withRoles(annotation).tiers)),
      pronouncing: await read.measuredPronouncing(options, context),
    };
    const tiers = pack({ annotation, edges: edgesOfFile(annotation) });
    const recording = { audioPath, name, annotation: tiers, channel: read.channelIndex(options), isOfFile: true };
    const [voices] = await findVoices(pool, [recording], (same) => same, request, { signal: options.signal });
    const { rows, warnings } = await pool.run(measureTasks.measureAsRecords, { recording, request, voices }, options);
    for (const warning of context.warnings(warnings)) options.onWarning?.(warning);
    return rows;
  });
}
