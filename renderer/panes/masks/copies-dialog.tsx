import { type ReactElement, useState } from 'react';
import type { MaskSound } from '../../../core/corpus/masking/masked-copy.ts';
import type { WritableFormat } from '../../../core/formats/format-list.ts';
import { WRITABLE_FORMATS } from '../../../core/formats/format-list.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Field, Select } from '../../controls/fields.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useEditor } from '../../editor/store.ts';
import { FolderField } from '../../state/folder-field.tsx';
import { runJob } from '../../state/jobs.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';

const SOUNDS: [MaskSound, string][] = [
  ['tone', 'A tone'],
  ['silence', 'Silence'],
];

export function CopiesDialog(): ReactElement {
  const [folder, setFolder] = useState(`${useProject.getState().folder} masked`);
  const [sound, setSound] = useState<MaskSound>('tone');
  const [format, setFormat] = useState<WritableFormat>('textgrid');
  const [isForAll, setIsForAll] = useState(true);
  const recording = useEditor((state) => state.recording);
  const save = (): Promise<unknown> => {
    closeDialog();
    return runJob('exportMasked', {
      folder,
      sound,
      format,
      recordings: isForAll || !recording ? undefined : [recording.id],
    });
  };

  return (
    <Modal
      title="Export masked copies"
      onClose={closeDialog}
      onSubmit={save}
      actions={
        <Button data-first type="submit" look="primary">
          Export
        </Button>
      }
    >
      <FolderField folder={folder} title="A new or empty folder" onChange={setFolder} />
      <Field label="Mask with">
        <Select<MaskSound> value={sound} options={SOUNDS} onChange={setSound} />
      </Field>
      <Field label="Tiers as">
        <Select<WritableFormat>
          value={format}
          options={WRITABLE_FORMATS.map(({ id, title }) => [id, title] as const)}
          onChange={setFormat}
        />
      </Field>
      {recording && (
        <Checkbox label={`Only ${recording.name}`} checked={!isForAll} onChange={(isOnly) => setIsForAll(!isOnly)} />
      )}
      <p className="muted">
        Each copy is a WAV file with every channel masked, and its tiers with the text replaced. Listed words that you
        have not heard are masked too. A voice can still tell who speaks.
      </p>
    </Modal>
  );
}
