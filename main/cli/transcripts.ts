import { basename } from 'node:path';
import type { Annotation, IntervalTier } from '../../core/annotation/annotation.ts';
import { InputError } from '../../core/errors.ts';
import { readAnnotationFile, readTranscriptFile } from '../files/annotation.ts';
import type { Speaker } from '../operations/align/align-input.ts';
import type { Found } from './batch.ts';

export interface TranscriptOptions {
  tier?: string;
  phones?: boolean;
}

/** The names of tiers that hold an alignment, and not what is to be aligned. */
const ALIGNED_TIER = /(^| - )(words?|phones?|segments?)$/i;

function speakerOf(tier: IntervalTier): Speaker {
  return { tier, utterances: tier.items.filter(({ text }) => text.trim() !== '') };
}

function speakersOf({ tiers }: Annotation, name: string, options: TranscriptOptions): Speaker[] {
  const filled = tiers.filter(
    (tier): tier is IntervalTier => tier.kind === 'interval' && tier.items.some(({ text }) => text.trim() !== ''),
  );
  const chosen = filled.filter((tier) =>
    options.tier === undefined ? !ALIGNED_TIER.test(tier.name) : tier.name === options.tier,
  );
  if (chosen.length > 0) return chosen.map(speakerOf);
  const wanted = options.phones ? /^phones?$/i : /^words?$/i;
  const fallback = options.tier === undefined ? filled.find((tier) => wanted.test(tier.name)) : undefined;
  if (!fallback) {
    const lacking =
      options.tier === undefined ? 'no tier of utterances' : `no interval tier "${options.tier}" with text`;
    throw new InputError(
      `${name}: there is ${lacking}. Its tiers are ${tiers.map((tier) => `"${tier.name}"`).join(', ')}; choose one with --tier.`,
    );
  }
  // A tier of single words or phones is an earlier alignment, whose times are to be found anew.
  const { utterances } = speakerOf(fallback);
  return [
    {
      utterances: utterances.some(({ text }) => /\S\s+\S/.test(text))
        ? utterances
        : [{ text: utterances.map(({ text }) => text).join(' ') }],
    },
  ];
}

/** What was said in a recording: from NAME.txt or NAME.lab, or else from the tiers of its annotation. */
export async function readSpeakers(
  recording: Found,
  options: TranscriptOptions,
): Promise<{ speakers: Speaker[]; warnings: string[] }> {
  const { transcriptPath, annotationPaths, audioPath } = recording;
  if (transcriptPath && (options.tier === undefined || annotationPaths.length === 0)) {
    const { text, warnings } = await readTranscriptFile(transcriptPath);
    if (!/[^\s\p{P}]|[?@{}&]/u.test(text))
      throw new InputError(`${basename(transcriptPath)}: the transcript is empty. Write in it what was said.`);
    return { speakers: [{ utterances: [{ text }] }], warnings };
  }
  if (annotationPaths.length === 0) {
    throw new InputError(
      `${audioPath}: there is no transcript. Put a .txt, .lab or .TextGrid file of the same name beside it.`,
    );
  }
  const { annotation, warnings } = await readAnnotationFile(annotationPaths[0]);
  return { speakers: speakersOf(annotation, basename(annotationPaths[0]), options), warnings };
}
