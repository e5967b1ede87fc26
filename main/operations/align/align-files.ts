import { basename } from 'node:path';
import { tiersPassedOver, withRoles } from '../../../core/annotation/roles.ts';
import { UNTRANSCRIBED } from '../../../core/annotation/utterances.ts';
import { NO_SPEAKERS, type SpeakerTable } from '../../../core/corpus/speaker-table.ts';
import { InputError } from '../../../core/errors.ts';
import type { EncodingHint } from '../../../core/formats/code-pages.ts';
import { readAnnotationFile, readTranscriptFile } from '../../files/annotation.ts';
import type { FoundRecording } from '../../files/corpus.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import type { Task } from '../../workers/task.ts';
import { fitCorpus } from './fit.ts';
import { alignTasks } from './job.ts';
import type { AlignSettings } from './request.ts';
import {
  type Speaker,
  speakersInTiers,
  speakersInTranscript,
  type TextChoice,
  transcribedParts,
  withLanguage,
} from './speakers.ts';
import type { AlignedFile, AlignedRecording, AlignToTextGridInput } from './tasks.ts';

/** What was said in a recording: from NAME.txt or NAME.lab, or else from the tiers of its annotation. */
export async function readSpeakers(
  { transcript, transcriptPath, utterances, annotationPaths, audioPath }: FoundRecording,
  choice: TextChoice & { encoding?: EncodingHint },
): Promise<{ speakers: Speaker[]; warnings: string[] }> {
  if (transcriptPath && !utterances && (choice.textTiers === undefined || annotationPaths.length === 0)) {
    const { text, warnings } =
      transcript === undefined
        ? await readTranscriptFile(transcriptPath, choice.encoding)
        : { text: transcript, warnings: [] };
    const speakers = speakersInTranscript(text, choice);
    if (speakers.length === 0)
      throw new InputError(`${basename(transcriptPath)}: the transcript is empty. Write in it what was said.`);
    // In a batch, what is said of the labels must name its file.
    const named = (speakers[0].warnings ?? []).map((warning) => `${transcriptPath}: ${warning}`);
    return { speakers: speakers.map(({ warnings: _, ...speaker }) => speaker), warnings: [...warnings, ...named] };
  }
  if (!utterances && annotationPaths.length === 0) {
    throw new InputError(
      `${audioPath}: there is no transcript. Put a .txt, .lab, .TextGrid, .eaf or subtitle file of the same name beside it, or name a folder or a table with --transcripts.`,
    );
  }
  const { annotation, warnings } = utterances
    ? { annotation: utterances, warnings: [] as string[] }
    : await readAnnotationFile(annotationPaths[0], { encoding: choice.encoding, recording: audioPath });
  const speakers = speakersInTiers(withRoles(annotation).tiers, choice);
  if (!choice.textTiers)
    warnings.push(...tiersPassedOver(annotation).map((said) => `${annotationPaths[0]}: ${said} Add --tier to choose.`));
  const absent = choice.textTiers?.find((name) => !speakers.some(({ tier }) => tier?.name === name));
  if (absent === undefined && speakers.some(({ utterances }) => utterances.length > 0)) return { speakers, warnings };
  const file = basename(annotationPaths[0] ?? transcriptPath);
  if (absent === undefined && speakers.length > 0)
    throw new InputError(`${file}: its utterances have no text yet. Type it in place of each "${UNTRANSCRIBED}".`);
  const lacking = absent === undefined ? 'no tier of utterances' : `no interval tier "${absent}" with text`;
  const names = annotation.tiers.map(({ name }) => `"${name}"`).join(', ');
  throw new InputError(`${file}: there is ${lacking}. Its tiers are ${names}; choose one with --tier.`);
}

export type FileSettings = AlignSettings &
  TextChoice & {
    encoding?: EncodingHint;
    channel?: number;
    confidence: boolean;
    syllables?: boolean;
    format?: 'textgrid' | 'new-fave';
    table?: SpeakerTable;
  };

async function speakersOf(recording: FoundRecording, settings: FileSettings): ReturnType<typeof readSpeakers> {
  const { speakers, warnings } = await readSpeakers(recording, settings);
  const { table = NO_SPEAKERS } = settings;
  return { speakers: speakers.map((speaker) => withLanguage(speaker, table, recording)), warnings };
}

/** Fits phone models to recordings whose text is in files. */
export function fitFiles(
  pool: Pool,
  recordings: readonly FoundRecording[],
  settings: FileSettings,
  run?: RunOptions,
): Promise<AlignSettings['fit']> {
  return fitCorpus(
    pool,
    recordings,
    async (recording) => {
      const { speakers } = await speakersOf(recording, settings);
      return transcribedParts(speakers).map((part) => ({ ...settings, audioPath: recording.audioPath, ...part }));
    },
    run,
  );
}

type Aligning<Result> = (
  pool: Pool,
  recording: FoundRecording,
  settings: FileSettings,
  run?: RunOptions,
) => Promise<Result>;

function aligningBy<Result extends { warnings: string[] }>(task: Task<AlignToTextGridInput, Result>): Aligning<Result> {
  return async (pool, recording, settings, run) => {
    const { speakers, warnings } = await speakersOf(recording, settings);
    const input = { ...settings, audioPath: recording.audioPath, name: recording.name, speakers };
    const result = await pool.run(task, input, run);
    return { ...result, warnings: [...warnings, ...result.warnings] };
  };
}

/** These align a recording with its text, into the text of a TextGrid or into an annotation. */
export const alignFile: Aligning<AlignedFile> = aligningBy(alignTasks.alignToTextGrid);
export const alignRecording: Aligning<AlignedRecording> = aligningBy(alignTasks.alignToAnnotation);
