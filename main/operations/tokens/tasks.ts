import { spanIndexAt } from '../../../core/annotation/find.ts';
import { middleOf, type Span } from '../../../core/annotation/tier.ts';
import { buffered } from '../../../core/audio/signal.ts';
import { SHAPE_RATE, shapeOfToken, unlikenesses } from '../../../core/corpus/tokens/unlikeness.ts';
import type { Row } from '../../../core/measuring/row.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';
import type { MeasureInput } from '../measure/recording.ts';
import { measureRows } from '../measure/rows.ts';

/** As the table of measurements has them: at the midpoint, in Hz and dB, and the voice onset time in seconds. */
export type TokenValues = Pick<Row, 'f0' | 'f1' | 'f2' | 'f3' | 'intensity' | 'vot'> & { centre?: number };

/** Measures the intervals that now hold the middles of the places. */
export async function measurePlaces(
  input: MeasureInput & { places: (Span & { tierName: string })[] },
): Promise<(TokenValues | undefined)[]> {
  const middles = input.places.map((place, index) => ({ tier: place.tierName, start: middleOf(place), index }));
  const byTier = Map.groupBy(
    middles.sort((a, b) => a.start - b.start),
    ({ tier }) => tier,
  );
  const placesIn = ({ tier, start, end }: Span & { tier: string }): typeof middles => {
    const own = byTier.get(tier) ?? [];
    return own.slice(spanIndexAt(own, start) + 1, spanIndexAt(own, end) + 1);
  };
  const values: (TokenValues | undefined)[] = [];
  const keep = (row: Row): void => {
    const { f0, f1, f2, f3, intensity, vot, moments } = row;
    for (const { index } of placesIn(row))
      values[index] = { f0, f1, f2, f3, intensity, vot, centre: moments?.centreOfGravityHz };
  };
  await measureRows(input, keep, (token) => placesIn(token).length > 0);
  return values;
}

export function shapesOf({ spans, ...audio }: AudioRef & { spans: Span[] }): Promise<number[][]> {
  return withSound(
    audio,
    ({ source }) => {
      const sound = buffered(source);
      return spans.map((span) => shapeOfToken(sound, span));
    },
    SHAPE_RATE,
  );
}

export function compareShapes(input: Parameters<typeof unlikenesses>): (number | null)[] {
  return unlikenesses(...input);
}
