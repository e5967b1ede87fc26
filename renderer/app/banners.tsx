import type { ReactElement } from 'react';
import { Button } from '../controls/buttons.tsx';
import { CommandButton } from '../state/commands/command-button.tsx';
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

function Handout(): ReactElement | null {
  const handout = useProject((state) => state.handout);
  const checker = useProject((state) => state.checker);
  if (!handout) return null;
  return (
    <div className="banner" role="note">
      <span className="grow">
        {handout.sample
          ? `This is a sample of ${handout.from}, for ${checker}. Place and label the phones of each stretch that the tier “sample” shows.`
          : `This is a part of ${handout.from}, handed out to ${checker}.`}{' '}
        When you are done, send this folder back.
      </span>
      {handout.labeller === '' && <CommandButton id="your-name">Change the name…</CommandButton>}
    </div>
  );
}

/** What the user must know about the project as a whole. */
export function Banners(): ReactElement {
  const readOnly = useProject((state) => state.readOnly);
  return (
    <>
      <Fault />
      <Handout />
      {readOnly !== null && (
        <div className="banner" role="status">
          {readOnly}
        </div>
      )}
    </>
  );
}
