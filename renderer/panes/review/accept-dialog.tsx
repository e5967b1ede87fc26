import { type ReactElement, useState } from 'react';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field, Select } from '../../controls/fields.tsx';
import { formatPercent } from '../../controls/format.ts';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { allSaved } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { startOver } from './queue.ts';
import { useReview } from './store.ts';

export function AcceptDialog(): ReactElement {
  const recording = useEditor((state) => state.recording);
  const revision = useProject((state) => state.revision);
  const { scope = null, speaker } = useReview.getState().of ?? {};
  const [where, setWhere] = useState(speaker ? 'speaker' : scope === null ? 'all' : 'one');
  const [percent, setPercent] = useState(90);
  const request = {
    scope: where === 'one' && recording ? recording.id : null,
    least: percent / 100,
    speaker: where === 'speaker' ? speaker : undefined,
  };
  const { value: preview, error } = useAnswer([request, revision], async () => {
    await allSaved();
    return { request, ...(await json(projectRoutes.corpus['bulk-preview'].$post({ ...inProject(), json: request }))) };
  });
  // While the slider is ahead of the count, Accept would do other than it says.
  const isCounted = JSON.stringify(preview?.request) === JSON.stringify(request);
  const accept = async (): Promise<void> => {
    closeDialog();
    await runJob('acceptAbove', request);
    await startOver();
  };
  return (
    <Modal
      onClose={closeDialog}
      title="Accept the rest above a confidence"
      onSubmit={accept}
      actions={
        <Button type="submit" look="primary" disabled={!isCounted || !preview?.accepted}>
          Accept
        </Button>
      }
    >
      <Field label="In">
        <Select
          value={where}
          options={[
            ['all', 'All recordings that are not done'],
            ...(speaker ? [['speaker', `The tiers of ${speaker}`] as const] : []),
            ...(recording ? [['one', recording.name] as const] : []),
          ]}
          onChange={setWhere}
        />
      </Field>
      <Field label={`From ${percent}% up`}>
        <input
          data-first
          type="range"
          min={0}
          max={99}
          value={percent}
          onChange={(event) => setPercent(event.target.valueAsNumber)}
        />
      </Field>
      <Fault error={error} />
      {preview && (
        <p className="note" aria-live="polite">
          This accepts <b>{count(preview.accepted, 'boundary', 'boundaries')}</b>, and is expected to leave{' '}
          <b>{count(Math.round(preview.expectedErrors), 'error')}</b> among them
          {preview.accepted > 0 && ` (${formatPercent(preview.expectedErrors / preview.accepted, 1)})`}.{' '}
          {count(preview.toReview, 'place')} will be left to review.
        </p>
      )}
      <p className="muted">
        An error is a boundary more than 20 ms off. The estimate holds for the learned model and the aligner; the other
        methods’ strengths are not chances. Boundaries accepted here stay marked as unseen, and are never learned from.
      </p>
    </Modal>
  );
}
