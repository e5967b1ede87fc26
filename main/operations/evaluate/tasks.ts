import type { AnnotationTier, IntervalTier } from '../../../core/annotation/annotation.ts';
import { boundaryTimes, tierFromBoundaries } from '../../../core/annotation/annotation.ts';
import { checkedSpans } from '../../../core/annotation/checked.ts';
import { intervalsOf } from '../../../core/annotation/exchange.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { channelOf, tiersCalled } from '../../../core/annotation/speakers.ts';
import { type Grid, type Mark, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import { referenceTiers } from '../../../core/scoring/tier-pairs.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import { probeAudio } from '../../files/audio.ts';
import type { FoundRecording } from '../../files/corpus.ts';
import { readAnnotationFiles } from '../../files/tier-set.ts';
import { readGrid } from '../../project/grids.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { utteranceMarksOf } from '../propose/segment.ts';
import { withChannels } from '../speakers/channels.ts';
import type { Case, EvaluationRequest } from './experiment.ts';

export { planExperiment } from './experiment.ts';
export { makeNoise, runVariants, scoreSystem } from './variants.ts';

export interface ProjectCase {
  recording: Recording;
  /** Of the reference. */
  tierName: string;
  reference: Packed<IntervalTier>;
  /** Those of its speaker, if it is named after one. */
  utterances?: readonly Mark[];
  /** Those that are to be scored, in the order asked. */
  tiers: Packed<IntervalTier>[];
}

function isCheckedThroughout(grid: Grid, tier: Tier, { status }: Recording): boolean {
  const [span] = checkedSpans(grid, tier, status === 'done');
  return span?.start === grid.start && span.end === grid.end;
}

/** The reference followed by the tiers to score. With no tier of the reference's own name, there is a set for each speaker. */
function setsIn(grid: Grid, { reference, tiers }: EvaluationRequest): Tier[][] {
  const named = tierNamed(grid, reference);
  return (named ? [named] : tiersCalled(ownTiers(grid), reference))
    .map((first) => {
      const stem = first.name.slice(0, -reference.length);
      return [first, ...tiers.flatMap((name) => tierNamed(grid, stem + name) ?? [])];
    })
    .filter((set) => set.length > tiers.length);
}

/** The recordings that have every tier asked for, and how many more there are whose reference a person has not seen throughout. */
export const readScorable = onProject((project, request: EvaluationRequest): { fit: Recording[]; unchecked: number } =>
  project.read(() => {
    let unchecked = 0;
    const fit = readRecordings(project).filter((recording) => {
      if (request.onlyDone && recording.status !== 'done') return false;
      const grid = readGrid(project, recording.id);
      const sets = setsIn(grid, request);
      const isFit = sets.some(([reference]) => isCheckedThroughout(grid, reference, recording));
      if (!isFit && sets.length > 0) unchecked++;
      return isFit;
    });
    return { fit, unchecked };
  }),
);

export const readCases = onProject(
  (project, { request, recordings }: { request: EvaluationRequest; recordings: Recording[] }): ProjectCase[] =>
    project.read(() =>
      recordings.flatMap((recording) => {
        const grid = readGrid(project, recording.id);
        return setsIn(grid, request)
          .filter(([reference]) => isCheckedThroughout(grid, reference, recording))
          .map((set) => {
            const [reference, ...tiers] = set.map((tier) => pack(intervalsOf(grid, tier)));
            return {
              recording,
              tierName: set[0].name,
              reference,
              utterances: utteranceMarksOf(grid, set[0].name),
              tiers,
            };
          });
      }),
    ),
);

interface ReadReferencesInput {
  recording: FoundRecording;
  /** By default `phones`, or the only tier. */
  tier?: string;
  channel?: number;
}

/** The reference in the files beside a recording; or one for each speaker, as if a project had imported them. */
export async function readReferences({
  recording,
  tier,
  channel,
}: ReadReferencesInput): Promise<{ cases: Case[]; warnings: string[] }> {
  const { name, audioPath, annotationPaths } = recording;
  const { duration, channels } = (await probeAudio(audioPath)).info;
  const read = referenceTiers(await readAnnotationFiles(annotationPaths), tier);
  if (read.tiers.every((own) => boundaryTimes(own.tier).length === 0))
    throw new InputError(
      `${annotationPaths[0]}: tier "${read.tiers[0].tier.name}" has no boundaries to score against.`,
    );
  let all: AnnotationTier[] = [];
  if (read.tiers[0].stem !== '') {
    const { annotation } = await readAnnotationFile(annotationPaths[0], { recording: audioPath });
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
