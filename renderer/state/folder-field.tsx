import type { ReactElement } from 'react';
import { Button } from '../controls/buttons.tsx';
import { pick } from './pick.ts';

/** The folder that something is written to. `title` heads the dialog in which another is chosen. */
export function FolderField({
  folder,
  title,
  onChange,
}: {
  folder: string;
  title: string;
  onChange(folder: string): void;
}): ReactElement {
  return (
    <div className="field">
      <span>To</span>
      <div className="line">
        <span className="grow path">{folder}</span>
        <Button onPress={async () => onChange((await pick({ kind: 'folder', title })) ?? folder)}>
          Choose a folder…
        </Button>
      </div>
    </div>
  );
}
