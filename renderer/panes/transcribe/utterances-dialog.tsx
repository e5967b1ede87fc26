import type { ReactElement } from 'react';
import type { UtteranceLimits } from '../../../core/annotation/utterances.ts';
import { NUMBER_OPTIONS } from '../../../core/options.ts';
import { Button } from '../../controls/buttons.tsx';
import { NumberField } from '../../controls/fields.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useProject } from '../../state/project.ts';
import { closeDialog, useShell } from '../../state/shell.ts';
import { saveSettings } from '../../state/sync.ts';
import { findUtterances } from './find-utterances.ts';
import { SpeakerCountField } from './speaker-count.tsx';
import { listedUtterances } from './store.ts';
import { startTranscribing } from './transcribing.ts';

const LIMITS: [keyof UtteranceLimits, string, string][] = [
  ['leastPauseSeconds', 'Least pause\u00a0(s)', 'A shorter pause does not end an utterance.'],
  ['longestSeconds', 'Longest utterance\u00a0(s)', 'A longer utterance is cut at its clearest pause.'],
];

async function find(all: boolean): Promise<void> {
  closeDialog();
  await findUtterances(all);
  if (useShell.getState().left === 'transcribe' && listedUtterances().length > 0) await startTranscribing();
}

export function UtterancesDialog(): ReactElement {
  const settings = useProject((state) => state.settings);
  return (
    <Modal
      title="Find utterances"
      onClose={closeDialog}
      onSubmit={() => find(false)}
      actions={
        <>
          <Button onPress={() => find(true)}>All recordings</Button>
          <Button type="submit" look="primary">
            This recording
          </Button>
        </>
      }
    >
      <SpeakerCountField />
      {LIMITS.map(([key, label, hint]) => (
        <NumberField
          key={key}
          label={label}
          hint={hint}
          {...NUMBER_OPTIONS[key]}
          value={settings[key]}
          onChange={(value) => saveSettings({ [key]: value })}
        />
      ))}
      <p className="muted small">Each speaker gets a tier. Utterances that you have typed or moved stay.</p>
    </Modal>
  );
}
