import { type ReactElement, useState } from 'react';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { Button } from '../../controls/buttons.tsx';
import { formatLength } from '../../controls/format.ts';
import { Empty, Fault } from '../../controls/layout.tsx';
import { List } from '../../controls/list.tsx';
import { Modal } from '../../controls/modal.tsx';
import { inProject, useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { listedRecordings } from './listing.ts';
import { removeRecordings, restoreRecording } from './removal.ts';

/** While the list is filtered, it also offers to remove all that the filter shows. */
export function RemoveDialog({ recording }: { recording: { id: number; name: string } }): ReactElement {
  const [listed] = useState(() => listedRecordings().map(({ id }) => id));
  const isFiltered = useProject((state) => listed.length < state.recordings.size);
  return (
    <Modal
      title={`Remove ${recording.name} from the project?`}
      onClose={closeDialog}
      onSubmit={() => removeRecordings([recording.id])}
      actions={
        <>
          {isFiltered && listed.length > 1 && listed.includes(recording.id) && (
            <Button onPress={() => removeRecordings(listed)}>Remove all {listed.length} listed</Button>
          )}
          <Button data-first type="submit" look="primary">
            Remove
          </Button>
        </>
      }
    >
      <p>It is left out of every search, table and export. No file is deleted, and its tiers are kept.</p>
      <p className="muted">To bring it back, undo this, or choose Corpus, Removed recordings.</p>
    </Modal>
  );
}

export function RemovedDialog(): ReactElement {
  const [index, setIndex] = useState(0);
  const revision = useProject((state) => state.revision);
  const { value: removed, error } = useAnswer(revision, () => json(projectRoutes.removed.$get(inProject())));
  const chosen = Math.min(index, (removed?.length ?? 0) - 1);
  return (
    <Modal
      title="Removed recordings"
      onClose={closeDialog}
      actions={
        <Button look="primary" disabled={chosen < 0} onPress={() => removed && restoreRecording(removed[chosen].id)}>
          Bring back
        </Button>
      }
    >
      <p className="muted">A recording comes back with its tiers, its notes and its steps of undo.</p>
      <Fault error={error} />
      <div className="dialog-list">
        {removed?.length === 0 ? (
          <Empty>No recording is removed.</Empty>
        ) : (
          <List
            label="Removed recordings"
            items={removed ?? []}
            rowHeight={28}
            chosen={chosen}
            onChoose={(_, at) => setIndex(at)}
            onActivate={({ id }) => restoreRecording(id)}
            row={({ name, duration, boundaries }) => (
              <>
                <span className="grow clipped">{name}</span>
                <span className="muted">
                  {formatLength(duration)} · {count(boundaries, 'boundary', 'boundaries')}
                </span>
              </>
            )}
          />
        )}
      </div>
    </Modal>
  );
}
