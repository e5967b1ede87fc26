import { acousticsFor } from '../../../core/corpus/speaker-table.ts';
import { hitTest } from '../../../core/measuring/filter.ts';
import { measure } from '../../../core/measuring/measure.ts';
import type { Row } from '../../../core/measuring/table.ts';
import { type MeasuredToken, tokensOf } from '../../../core/measuring/tokens.ts';
import { withSound } from '../../files/sound.ts';
import { openRecording, partsOf, tierNamesIn } from './parts.ts';
import type { MeasureInput } from './request.ts';

export interface Measured {
  /** In the order of the tiers. */
  rows: Row[];
  /** How many intervals were left out as not said. */
  unsaid: number;
  warnings: string[];
}

/** Measures each tier on its speaker's channel and with their settings. */
export async function measureRows(
  { recording, request, voices }: MeasureInput,
  isWanted: (token: MeasuredToken) => boolean = () => true,
): Promise<Measured> {
  const opened = await openRecording(recording);
  const { annotation, name: file, duration, edges } = opened;
  const { query, table, points, trackStepMs } = request;
  const isHit = query ? hitTest(query, file, annotation, table.speakersFrom) : (): boolean => true;
  const found = tokensOf(annotation, request.tiers && tierNamesIn(opened, request.tiers));
  const [tokens, unsaid] = [found.tokens, found.unsaid].map((all) => all.filter((one) => isWanted(one) && isHit(one)));
  const rows = new Map<MeasuredToken, Row>();
  for (const { speaker, voice, channel, tokens: own } of partsOf(opened, tokens, table)) {
    const { settings = acousticsFor(speaker, request.settings), vowels } = voices?.get(voice) ?? {};
    const measured = await withSound({ ...recording, channel }, ({ source }) =>
      measure(source, own, { settings, vowels, points, trackStepMs }),
    );
    for (const [i, row] of measured.entries()) {
      const [startEdge, endEdge] = [row.start, row.end].map((time) => edges.get(row.tier)?.get(time));
      rows.set(own[i], { ...row, file, speaker, channel: opened.channels === 1 ? 0 : channel, startEdge, endEdge });
    }
  }
  const warnings = [...opened.warnings];
  if (tokens.some(({ start }) => start >= duration))
    warnings.push(
      `${opened.path ?? file}: it goes on after the recording ends at ${duration} s. Check that they belong together.`,
    );
  return { rows: tokens.flatMap((token) => rows.get(token) ?? []), unsaid: unsaid.length, warnings };
}
