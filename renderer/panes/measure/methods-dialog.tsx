import type { ReactElement } from 'react';
import { Button } from '../../controls/buttons.tsx';
import { copyText } from '../../controls/clipboard.ts';
import { Modal } from '../../controls/modal.tsx';
import { runJob } from '../../state/jobs.ts';
import { pick } from '../../state/pick.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';

async function save(): Promise<void> {
  const name = `${useProject.getState().name} methods.md`;
  const path = await pick({ kind: 'save', title: 'Save the paragraph on methods', name, extensions: ['md'] });
  if (!path) return;
  closeDialog();
  await runJob('report', { path });
}

export function MethodsDialog({ markdown }: { markdown: string }): ReactElement {
  return (
    <Modal
      wide
      title="Methods, for a paper"
      onClose={closeDialog}
      actions={
        <>
          <Button onPress={save}>Save…</Button>
          <Button data-first look="primary" onPress={() => copyText(markdown)}>
            Copy
          </Button>
        </>
      }
    >
      <textarea aria-label="The paragraph and its references" readOnly rows={20} value={markdown} />
      <p className="muted small">
        Juncture writes this paragraph from its record of the work in this project, and from the tiers as they are now.
      </p>
    </Modal>
  );
}
