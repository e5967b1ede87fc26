import {
  type AnnotationTier,
  boundaryTimes,
  type IntervalTier,
  tierFromBoundaries,
} from '../../../core/annotation/annotation.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import { channelOf } from '../../../core/annotation/speakers.ts';
import { InputError } from '../../../core/errors.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import { probeAudio } from '../../files/audio.ts';
import type { FoundRecording } from '../../files/corpus.ts';
import { readSpeakersTiers } from '../../files/tier-set.ts';
import { pack } from '../../workers/packed.ts';
import { withChannels } from '../speakers/channels.ts';
import type { Case } from './run-experiment.ts';

interface Input {
  recording: FoundRecording;
  /** By default `phones`, or the only tier. */
  tier?: string;
  channel?: number;
}

/** The reference in the files beside a recording; or one for each speaker, as if a project had imported them. */
export default async function readReferences({
  recording,
  tier,
  channel,
}: Input): Promise<{ cases: Case[]; warnings: string[] }> {
  const { name, audioPath, annotationPaths } = recording;
  const { duration, channels } = (await probeAudio(audioPath)).info;
  const read = await readSpeakersTiers(annotationPaths, tier ?? 'phones', tier === undefined);
  if (read.tiers.every((own) => boundaryTimes(own.tier).length === 0))
    throw new InputError(
      `${annotationPaths[0]}: tier "${read.tiers[0].tier.name}" has no boundaries to score against.`,
    );
  let all: AnnotationTier[] = [];
  if (read.tiers[0].stem !== '') {
    const { annotation } = await readAnnotationFile(annotationPaths[0]);
    all = (await withChannels({ audioPath, channel }, withRoles(annotation))).tiers;
  }
  const cases = read.tiers.map(({ tier: own, stem }): Case => {
    const reference: IntervalTier =
      own.kind === 'interval' ? own : tierFromBoundaries(own.name, boundaryTimes(own), 0, duration);
    const spoken = all.find((other) => other.name === stem && other.role === 'utterances');
    const placed = all.find((other) => other.name === own.name);
    return {
      name: stem === '' ? name : `${name} (${stem})`,
      duration,
      audio: { audioPath, channel: channel ?? channelOf(all, placed, { channels }) },
      reference: pack(reference),
      utterances:
        spoken?.kind === 'interval' ? spoken.items.map(({ start, text }) => ({ time: start, text })) : undefined,
      tiers: [],
    };
  });
  return { cases, warnings: read.warnings };
}
