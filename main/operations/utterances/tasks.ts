import { type Microphone, microphonesOf } from '../../../core/acoustics/crosstalk.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { applyUtterances } from '../../../core/annotation/utterance-edits.ts';
import type { FoundUtterance, SpeakerCount, UtteranceLimits } from '../../../core/annotation/utterances.ts';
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
  /** The channels are mixed if this is another number than that of the speakers who have one. */
  speakerCount?: SpeakerCount;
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
    if (typeof input.speakerCount === 'number' && input.speakerCount !== microphones.length) microphones = [];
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

export const storeUtterances = onProject(
  (project, { assignment, speakers }: Pick<Found, 'speakers'> & { assignment: Assignment }) =>
    commitAutomatic(project, assignment, (grid) => {
      const changes: Change[] = [];
      for (const { channel, utterances } of speakers)
        changes.push(...applyUtterances(applyChanges(grid, changes), readSettings(project), channel, utterances));
      return changes;
    }),
);
