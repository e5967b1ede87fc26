import { basename } from 'node:path';
import type { CheckedSpan } from '../../../core/annotation/checked.ts';
import { checkedSpans } from '../../../core/annotation/checked.ts';
import { importTiers } from '../../../core/annotation/exchange.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import { channelOf, tiersCalled } from '../../../core/annotation/speakers.ts';
import { leftOutAsUnsaid, readUnsaid } from '../../../core/annotation/unsaid.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { InputError } from '../../../core/errors.ts';
import { cutSpan, type Piece, readPiece } from '../../../core/learning/cutting.ts';
import { readTimedAnnotation } from '../../files/annotation.ts';
import type { FoundRecording } from '../../files/corpus.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSpeech } from '../../files/speech.ts';
import type { Packed } from '../../workers/packed.ts';
import { guidedSource, requireGuides } from '../accurate/guided.ts';
import type { Accuracy } from '../accurate/job.ts';
import type { GuideRequest } from '../accurate/tasks.ts';
import { withChannels } from '../speakers/channels.ts';

export interface Example extends AudioRef {
  /** Only what a person checked or imported. The rest of the recording counts as unknown. */
  spans: CheckedSpan[];
}

/** About half an hour of running speech, which bounds the memory and the time that training takes. */
export const MOST_PIECES = 600;

/** The checked material with its sound; an even sample of it where there is very much. */
export async function readPieces(examples: readonly Example[], { accurate }: Accuracy = {}): Promise<Piece[]> {
  const runs = examples.flatMap((example) =>
    example.spans.flatMap((span) => cutSpan(span).map((run) => ({ example, span, run }))),
  );
  const pieces: Piece[] = [];
  const lacking: GuideRequest[] = [];
  for (const [example, own] of Map.groupBy(evenSample(runs, MOST_PIECES), (one) => one.example)) {
    const heard = own.map(({ run }) => ({ start: run[0].start, end: run[run.length - 1].end }));
    await withSpeech(example, (sound) => {
      const source = guidedSource({ ...example, accurate }, sound.source, heard, (request) => lacking.push(request));
      pieces.push(...own.flatMap(({ span, run }) => readPiece(source, span, run) ?? []));
    });
  }
  requireGuides({ accurate }, lacking);
  return pieces;
}

/** The labels of many hours stay small in this form, and all workers share them. */
export interface PackedExample {
  audioPath: string;
  example: Packed<Example>;
}

export interface LabelledSpeech {
  examples: PackedExample[];
  /** Each label of the spans that are labelled, once. */
  labels: string[];
}

/** What there is to learn from each speaker's tier `name` in the files beside a recording: the same as if a project imported it. */
export async function readExamples(
  { audioPath, annotationPaths }: FoundRecording,
  name: string,
  channel?: number,
): Promise<{ examples: Example[]; warnings: string[] }> {
  if (annotationPaths.length === 0)
    throw new InputError(`${audioPath}: there is no TextGrid of the same name to learn from.`);
  const names: string[] = [];
  for (const path of annotationPaths) {
    const { annotation, warnings } = await readTimedAnnotation(path);
    names.push(...annotation.tiers.map((tier) => `"${tier.name}"`));
    if (tiersCalled(annotation.tiers, name).every(({ kind }) => kind !== 'interval')) continue;
    const { tiers } = await withChannels({ audioPath, channel }, withRoles(annotation));
    const { unsaid } = readUnsaid(annotation);
    let unsaidIntervals = 0;
    const examples = tiersCalled(tiers, name).flatMap((found) => {
      if (found.kind !== 'interval') return [];
      const extent = { start: found.items[0].start, end: found.items[found.items.length - 1].end };
      const [tier] = importTiers({ ...extent, tiers: [found] }, extent, 0).tiers;
      const isUnsaid = unsaid.testFor(found.name);
      unsaidIntervals += found.items.filter((item) => item.text !== '' && isUnsaid(item)).length;
      const own = channelOf(tiers, found, { channel, channels: Number.POSITIVE_INFINITY });
      const spans = checkedSpans(extent, tier, true, isUnsaid);
      return [{ audioPath, channel: own, spans }];
    });
    const leftOut = leftOutAsUnsaid(unsaidIntervals);
    return { examples, warnings: leftOut ? [...warnings, `${basename(path)}: ${leftOut}`] : warnings };
  }
  throw new InputError(
    `${basename(annotationPaths[0])}: there is no interval tier "${name}". Its tiers are ${names.join(', ')}; choose one with --tier.`,
  );
}
