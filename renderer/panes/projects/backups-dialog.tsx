import { type ReactElement, useState } from 'react';
import { api, json, projectRoutes } from '../../api/client.ts';
import { Button } from '../../controls/buttons.tsx';
import { formatDate } from '../../controls/format.ts';
import { Empty, Fault } from '../../controls/layout.tsx';
import { List } from '../../controls/list.tsx';
import { Modal } from '../../controls/modal.tsx';
import { allSaved } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { restoreBackup } from './open.ts';

function reasonOf(reason: string | null): string {
  const reasons: Record<string, string> = {
    'before-restore': 'before a restore',
    'before-replacement': 'before the file was replaced',
  };
  return reason === null ? '' : (reasons[reason] ?? 'before an upgrade');
}

export function BackupsDialog({ path }: { path: string }): ReactElement {
  const [made, setMade] = useState(0);
  const [chosen, setChosen] = useState(-1);
  const isOpen = useProject((state) => state.path === path && !state.isDamaged);
  const { value: backups, error } = useAnswer([path, made], () => json(api.backups.$post({ json: { path } })));
  const backUp = async (): Promise<void> => {
    await allSaved();
    await projectRoutes['back-up'].$post(inProject());
    setChosen(-1);
    setMade(made + 1);
  };
  return (
    <Modal
      onClose={closeDialog}
      title="Backups"
      actions={
        <>
          {isOpen && <Button onPress={backUp}>Back up now</Button>}
          <Button
            look="primary"
            disabled={!backups?.[chosen]}
            onPress={() => backups && restoreBackup(path, backups[chosen].name)}
          >
            Restore
          </Button>
        </>
      }
    >
      <p className="muted">
        Juncture backs up every 15 minutes of work, and on opening and closing. If you restore a backup, the project as
        it is now is kept as a backup too.
      </p>
      <Fault error={error} />
      <div className="dialog-list">
        {backups?.length === 0 ? (
          <Empty>This project has no backup yet.</Empty>
        ) : (
          <List
            label="Backups"
            items={backups ?? []}
            rowHeight={28}
            chosen={chosen}
            onChoose={(_, index) => setChosen(index)}
            onActivate={() => undefined}
            row={(backup) => (
              <>
                <span className="grow">
                  {formatDate(backup.made)} <span className="muted">{reasonOf(backup.reason)}</span>
                </span>
                <span className="muted">{(backup.bytes / 1e6).toFixed(1)} MB</span>
              </>
            )}
          />
        )}
      </div>
    </Modal>
  );
}
