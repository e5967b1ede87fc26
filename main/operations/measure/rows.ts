import { countUnsaid, type MeasureOptions, measure } from '../../../core/acoustics/measurements.ts';
import { type Measurement, measurementLines } from '../../../core/acoustics/measurements-csv.ts';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import { channelOf, speakerOf } from '../../../core/annotation/speakers.ts';
import {
  acousticsFor,
  NO_SPEAKERS,
  rowFor,
  type SpeakerTable,
  speakerColumns,
} from '../../../core/corpus/speaker-table.ts';
import { probeAudio } from '../../files/audio.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { withChannels } from '../speakers/channels.ts';

export interface MeasureInput extends AudioRef, MeasureOptions {
  /** What the `file` column says. */
  name: string;
  table?: SpeakerTable;
}

/** One recording's lines of the table. */
export interface TablePart {
  lines: Packed<string>;
  rows: number;
  /** How many intervals were left out as not said. */
  unsaid: number;
  warnings: string[];
}

/** Measures each tier on its speaker's channel and with their settings. The rows are in the order of the tiers. */
export async function measureRows(input: MeasureInput, annotation: Annotation): Promise<Measurement[]> {
  const { tiers } = await withChannels(input, withRoles(annotation));
  const { channels } = (await probeAudio(input.audioPath)).info;
  const { table = NO_SPEAKERS } = input;
  const columns = speakerColumns(table);
  const plans = tiers
    .filter(({ name }) => input.tiers?.includes(name) ?? true)
    .map((tier) => ({
      name: tier.name,
      channel: channelOf(tiers, tier, { channel: input.channel, channels }),
      row: rowFor(table, input.name, speakerOf(tiers, tier)),
    }));
  let rows: Measurement[] = [];
  for (const alike of Map.groupBy(plans, ({ channel, row }) => `${channel} ${row.name}`).values()) {
    const [{ channel, row }] = alike;
    const settings = acousticsFor(row, { ...DEFAULT_ACOUSTICS, ...input.settings });
    const options = { tiers: alike.map(({ name }) => name), settings };
    const own = await withSound({ ...input, channel }, ({ source }) =>
      measure(source, input.name, annotation, options),
    );
    const speaker = columns.map((column, i) => (i === 0 ? row.name : (row.columns[column] ?? '')));
    rows = rows.concat(own.map((each) => ({ ...each, speaker })));
  }
  if (new Set(plans.map(({ name }) => name)).size < plans.length) return rows;
  const places = new Map(plans.map(({ name }, place) => [name, place]));
  return rows.sort((a, b) => (places.get(a.tier) ?? 0) - (places.get(b.tier) ?? 0));
}

export async function tablePart(
  input: MeasureInput,
  annotation: Annotation,
  duration: number,
  annotationName: string,
): Promise<TablePart> {
  const rows = await measureRows(input, annotation);
  const isLonger = rows.some(({ start }) => start >= duration);
  const warning = `${annotationName}: it goes on after the recording ends at ${duration} s. Check that they belong together.`;
  return {
    lines: pack(measurementLines(rows)),
    rows: rows.length,
    unsaid: countUnsaid(annotation, input),
    warnings: isLonger ? [warning] : [],
  };
}
