import type { ReactElement } from 'react';
import { Button } from '../controls/buttons.tsx';
import { useOutbox } from '../state/outbox.ts';
import { useProject } from '../state/project.ts';
import { showDialog } from '../state/shell.ts';

function Fault(): ReactElement | null {
  const unsaved = useOutbox((state) => state.fault);
  const fault = useProject((state) => state.fault);
  const isDamaged = useProject((state) => state.isDamaged);
  if (unsaved === null && fault === null) return null;
  return (
    <div className="banner error" role="alert">
      {unsaved === null
        ? fault
        : `Your last edit is not saved. ${unsaved} Juncture keeps trying while this window stays open, and editing is paused until then.`}
      {isDamaged && (
        <Button onPress={() => showDialog({ name: 'backups', path: useProject.getState().path })}>Show backups</Button>
      )}
    </div>
  );
}

/** What the user must know about the project as a whole. */
export function Banners(): ReactElement {
  const readOnly = useProject((state) => state.readOnly);
  return (
    <>
      <Fault />
      {readOnly !== null && (
        <div className="banner" role="status">
          {readOnly}
        </div>
      )}
    </>
  );
}
