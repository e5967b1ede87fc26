import { CornerLeftUp, File, Folder } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { hasEnding, withEnding } from '../../core/file-ending.ts';
import { api, json } from '../api/client.ts';
import type { DiskEntry, Listing, PickRequest } from '../api/types.ts';
import { Button } from '../controls/buttons.tsx';
import { Field } from '../controls/fields.tsx';
import { Fault } from '../controls/layout.tsx';
import { List } from '../controls/list.tsx';
import { Modal } from '../controls/modal.tsx';
import { useAnswer } from '../state/use-answer.ts';

function isOffered({ name, isFolder }: DiskEntry, { kind, extensions }: PickRequest): boolean {
  return isFolder || kind === 'folder' || !extensions || hasEnding(name, extensions);
}

function joined({ path, separator }: Listing, name: string): string {
  return path.endsWith(separator) ? path + name : path + separator + name;
}

const isFullPath = (name: string): boolean => /^(["']?([/\\~]|[a-z]:[/\\])|file:)/i.test(name);

const locate = (path: string): Promise<{ path: string; kind: string }> =>
  json(api.locate.$post({ json: { path: path.trim() } }));

/** Picks a path where there is no native dialog. A path can also be typed or pasted. */
export function DiskBrowser({
  request,
  answer,
}: {
  request: PickRequest;
  answer(path: string | null): void;
}): ReactElement | null {
  const [folder, setFolder] = useState(request.start ?? '');
  const [typed, setTyped] = useState<string>();
  const [name, setName] = useState(request.name ?? '');
  const [chosen, setChosen] = useState<number>();
  // A warning holds only for what stood in the fields when it was given.
  const fields = JSON.stringify([folder, typed, name]);
  const [warned, setWarned] = useState<{ fields: string; path: string }>();
  const inTheWay = warned?.fields === fields ? warned.path : undefined;
  const { value: listing, error } = useAnswer(folder, () => json(api.disk.$post({ json: { path: folder } })));
  const entries = listing?.entries.filter((entry) => isOffered(entry, request)) ?? [];
  const index = chosen ?? entries.findIndex((entry) => entry.name === request.name);
  const entry: DiskEntry | undefined = entries[index];

  const enter = (path: string): void => {
    setFolder(path);
    setTyped(undefined);
    setChosen(undefined);
  };
  const save = async (wanted: string): Promise<void> => {
    const found = await locate(wanted);
    if (found.kind === 'folder') {
      if (wanted !== typed) setName(request.name ?? '');
      return enter(found.path);
    }
    const { path, kind } = await locate(withEnding(found.path, request.extensions));
    return kind === 'none' || inTheWay === path ? answer(path) : setWarned({ fields, path });
  };
  const submit = async (): Promise<void> => {
    if (request.kind === 'save')
      return save(typed ?? (isFullPath(name) || !listing ? name : joined(listing, name.trim())));
    if (typed !== undefined) {
      const { path, kind } = await locate(typed);
      const isAnswer = request.kind === 'folder' ? kind !== 'file' : request.kind === 'file' && kind === 'file';
      return isAnswer ? answer(path) : enter(path);
    }
    if (!listing) return;
    if (request.kind === 'folder') return answer(entry?.isFolder ? entry.path : listing.path);
    return entry && (entry.isFolder ? enter(entry.path) : answer(entry.path));
  };

  const willReplace = inTheWay !== undefined;
  const action =
    request.kind === 'save'
      ? willReplace
        ? 'Replace'
        : 'Save'
      : request.kind === 'folder'
        ? 'Choose this folder'
        : 'Open';

  // Not before the first listing, which would replace a path that is being typed.
  if (!listing && !error) return null;
  return (
    <Modal
      title={request.title}
      onClose={() => answer(null)}
      onSubmit={submit}
      actions={
        <Button type="submit" look="primary" disabled={request.kind === 'save' && name.trim() === ''}>
          {action}
        </Button>
      }
    >
      <div className="line">
        <Button
          aria-label="Up one folder"
          title="Up one folder"
          repeats
          disabled={!listing?.parent}
          onPress={() => enter(listing?.parent ?? '')}
        >
          <CornerLeftUp size={15} aria-hidden />
        </Button>
        <input
          data-first={request.kind === 'save' ? undefined : true}
          className="grow"
          aria-label="Path"
          spellCheck={false}
          value={typed ?? listing?.path ?? folder}
          onChange={(event) => setTyped(event.target.value)}
        />
      </div>
      <div className="line">
        {listing?.places.map((place) => (
          <Button key={place.name} look="quiet" title={place.path} onPress={() => enter(place.path)}>
            {place.name}
          </Button>
        ))}
      </div>
      <Fault error={error} />
      <div className="dialog-list">
        <List
          label="Files and folders"
          items={entries}
          rowHeight={26}
          chosen={index}
          onChoose={(picked, i) => {
            setChosen(i);
            setTyped(undefined);
            if (!picked.isFolder) setName(picked.name);
          }}
          onActivate={(picked) =>
            picked.isFolder ? enter(picked.path) : request.kind === 'file' && answer(picked.path)
          }
          row={(each) => (
            <>
              {each.isFolder ? <Folder size={14} aria-label="Folder" /> : <File size={14} aria-hidden />}
              <span className={each.isFolder || request.kind !== 'folder' ? 'grow' : 'grow muted'}>{each.name}</span>
            </>
          )}
        />
      </div>
      {request.kind === 'save' && (
        <Field label="File name">
          <input data-first value={name} spellCheck={false} onChange={(event) => setName(event.target.value)} />
        </Field>
      )}
      <Fault error={inTheWay ? `${inTheWay.split(/[/\\]/).at(-1)} is already there. Replace it?` : undefined} />
    </Modal>
  );
}
