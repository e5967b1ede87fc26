import { type ReactElement, useState } from 'react';
import { count } from '../../../core/count.ts';
import { WRITABLE_FORMATS, type WritableFormat } from '../../../core/formats/format-list.ts';
import type { ExportPlan } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field, Select } from '../../controls/fields.tsx';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useEditor } from '../../editor/store.ts';
import { Key } from '../../state/commands/command-button.tsx';
import { runJob } from '../../state/jobs.ts';
import { pick } from '../../state/pick.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { saveSettings } from '../../state/sync.ts';

const REASONS = {
  foreign: 'Juncture did not write it',
  changed: 'changed by another program since Juncture read or wrote it',
};
const MOST_LISTED = 200;

/** Asks before anything of someone else's is replaced, or anything is lost to the format. */
export function Confirmation({ plan, write }: { plan: ExportPlan; write(approved: string[]): unknown }): ReactElement {
  const { obstacles, losses } = plan;
  const changedFirst = obstacles.toSorted((a, b) => a.reason.localeCompare(b.reason));
  return (
    <Modal
      onClose={closeDialog}
      title={
        obstacles.length > 0 ? `Replace ${count(obstacles.length, 'file')}?` : 'This format cannot hold everything'
      }
      onSubmit={() => write([])}
      actions={
        <>
          {obstacles.length > 0 && <Button onPress={() => write(obstacles.map(({ hash }) => hash))}>Replace</Button>}
          <Button data-first type="submit" look="primary">
            {obstacles.length > 0 ? 'Keep them, export the rest' : 'Export'}
          </Button>
        </>
      }
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <ul className="plain-list" tabIndex={0}>
        {losses.map((loss) => (
          <li key={loss}>{loss}</li>
        ))}
        {changedFirst.slice(0, MOST_LISTED).map(({ path, reason, lost }) => (
          <li key={path}>
            {path} <span className={reason === 'changed' ? 'fault' : 'muted'}>({REASONS[reason]})</span>
            {lost.length > 0 && <div className="fault">The new file will lack {lost.join('; ')}.</div>}
          </li>
        ))}
      </ul>
      {obstacles.length > 0 && (
        <p className="muted">
          Your changes are written into an imported ELAN file or table, and all else in it stays. A replaced file that
          holds anything the project lacks is kept beside the new one, ending in .bak.
        </p>
      )}
    </Modal>
  );
}

export function ExportDialog({ all }: { all: boolean }): ReactElement {
  const recording = useEditor((state) => state.recording);
  const { exportFolder, quickExport } = useProject.getState().settings;
  const last = all ? null : quickExport;
  const [scope, setScope] = useState(all || !recording ? 'all' : 'one');
  const [folder, setFolder] = useState(last?.folder ?? exportFolder);
  const [format, setFormat] = useState<WritableFormat>(last?.format ?? 'textgrid');
  const [plan, setPlan] = useState<ExportPlan>();
  const [isChecking, setChecking] = useState(false);
  const request = { folder, format, recordings: scope === 'one' && recording ? [recording.id] : undefined };

  const write = (approved: string[]): Promise<unknown> => {
    closeDialog();
    saveSettings({ exportFolder: folder, ...(scope === 'one' && { quickExport: { folder, format } }) });
    return runJob('export', { ...request, approved });
  };
  const check = async (): Promise<void> => {
    setChecking(true);
    const { result } = await runJob('planExport', request).finally(() => setChecking(false));
    if (result && result.files > 0 && result.obstacles.length + result.losses.length === 0) await write([]);
    else setPlan(result);
  };

  if (plan && plan.files > 0) return <Confirmation plan={plan} write={write} />;
  return (
    <Modal
      onClose={closeDialog}
      title="Export"
      onSubmit={check}
      actions={
        <Button data-first type="submit" look="primary" disabled={isChecking}>
          Export
        </Button>
      }
    >
      <Field label="Recordings">
        <Select
          value={scope}
          options={[['all', 'All that have tiers'], ...(recording ? [['one', recording.name] as const] : [])]}
          onChange={setScope}
        />
      </Field>
      <Field label="Format">
        <Select<WritableFormat>
          value={format}
          options={WRITABLE_FORMATS.map(({ id, title }) => [id, title])}
          onChange={setFormat}
        />
      </Field>
      <div className="field">
        <span>To</span>
        <div className="line">
          <span className="grow path">{folder || 'Beside each recording'}</span>
          {folder !== '' && <Button onPress={() => setFolder('')}>Beside each</Button>}
          <Button
            onPress={async () => setFolder((await pick({ kind: 'folder', title: 'Export to a folder' })) ?? folder)}
          >
            Choose a folder…
          </Button>
        </div>
      </div>
      <Fault error={plan && 'There is nothing to export yet. Propose boundaries or add a tier first.'} />
      <p className="muted">
        You will be asked before any file that Juncture did not write is replaced.
        {scope === 'one' && (
          <>
            {' '}
            From now on, <Key id="export" /> exports the open recording like this.
          </>
        )}
      </p>
    </Modal>
  );
}
