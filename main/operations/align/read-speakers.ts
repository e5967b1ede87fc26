import { basename } from 'node:path';
import { UNTRANSCRIBED } from '../../../core/annotation/utterances.ts';
import { InputError } from '../../../core/errors.ts';
import { encodingHint } from '../../../core/formats/code-pages.ts';
import { readAnnotationFile, readTranscriptFile } from '../../files/annotation.ts';
import type { FoundRecording } from '../../files/corpus.ts';
import { type Speaker, speakersInTiers, speakersInTranscript, type TextChoice } from './speakers.ts';

/** What was said in a recording: from NAME.txt or NAME.lab, or else from the tiers of its annotation. */
export async function readSpeakers(
  { transcript, transcriptPath, utterances, annotationPaths, audioPath }: FoundRecording,
  choice: TextChoice,
): Promise<{ speakers: Speaker[]; warnings: string[] }> {
  if (transcriptPath && !utterances && (choice.textTiers === undefined || annotationPaths.length === 0)) {
    const { text, warnings } =
      transcript === undefined
        ? await readTranscriptFile(transcriptPath, encodingHint(choice))
        : { text: transcript, warnings: [] };
    const speakers = speakersInTranscript(text, choice);
    if (speakers.length === 0)
      throw new InputError(`${basename(transcriptPath)}: the transcript is empty. Write in it what was said.`);
    return { speakers, warnings };
  }
  if (!utterances && annotationPaths.length === 0) {
    throw new InputError(
      `${audioPath}: there is no transcript. Put a .txt, .lab or .TextGrid file of the same name beside it, or name a folder or a table with --transcripts.`,
    );
  }
  const { annotation, warnings } = utterances
    ? { annotation: utterances, warnings: [] }
    : await readAnnotationFile(annotationPaths[0], { encoding: encodingHint(choice) });
  const speakers = speakersInTiers(annotation.tiers, choice);
  const absent = choice.textTiers?.find((name) => !speakers.some(({ tier }) => tier?.name === name));
  if (absent === undefined && speakers.some(({ utterances }) => utterances.length > 0)) return { speakers, warnings };
  const file = basename(annotationPaths[0] ?? transcriptPath);
  if (absent === undefined && speakers.length > 0)
    throw new InputError(`${file}: its utterances have no text yet. Type it in place of each "${UNTRANSCRIBED}".`);
  const lacking = absent === undefined ? 'no tier of utterances' : `no interval tier "${absent}" with text`;
  const names = annotation.tiers.map(({ name }) => `"${name}"`).join(', ');
  throw new InputError(`${file}: there is ${lacking}. Its tiers are ${names}; choose one with --tier.`);
}
