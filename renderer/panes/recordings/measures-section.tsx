import type { ReactElement } from 'react';
import { Facts, Section } from '../../controls/layout.tsx';
import { allTracksOver, formatMeasure, MEASURES, measureIn } from '../../editor/measures.ts';
import { selectedAcoustics } from '../../editor/speaker.ts';
import { useSettledSelection } from '../../editor/use-settled-selection.ts';
import { useAnswer } from '../../state/use-answer.ts';

/** Pitch, formants and intensity at the cursor, or their means over the selection. */
export function MeasuresSection(): ReactElement {
  const { span, source } = useSettledSelection();
  const { value: found = {} } = useAnswer([span, source, selectedAcoustics()], async () => {
    const tracks = source === '' ? {} : await allTracksOver(span);
    return Object.fromEntries(MEASURES.map((measure) => [measure, measureIn(tracks, measure, span)]));
  });
  return (
    <Section title={span.end > span.start ? 'Means over the selection' : 'At the cursor'}>
      <div className="acoustics">
        <Facts facts={MEASURES.map((measure) => [measure, formatMeasure(measure, found[measure] ?? Number.NaN)])} />
      </div>
    </Section>
  );
}
