import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../controls/buttons.tsx';
import { Readout } from '../editor/readout.tsx';
import { AccurateOffer } from '../panes/model/accurate.tsx';
import { LearnOffer } from '../panes/model/model-panel.tsx';
import { RunningDownloads } from '../panes/models/progress.tsx';
import { CommandButton, Key } from '../state/commands/command-button.tsx';
import { cancelJob } from '../state/jobs.ts';
import { useOutbox } from '../state/outbox.ts';
import { useProject } from '../state/project.ts';
import { useXsampa } from '../state/xsampa.ts';

function SaveState(): ReactElement {
  const atRest = useProject(({ readOnly }) => (readOnly === null ? 'Saved' : 'Read-only'));
  const text = useOutbox(({ pending, drafts, isTypedAhead, fault }) =>
    fault !== null ? 'Not saved' : pending.length + drafts > 0 || isTypedAhead ? 'Saving…' : atRest,
  );
  return (
    <span
      className={`save-state ${text === 'Not saved' ? 'fault' : ''}`}
      title="Every edit goes into the project as you make it."
    >
      {text}
    </span>
  );
}

function Jobs(): ReactElement[] {
  return useProject((state) => state.jobs)
    .filter((job) => job.state === 'running')
    .map(({ id, title, fraction }) => (
      <span key={id} className="job">
        {title}
        <progress value={fraction > 0 ? fraction : undefined} aria-label={title} />
        <Button look="quiet" aria-label={`Cancel: ${title}`} title="Cancel" onPress={() => cancelJob(id)}>
          <X size={13} aria-hidden />
        </Button>
      </span>
    ));
}

export function StatusBar(): ReactElement {
  const isXsampa = useXsampa((state) => state.isOn);
  return (
    <footer className="status-bar">
      <SaveState />
      {isXsampa && (
        <CommandButton id="xsampa" look="quiet">
          X-SAMPA
        </CommandButton>
      )}
      <Jobs />
      <RunningDownloads />
      <AccurateOffer />
      <LearnOffer />
      <Readout />
      <span className="keys-hint">
        <Key id="shortcuts" /> keys
      </span>
    </footer>
  );
}
