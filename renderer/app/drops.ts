import { bridge } from '../api/client.ts';
import { openGiven, openPath } from '../panes/projects/open.ts';
import { attempt, notify } from '../state/notices.ts';
import { pick } from '../state/pick.ts';

/** The first `file:` address of those that some file managers send along with a drop. */
function addressIn(list: string): string | undefined {
  return list.split(/\r?\n/).find((line) => line.startsWith('file:'));
}

async function openDropped(data: DataTransfer): Promise<void> {
  const [file] = data.files;
  const known = (file && bridge()?.pathOf(file)) || addressIn(data.getData('text/uri-list'));
  if (known) return openGiven(known);
  if (!file) return;
  // Audio stays where it is, so a copy from the browser would not do.
  const isFolder = data.items[0]?.webkitGetAsEntry()?.isDirectory ?? false;
  notify('A browser does not tell where a dropped file is, so Juncture has to ask.');
  const path = await pick({ kind: isFolder ? 'folder' : 'file', title: `Where is “${file.name}”?`, name: file.name });
  if (path) await openPath(path);
}

export function acceptDrops(): void {
  const holdsFiles = ({ dataTransfer }: DragEvent): boolean =>
    dataTransfer?.types.some((type) => type === 'Files' || type === 'text/uri-list') ?? false;
  addEventListener('dragover', (event) => {
    if (holdsFiles(event)) event.preventDefault();
  });
  addEventListener('drop', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    attempt(() => openDropped(event.dataTransfer as DataTransfer));
  });
}
