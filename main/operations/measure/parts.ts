import type { Annotation, AnnotationTier } from '../../../core/annotation/annotation.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import { channelOf, speakerOf, tiersCalled } from '../../../core/annotation/speakers.ts';
import { rowFor, type SpeakerRow, type SpeakerTable } from '../../../core/corpus/speaker-table.ts';
import { tiersNamed } from '../../../core/formats/tier-choice.ts';
import { type Edges, edgesOfFile } from '../../../core/measuring/edges.ts';
import type { MeasuredToken } from '../../../core/measuring/tokens.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import { probeAudio } from '../../files/audio.ts';
import { unpack } from '../../workers/packed.ts';
import { withChannels } from '../speakers/channels.ts';
import type { MeasuredRecording } from './request.ts';

export interface OpenedRecording {
  name: string;
  /** That of its annotation, if it is in a file. */
  path?: string;
  annotation: Annotation;
  edges: Edges;
  duration: number;
  channel?: number;
  channels: number;
  warnings: string[];
}

/** The tokens of one speaker on one channel. */
export interface Part {
  speaker: SpeakerRow;
  /** The same wherever the same person speaks. */
  voice: string;
  channel?: number;
  tokens: MeasuredToken[];
}

/** Such labels stand for other people in each recording, unless the table of speakers has them. */
const CODE = /^([A-Z]|(S|spk|speaker|channel)[ _-]?\d+)$/i;

export async function openRecording(recording: MeasuredRecording): Promise<OpenedRecording> {
  const { name, annotation: given, channel } = recording;
  const audio = await probeAudio(recording.audioPath);
  const { duration, channels } = audio.info;
  const read =
    typeof given === 'string'
      ? await readAnnotationFile(given, audio.info).then((file) => ({ ...file, edges: edgesOfFile(file.annotation) }))
      : { ...unpack(given), warnings: undefined };
  const annotation = await withChannels(recording, withRoles(read.annotation));
  const warnings = read.warnings ? [...audio.warnings, ...read.warnings] : [];
  const path = typeof given === 'string' ? given : undefined;
  return { name, path, annotation, edges: read.edges, duration, channel, channels, warnings };
}

/** The names of the tiers that are meant. A file must have each; in a project a recording may lack one. */
export function tierNamesIn({ annotation, path }: OpenedRecording, wanted: readonly string[]): string[] {
  const tiersFor = (name: string): AnnotationTier[] => {
    const called = tiersCalled(annotation.tiers, name);
    const isStem = called.length > 0 && called.every((tier) => tier.name !== name);
    return path === undefined || isStem ? called : tiersNamed(annotation, [name], path);
  };
  return wanted.flatMap(tiersFor).map(({ name }) => name);
}

export function partsOf(opened: OpenedRecording, tokens: readonly MeasuredToken[], table: SpeakerTable): Part[] {
  const { tiers } = opened.annotation;
  const parts = new Map<string, Part>();
  const partOfTier = new Map<string, Part>();
  for (const tier of tiers.filter(({ kind }) => kind === 'interval')) {
    const label = speakerOf(tiers, tier);
    const speaker = rowFor(table, opened.name, label);
    const isLocal = speaker.name === '' || (CODE.test(label) && !table.speakers.includes(speaker));
    const voice = isLocal ? `${opened.name}\n${speaker.name}` : speaker.name;
    const channel = channelOf(tiers, tier, opened);
    const part = parts.get(`${channel} ${voice}`) ?? { speaker, voice, channel, tokens: [] };
    parts.set(`${channel} ${voice}`, part);
    partOfTier.set(tier.name, part);
  }
  for (const token of tokens) partOfTier.get(token.tier)?.tokens.push(token);
  return [...parts.values()].filter((part) => part.tokens.length > 0);
}
