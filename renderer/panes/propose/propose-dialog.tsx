import { type ReactElement, useState } from 'react';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { freeTierName } from '../../../core/annotation/tier-edits.ts';
import type { Choice } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Field } from '../../controls/fields.tsx';
import { Modal } from '../../controls/modal.tsx';
import { propose, tryMethod } from '../../editor/propose.ts';
import { useEditor } from '../../editor/store.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { saveSettings } from '../../state/sync.ts';
import { MethodForm } from './method-form.tsx';

export function ProposeDialog(): ReactElement {
  const { method, options, threshold, phoneTier, proposalTier } = useProject.getState().settings;
  const grid = useEditor((state) => state.grid);
  const [choice, setChoice] = useState<Choice>({ method, options, threshold });
  const [typed, setTyped] = useState(proposalTier || phoneTier);
  const [isNewPhoneTier, setNewPhoneTier] = useState(false);
  const tier = typed.trim();
  const isLabelled = tierNamed(grid, tier)?.marks.some((mark) => mark.text !== '') ?? false;
  const free = freeTierName(
    grid.tiers.map(({ name }) => name),
    'proposed',
  );

  const start = (all: boolean): Promise<void> => {
    closeDialog();
    const isOther = tier !== phoneTier && !isNewPhoneTier;
    saveSettings({ ...choice, ...(isOther ? { proposalTier: tier } : { proposalTier: '', phoneTier: tier }) });
    return propose(choice, tier, all);
  };
  const compare = (): Promise<void> => {
    closeDialog();
    return tryMethod(choice);
  };
  return (
    <Modal
      onClose={closeDialog}
      title="Propose boundaries"
      onSubmit={() => start(false)}
      actions={
        <>
          <Button title="Lay this method’s proposals under the signal, changing nothing" onPress={compare}>
            Compare
          </Button>
          <Button disabled={tier === ''} title="All recordings that are not marked as done" onPress={() => start(true)}>
            All recordings
          </Button>
          <Button data-first type="submit" look="primary" disabled={tier === ''}>
            This recording
          </Button>
        </>
      }
    >
      <Field label="Into tier">
        <input value={typed} spellCheck={false} onChange={(event) => setTyped(event.target.value)} />
      </Field>
      {tier !== phoneTier && tier !== '' && (
        <Checkbox
          label={`Make it the project’s phone tier, in place of “${phoneTier}”`}
          hint="The tier that alignment fills, that the checks look at, and that the model learns from"
          checked={isNewPhoneTier}
          onChange={setNewPhoneTier}
        />
      )}
      {isLabelled && (
        <div className="line note">
          <span className="grow">Labelled intervals are left alone, and this tier has labels.</span>
          <Button onPress={() => setTyped(free)}>Use a new tier</Button>
        </div>
      )}
      <MethodForm choice={choice} onChange={setChoice} />
      <p className="muted">Boundaries that you have checked stay as they are.</p>
    </Modal>
  );
}
