import { type ReactElement, useMemo } from 'react';
import { create } from 'zustand';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, NumberField } from '../../controls/fields.tsx';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useEditor } from '../../editor/store.ts';
import { closeDialog } from '../../state/shell.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { fileNameOf } from '../recordings/listing.ts';
import { drawFigure } from './figure.ts';
import { gatherMaterial } from './material.ts';
import { DOTS_PER_INCH, imageAddress } from './raster.ts';
import { saveFigure } from './save.ts';

/** Kept outside the dialog, so that a paper's figures come out alike. */
const useOptions = create(() => ({ widthMm: 160, signalMm: 60, hasGuides: true }));

function save(svg: string, format: 'svg' | 'png'): Promise<void> {
  const { recording, view } = useEditor.getState();
  return saveFigure(
    svg,
    `${fileNameOf(recording?.name ?? '')} ${view.start.toFixed(2)}-${view.end.toFixed(2)}`,
    format,
  );
}

export function FigureDialog(): ReactElement {
  const { widthMm, signalMm, hasGuides } = useOptions();
  const guideTier = useEditor((state) => (hasGuides && state.tier) || undefined);
  const { value: material, error } = useAnswer('material', gatherMaterial);
  const svg = useMemo(
    () => material && drawFigure(material, { widthMm, signalMm, guideTier }),
    [material, widthMm, signalMm, guideTier],
  );
  const { value: preview } = useAnswer(
    [svg !== undefined, widthMm, signalMm, guideTier],
    async () => svg && imageAddress(svg),
  );
  return (
    <Modal
      wide
      onClose={closeDialog}
      title="Save the view as a figure"
      onSubmit={() => svg && save(svg, 'svg')}
      actions={
        <>
          <Button disabled={!svg} title={`At ${DOTS_PER_INCH} dots per inch`} onPress={() => svg && save(svg, 'png')}>
            Save as PNG…
          </Button>
          <Button type="submit" look="primary" disabled={!svg}>
            Save as SVG…
          </Button>
        </>
      }
    >
      <div className="line figure-options">
        <NumberField
          label="Width (mm)"
          value={widthMm}
          min={70}
          max={400}
          onChange={(value) => useOptions.setState({ widthMm: value })}
        />
        <NumberField
          label="Height of the signal (mm)"
          value={signalMm}
          min={25}
          max={200}
          onChange={(value) => useOptions.setState({ signalMm: value })}
        />
        <Checkbox
          label="Boundaries through the signal"
          checked={hasGuides}
          onChange={(on) => useOptions.setState({ hasGuides: on })}
        />
      </div>
      <Fault error={error} />
      {preview && <img className="figure-preview" src={preview} alt="The figure" />}
      <p className="muted">The figure has the rows, tiers and tracks that the editor shows.</p>
    </Modal>
  );
}
