import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import type { Annotation, AnnotationTier } from '../../../core/annotation/annotation.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import { channelOf, speakerOf, tiersCalled } from '../../../core/annotation/speakers.ts';
import { labelOf, personOf } from '../../../core/corpus/people.ts';
import type { Query } from '../../../core/corpus/search.ts';
import type { SpeakerRow } from '../../../core/corpus/speaker-table.ts';
import { ownColumns, type SpeakerTable } from '../../../core/corpus/speaker-table.ts';
import type { Dialect } from '../../../core/formats/spreadsheet.ts';
import { tiersNamed } from '../../../core/formats/tier-choice.ts';
import type { Edges } from '../../../core/measuring/edges.ts';
import { edgesOfFile } from '../../../core/measuring/edges.ts';
import type { Extras, Layout } from '../../../core/measuring/table.ts';
import type { Timing } from '../../../core/measuring/timing.ts';
import type { MeasuredToken } from '../../../core/measuring/tokens.ts';
import type { Voice } from '../../../core/measuring/voice.ts';
import type { Flag } from '../../../core/options.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import { probeAudio } from '../../files/audio.ts';
import type { AudioRef } from '../../files/sound.ts';
import type { Packed } from '../../workers/packed.ts';
import { unpack } from '../../workers/packed.ts';
import type { Pronouncing } from '../pronounce/lexicon.ts';
import { withChannels } from '../speakers/channels.ts';

/** What the command line and the window both ask for. */
export interface MeasureRequest extends Timing, Extras {
  /** `phones` takes in every `NAME - phones`. All interval tiers when absent. */
  tiers?: readonly string[];
  /** Only its hits are measured. */
  query?: Query;
  settings: AcousticSettings;
  /** When present, each speaker's settings are found from their speech, but for these. */
  auto?: Partial<AcousticSettings>;
  table: SpeakerTable;
  dialect?: Dialect;
  /** Rows with any of these are left out. */
  leaveOut?: readonly Flag[];
  /** For the phonemes and the syllables. With no language, English is tried. */
  pronouncing?: Pronouncing & { language?: string };
}

export interface MeasuredRecording extends AudioRef {
  /** Of a project's recording. */
  id?: number;
  /** What the `file` column says. */
  name: string;
  /** Set where a tier that is asked for must be there, although the annotation is in memory. */
  isOfFile?: boolean;
  /** The path of its annotation file, or what a project holds. */
  annotation: string | Packed<{ annotation: Annotation; edges: Edges }>;
}

export interface MeasureInput {
  recording: MeasuredRecording;
  request: MeasureRequest;
  /** Those of this recording's speakers, where the request is for their own settings. */
  voices?: Map<string, Voice>;
}

export function layoutOf({ points, trackStepMs, dialect, context, voice, table }: MeasureRequest): Layout {
  return { points, trackStepMs, dialect, context, voice, speakerColumns: ownColumns(table.speakers) };
}

export interface OpenedRecording {
  id?: number;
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
  /** Their label in this recording. */
  speaker: string;
  person: SpeakerRow;
  /** The same wherever the same person speaks. */
  voice: string;
  channel?: number;
  tokens: MeasuredToken[];
}

export async function openRecording(recording: MeasuredRecording): Promise<OpenedRecording> {
  const { id, name, annotation: given, channel } = recording;
  const audio = await probeAudio(recording.audioPath);
  const { duration, channels } = audio.info;
  const read =
    typeof given === 'string'
      ? await readAnnotationFile(given, { ...audio.info, recording: recording.audioPath }).then((file) => ({
          ...file,
          edges: edgesOfFile(file.annotation),
        }))
      : { ...unpack(given), warnings: undefined };
  const annotation = await withChannels(recording, withRoles(read.annotation));
  const warnings = read.warnings ? [...audio.warnings, ...read.warnings] : [];
  const path = typeof given === 'string' ? given : recording.isOfFile ? 'The annotation' : undefined;
  return { id, name, path, annotation, edges: read.edges, duration, channel, channels, warnings };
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
    const [speaker, person] = [labelOf(table, opened, label), personOf(table, opened, label)];
    const voice = person.name || `${opened.name}\n`;
    const channel = channelOf(tiers, tier, opened);
    const part = parts.get(`${channel} ${speaker}`) ?? { speaker, person, voice, channel, tokens: [] };
    parts.set(`${channel} ${speaker}`, part);
    partOfTier.set(tier.name, part);
  }
  for (const token of tokens) partOfTier.get(token.tier)?.tokens.push(token);
  return [...parts.values()].filter((part) => part.tokens.length > 0);
}
