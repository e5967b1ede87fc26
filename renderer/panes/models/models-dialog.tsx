import { type ReactElement, useState } from 'react';
import { formatBytes } from '../../../core/bytes.ts';
import { messageOf } from '../../../core/errors.ts';
import { api, json } from '../../api/client.ts';
import type { DownloadState, ListedModel } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { DownloadProgress } from './progress.tsx';
import { act, closeModels, takeFromFolder, useModels } from './store.ts';

type Row = Pick<ListedModel, 'name' | 'state' | 'bytes' | 'doneBytes' | 'licence' | 'use' | 'isOnHub'>;

/** A failure is shown in the dialog, beside what it is about. */
function tried(work: Promise<unknown>): Promise<unknown> {
  return work.catch((error: unknown) => useModels.setState({ fault: messageOf(error) }));
}

function remarkOn({ state, doneBytes, isOnHub, use }: Row): string {
  if (state === 'unfinished') return `${use} So far ${formatBytes(doneBytes)} has been downloaded.`;
  if (state !== 'damaged') return use;
  return `A file of it is missing or altered. ${isOnHub ? 'Mending downloads that file again.' : 'Take it from its folder again.'}`;
}

function Removal({ name }: { name: string }): ReactElement {
  const [isAsking, setAsking] = useState(false);
  if (!isAsking)
    return (
      <Button aria-label={`Remove ${name}`} onPress={() => setAsking(true)}>
        Remove…
      </Button>
    );
  return (
    <>
      <Button autoFocus onPress={() => setAsking(false)}>
        Keep
      </Button>
      <Button onPress={() => tried(act('remove', name)).finally(() => setAsking(false))}>Delete it</Button>
    </>
  );
}

function ModelRow({ model, download }: { model: Row; download?: DownloadState }): ReactElement {
  const { name, state, bytes, licence, isOnHub } = model;
  const chosen = useModels((now) => now.chosen);
  const isWanted = useModels((now) => now.shown?.wanted ?? now.chosen) === name;
  const action = download
    ? 'Stop'
    : { absent: 'Download', unfinished: 'Resume', damaged: 'Mend', stored: undefined }[state];
  return (
    <li>
      <input
        type="radio"
        name="recogniser"
        aria-label={`Draft with ${name}`}
        title={state === 'stored' ? 'Draft with this model' : 'Download it first'}
        checked={chosen === name}
        disabled={state !== 'stored'}
        onChange={() => tried(act('choose', name))}
      />
      <div className="grow">
        <strong>{name}</strong>{' '}
        <span className="muted">
          {formatBytes(bytes)} · {licence ?? 'no licence named'}
          {state === 'stored' && ' · on this computer'}
        </span>
        {download ? <DownloadProgress download={download} /> : <p className="muted">{remarkOn(model)}</p>}
      </div>
      {!download && state !== 'absent' && <Removal name={name} />}
      {/* One button begins and stops, so the keyboard stays on it. */}
      {action && (isOnHub || download) && (
        <Button
          look={isWanted && !download ? 'primary' : undefined}
          data-first={(isWanted && !download) || undefined}
          aria-label={`${action} ${name}`}
          onPress={() => tried(download ? act('cancel', download.given) : act('get', name))}
        >
          {action}
        </Button>
      )}
    </li>
  );
}

function OpenDialog({ isNeeded, wanted }: { isNeeded: boolean; wanted?: string }): ReactElement {
  const { models, downloads, folder, fault } = useModels();
  const isListed = (name: string, list: readonly Row[]): boolean =>
    list.some((it) => it.name.toLowerCase() === name.toLowerCase());
  const [typed, setTyped] = useState(wanted && !isListed(wanted, models) ? wanted : '');
  const [found, setFound] = useState<Row>();
  const lookUp = async (): Promise<void> => {
    if (typed.trim() === '') return;
    useModels.setState({ fault: undefined });
    const { name, bytes, licence = null } = await json(api.models['look-up'].$post({ json: { name: typed.trim() } }));
    setFound({ name, bytes, licence, state: 'absent', doneBytes: 0, use: 'From the hub.', isOnHub: true });
  };
  const rows = found && !isListed(found.name, models) ? [...models, found] : models;
  const running = downloads.filter(({ state }) => state === 'running');
  return (
    <Modal title="Models for drafting" onClose={() => closeModels()} onSubmit={() => tried(lookUp())}>
      <p>
        {isNeeded && `This needs ${wanted ?? 'a model that recognises speech'}, which is downloaded once. `}A model runs
        on this computer. Your recordings and transcripts are never sent anywhere.
      </p>
      <ul className="models" aria-label="Models">
        {rows.map((model) => (
          <ModelRow key={model.name} model={model} download={running.find(({ given }) => isListed(given, [model]))} />
        ))}
        {running
          .filter(({ given }) => !isListed(given, rows))
          .map((download) => (
            <li key={download.id}>
              <div className="grow">
                <span className="path">{download.given}</span>
                <DownloadProgress download={download} />
              </div>
              <Button onPress={() => tried(act('cancel', download.given))}>Stop</Button>
            </li>
          ))}
      </ul>
      <Fault error={fault} />
      <div className="line">
        <input
          className="grow"
          aria-label="Another Whisper model on Hugging Face"
          placeholder="Another Whisper model: owner/name"
          spellCheck={false}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Button type="submit" disabled={typed.trim() === ''}>
          Look up
        </Button>
        <Button onPress={() => tried(takeFromFolder())}>From a folder…</Button>
      </div>
      <p className="muted">
        The model with the dot makes the drafts. Downloads come from Hugging Face, and are kept in{' '}
        <span className="path">{folder}</span>.
      </p>
    </Modal>
  );
}

export function ModelsDialog(): ReactElement | null {
  const shown = useModels((state) => state.shown);
  return shown && <OpenDialog isNeeded={shown.isNeeded} wanted={shown.wanted} />;
}
