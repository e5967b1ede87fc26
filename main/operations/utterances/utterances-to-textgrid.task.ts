import { basename } from 'node:path';
import { throughout } from '../../../core/annotation/annotation.ts';
import { UNTRANSCRIBED, utteranceTierName } from '../../../core/annotation/utterances.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import type { Progress } from '../../workers/task.ts';
import findUtterances, { type FindInput } from './find-utterances.task.ts';

export default async function utterancesToTextGrid(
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
