import { basename } from 'node:path';
import { type Microphone, microphonesOf } from '../../../core/acoustics/crosstalk.ts';
import { throughout } from '../../../core/annotation/annotation.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { applyUtterances } from '../../../core/annotation/utterance-edits.ts';
import type { FoundUtterance, UtteranceLimits } from '../../../core/annotation/utterances.ts';
import { UNTRANSCRIBED, utteranceTierName } from '../../../core/annotation/utterances.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { curvesOf } from '../../../core/neural/curves.ts';
import { neuralModelOf } from '../../../core/neural/model-file.ts';
import { utterancesIn } from '../../../core/segmenters/find-utterances.ts';
import { openAudio } from '../../files/audio.ts';
import { loadModel } from '../../files/model.ts';
import { type AudioRef, mixingWarnings } from '../../files/sound.ts';
import { withSpeech } from '../../files/speech.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { readSettings } from '../../project/settings.ts';
import type { Progress } from '../../workers/task.ts';
import { onProject } from '../../workspace/on-project.ts';

export interface FindInput extends AudioRef, UtteranceLimits {
  /** The bundled model when absent. */
  model?: Uint8Array;
}

export interface Found {
  /** One for each channel that holds a speaker of its own, or else one with no channel. */
  speakers: { channel?: number; utterances: FoundUtterance[] }[];
  duration: number;
  warnings: string[];
}

export async function findUtterances(input: FindInput, progress: Progress): Promise<Found> {
  const model = neuralModelOf(loadModel(input.model));
  const reader = await openAudio(input.audioPath);
  let microphones: Partial<Microphone>[];
  let mixing: string[];
  try {
    microphones = input.channel === undefined ? microphonesOf(reader) : [];
    mixing = input.channel === undefined && microphones.length === 0 ? mixingWarnings(input.audioPath, reader) : [];
  } finally {
    reader.close();
  }
  if (microphones.length === 0) microphones = [{}];
  const { duration } = reader.info;
  const speakers: Found['speakers'] = [];
  for (const [index, { channel, isOwn }] of microphones.entries()) {
    const { silence } = await withSpeech({ ...input, channel: channel ?? input.channel }, ({ source }) =>
      curvesOf(source, model, (done) => progress((index + done) / microphones.length)),
    );
    const speech = silence.map((chance, frame) => (1 - chance) * (isOwn?.[frame] ?? 1));
    speakers.push({ channel, utterances: utterancesIn(speech, duration, input) });
  }
  return { speakers, duration, warnings: [...reader.warnings, ...mixing] };
}

export async function utterancesToTextGrid(
  input: FindInput,
  progress: Progress,
): Promise<{ text: string; warnings: string[] }> {
  const { speakers, duration, warnings } = await findUtterances(input, progress);
  const tiers = speakers.map(({ channel, utterances }) =>
    throughout(
      utteranceTierName(channel),
      utterances.map(({ start, end }) => ({ start, end, text: UNTRANSCRIBED })),
      duration,
    ),
  );
  const isSilent = speakers.every(({ utterances }) => utterances.length === 0);
  return {
    text: writeAnnotation({ start: 0, end: duration, tiers }, 'textgrid').text,
    warnings: isSilent ? [...warnings, `${basename(input.audioPath)}: no speech was found in it.`] : warnings,
  };
}

export const storeUtterances = onProject(
  (project, { assignment, speakers }: Pick<Found, 'speakers'> & { assignment: Assignment }) =>
    commitAutomatic(project, assignment, (grid) => {
      const changes: Change[] = [];
      for (const { channel, utterances } of speakers)
        changes.push(...applyUtterances(applyChanges(grid, changes), readSettings(project), channel, utterances));
      return changes;
    }),
);
