import { type ReactElement, useState } from 'react';
import type { Query } from '../../../core/corpus/search.ts';
import { Button } from '../../controls/buttons.tsx';
import { NumberField } from '../../controls/fields.tsx';
import { Modal } from '../../controls/modal.tsx';
import { selectedTier, useEditor } from '../../editor/store.ts';
import { FolderField } from '../../state/folder-field.tsx';
import { runJob } from '../../state/jobs.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';

let last: { project: string; folder: string; marginMs: number } | undefined;

/** Saves the selection, or each hit of a search, as a WAV file with a TextGrid. */
export function ClipsDialog({ of }: { of: 'selection' | Query }): ReactElement {
  const { path: project, folder: corpus } = useProject.getState();
  // Beside the corpus: within it, the clips would be taken in as recordings.
  const [options, setOptions] = useState(
    last?.project === project ? last : { project, folder: `${corpus} clips`, marginMs: 0 },
  );
  const { folder, marginMs } = options;
  const save = async (): Promise<void> => {
    const { recording, selection } = useEditor.getState();
    const common = { folder, marginSeconds: marginMs / 1000 };
    last = options;
    closeDialog();
    if (of !== 'selection') await runJob('saveHits', { ...common, query: of });
    else if (recording)
      await runJob('saveSelection', {
        ...common,
        ...selection,
        recording: recording.id,
        tierName: selectedTier()?.name,
      });
  };

  return (
    <Modal
      onClose={closeDialog}
      title={of === 'selection' ? 'Save the selection as WAV and TextGrid' : 'Save each hit as WAV and TextGrid'}
      onSubmit={save}
      actions={
        <Button data-first type="submit" look="primary">
          Save
        </Button>
      }
    >
      <FolderField
        folder={folder}
        title="Save into a folder"
        onChange={(chosen) => setOptions({ ...options, folder: chosen })}
      />
      <NumberField
        label="Margin (ms)"
        hint="This much sound is saved before and after each clip too."
        value={marginMs}
        min={0}
        max={10_000}
        onChange={(value) => setOptions({ ...options, marginMs: value })}
      />
      <p className="muted">
        The sound is the speaker’s channel, and the TextGrid has every tier, from time 0. Files are named by recording
        and time, and none is replaced.
      </p>
    </Modal>
  );
}
