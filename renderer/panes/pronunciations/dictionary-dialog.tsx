import type { ReactElement } from 'react';
import { Button } from '../../controls/buttons.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { setDictionary } from './actions.ts';

/** Asks before the file at `path` takes the place of the project's dictionary. */
export function DictionaryDialog({ path }: { path: string }): ReactElement {
  const old = useProject((state) => state.settings.dictionaryName);
  const name = path.split(/[/\\]/).at(-1);
  const replace = (): Promise<void> => {
    closeDialog();
    return setDictionary(path);
  };
  return (
    <Modal
      title={`Replace the dictionary ${old}?`}
      onClose={closeDialog}
      onSubmit={replace}
      actions={
        <Button data-first type="submit" look="primary">
          Replace
        </Button>
      }
    >
      <p>
        A project has one dictionary for all. {name === old ? 'The file as it is now' : name} takes its place, so the
        words that only the old one lists lose their entries. Tokens whose pronunciation changes are realigned.
      </p>
      <p className="muted">Your corrections stay, and so do typed and checked phones. You can undo this.</p>
    </Modal>
  );
}
