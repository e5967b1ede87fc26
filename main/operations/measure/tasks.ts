import { existsSync } from 'node:fs';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { buffered } from '../../../core/audio/signal.ts';
import { foldLabel, type Token } from '../../../core/corpus/label-index.ts';
import type { SpeakerRow } from '../../../core/corpus/speaker-table.ts';
import { givenSettings } from '../../../core/corpus/speaker-table.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { InputError } from '../../../core/errors.ts';
import { edgesOfGrid } from '../../../core/measuring/edges.ts';
import { normaliserOf } from '../../../core/measuring/normalising.ts';
import type { Row } from '../../../core/measuring/row.ts';
import {
  type Corpus,
  finishedLines,
  type Layout,
  measurementRecords,
  measurementsHeader,
  rowWriter,
  type WrittenRow,
} from '../../../core/measuring/table.ts';
import { tokensOf } from '../../../core/measuring/tokens.ts';
import { type Voice, type VoiceSample, voiceOf, voiceSampleOf } from '../../../core/measuring/voice.ts';
import type { ChartedVowel } from '../../../core/measuring/vowel-space.ts';
import { writeResult } from '../../files/results.ts';
import { withSound } from '../../files/sound.ts';
import { readGrid } from '../../project/grids.ts';
import type { EncodedJson, Packed, Shelves } from '../../workers/packed.ts';
import { encodeJson, fromShelves, pack, shelve, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { onProject } from '../../workspace/on-project.ts';
import { layoutOf, type MeasureInput, type MeasureRequest, openRecording, partsOf } from './recording.ts';
import { type Measured, measureRows } from './rows.ts';

export const readPackedAnnotation = onProject((project, recording: number) =>
  pack(annotationOf(readGrid(project, recording))),
);

export const readWithEdges = onProject((project, recording: number) => {
  const grid = readGrid(project, recording);
  return pack({ annotation: annotationOf(grid), edges: edgesOfGrid(grid) });
});

export interface SampledVoice {
  voice: string;
  person: SpeakerRow;
  sample: Packed<VoiceSample>;
}

/** All tiers are heard, so that a vowel's values do not depend on what else is asked for. */
export async function sampleVoices({ recording, request }: MeasureInput): Promise<SampledVoice[]> {
  const opened = await openRecording(recording);
  const sampled: SampledVoice[] = [];
  for (const { voice, person, channel, tokens } of partsOf(opened, tokensOf(opened.annotation).tokens, request.table)) {
    const sample = await withSound({ ...recording, channel }, ({ source }) =>
      voiceSampleOf(buffered(source), tokens, request.settings.formantCount),
    );
    sampled.push({ voice, person, sample: pack(sample) });
  }
  return sampled;
}

export function findVoice({ sampled, request }: { sampled: SampledVoice[]; request: MeasureRequest }): Voice {
  const { auto, settings } = request;
  const given = { ...auto, ...givenSettings(sampled[0].person), formantCount: settings.formantCount };
  return voiceOf(
    sampled.map(({ sample }) => unpack(sample)),
    given,
    settings,
  );
}

/** One recording's rows of the table. */
export interface TablePart extends Pick<Measured<never>, 'unsaid' | 'flagged' | 'warnings'> {
  written: Shelves<WrittenRow>;
  /** The numbers of those, in the table's order. */
  order: number[];
  rows: number;
  vowels: Packed<Measured<never>['vowels']>;
  otherTiers: string[];
}

export async function measureRecording(input: MeasureInput, progress: Progress): Promise<TablePart> {
  const write = rowWriter(layoutOf(input.request));
  const written: TablePart['written'] = { full: [], last: [] };
  const otherTiers = new Set<string>();
  const keep = (row: Row): number => {
    for (const name of Object.keys(row.context?.others ?? {})) otherTiers.add(name);
    return shelve(written, write(row));
  };
  const { rows: order, vowels, ...rest } = await measureRows(input, keep, undefined, progress);
  return { ...rest, written, order, rows: order.length, vowels: pack(vowels), otherTiers: [...otherTiers] };
}

function corpusOf(parts: readonly Pick<TablePart, 'vowels' | 'otherTiers'>[]): Corpus {
  const byVoice = Map.groupBy(
    parts.flatMap(({ vowels }) => [...unpack(vowels)]),
    ([voice]) => voice,
  );
  return {
    normalisers: new Map(
      Array.from(byVoice, ([voice, own]) => [voice, normaliserOf(own.flatMap(([, vowels]) => vowels))]),
    ),
    otherTiers: [...new Set(parts.flatMap(({ otherTiers }) => otherTiers))],
  };
}

export async function measureAsRecords(
  input: MeasureInput,
  progress: Progress,
): Promise<{ rows: ReturnType<typeof measurementRecords>; warnings: string[] }> {
  const { rows, vowels, warnings } = await measureRows(input, (row) => row, undefined, progress);
  const otherTiers = rows.flatMap(({ context }) => Object.keys(context?.others ?? {}));
  return {
    rows: measurementRecords(rows, layoutOf(input.request), corpusOf([{ vowels: pack(vowels), otherTiers }])),
    warnings,
  };
}

function* tableOf(parts: readonly TablePart[], layout: Layout): Generator<string> {
  const corpus = corpusOf(parts);
  yield measurementsHeader(layout, corpus);
  for (const { written, order } of parts) yield* finishedLines(fromShelves(written, order), layout, corpus);
}

/** Writes the parts of the recordings that could be measured, and gives the number of rows. An empty table replaces nothing. */
export function writeTable({
  path,
  parts,
  request,
}: {
  path: string;
  parts: TablePart[];
  request: MeasureRequest;
}): number {
  const rows = parts.reduce((sum, part) => sum + part.rows, 0);
  const isThere = existsSync(path);
  if (parts.length === 0 || (rows === 0 && isThere)) {
    const cause =
      parts.length === 0
        ? 'No recording could be measured'
        : `There is no ${request.query ? 'hit of the search' : 'labelled interval'} to measure`;
    throw new InputError(`${cause}, so ${path} ${isThere ? 'was left as it was' : 'was not written'}.`);
  }
  writeResult(path, tableOf(parts, layoutOf(request)));
  return rows;
}

export type Vowel = Token & ChartedVowel;

export interface VowelsPart {
  vowels: Packed<Vowel[]>;
  /** How many vowels are not among them: as not said, as left out by a person, and for want of formants. */
  unsaid: number;
  leftOut: number;
  unmeasured: number;
}

/** A recording with no named speaker is one of its own if it has this many vowels. Fewer say too little of a voice. */
const LEAST_VOWELS_OF_SPEAKER = 30;

export async function measureVowels(
  input: MeasureInput & { id: number; tierIds: Map<string, number> },
): Promise<VowelsPart> {
  const { rows, unsaid } = await measureRows(
    input,
    (row) => row,
    ({ kind }) => kind === 'vowel',
  );
  const vowels = rows.flatMap((row): Vowel[] => {
    const { file, tier, start, end, f1, f2, vowel = '', stress, word, analysis } = row;
    const token = { recording: input.id, recordingName: file, tier: input.tierIds.get(tier) ?? 0, tierName: tier };
    const speaker = row.person.name || (rows.length >= LEAST_VOWELS_OF_SPEAKER ? file : '');
    const how = {
      ceilingHz: row.settings.formantCeilingHz,
      isChosen: analysis === 'chosen',
      isPlain: analysis === 'fixed',
      doubtful: row.doubtful,
      points: row.points.map(({ f0 = 0, f1 = 0, f2 = 0 }) => [f0, f1, f2].map(Math.round)),
    };
    const label = foldLabel(row.label);
    return f1 && f2 ? [{ ...token, label, start, end, f1, f2, vowel, stress, word, speaker, ...how }] : [];
  });
  const leftOut = rows.filter(({ analysis }) => analysis === 'left out').length;
  return { vowels: pack(vowels), unsaid, leftOut, unmeasured: rows.length - vowels.length - leftOut };
}

export interface VowelChart extends Omit<VowelsPart, 'vowels'> {
  /** All of them, or an even sample of very many. */
  vowels: Vowel[];
  total: number;
  /** How many of the recordings could be measured. */
  measured: number;
  recordings: number;
}

/** About three hours of speech. */
const MOST_VOWELS = 40_000;

export function gatherVowels(input: { parts: VowelsPart[]; recordings: number }): EncodedJson<VowelChart> {
  const { parts, recordings } = input;
  const all = parts.flatMap(({ vowels }) => unpack(vowels));
  const [unsaid, leftOut, unmeasured] = (['unsaid', 'leftOut', 'unmeasured'] as const).map((key) =>
    parts.reduce((sum, part) => sum + part[key], 0),
  );
  const vowels = evenSample(all, MOST_VOWELS);
  return encodeJson({ vowels, measured: parts.length, recordings, unsaid, leftOut, unmeasured, total: all.length });
}
