import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import type { Query } from '../../../core/corpus/search.ts';
import { ownColumns, type SpeakerTable } from '../../../core/corpus/speaker-table.ts';
import type { Dialect } from '../../../core/formats/spreadsheet.ts';
import type { Edges } from '../../../core/measuring/edges.ts';
import type { Layout } from '../../../core/measuring/table.ts';
import type { Timing } from '../../../core/measuring/timing.ts';
import type { Voice } from '../../../core/measuring/voice.ts';
import type { AudioRef } from '../../files/sound.ts';
import type { Packed } from '../../workers/packed.ts';

/** What the command line and the window both ask for. */
export interface MeasureRequest extends Timing {
  /** `phones` takes in every `NAME - phones`. All interval tiers when absent. */
  tiers?: readonly string[];
  /** Only its hits are measured. */
  query?: Query;
  settings: AcousticSettings;
  /** When present, each speaker's settings are found from their speech, but for these. */
  auto?: Partial<AcousticSettings>;
  table: SpeakerTable;
  dialect?: Dialect;
}

export interface MeasuredRecording extends AudioRef {
  /** What the `file` column says. */
  name: string;
  /** The path of its annotation file, or what a project holds. */
  annotation: string | Packed<{ annotation: Annotation; edges: Edges }>;
}

export interface MeasureInput {
  recording: MeasuredRecording;
  request: MeasureRequest;
  /** Those of this recording's speakers, where the request is for their own settings. */
  voices?: Map<string, Voice>;
}

export function layoutOf({ points, trackStepMs, dialect, table }: MeasureRequest): Layout {
  return { points, trackStepMs, dialect, speakerColumns: ownColumns(table.speakers) };
}
