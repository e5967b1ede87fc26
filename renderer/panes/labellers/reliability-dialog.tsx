import { type ReactElement, useEffect, useState } from 'react';
import { DEFAULT_TOLERANCE_MS, NUMBER_OPTIONS } from '../../../core/options.ts';
import { type Reliability, reliabilityTable } from '../../../core/scoring/reliability.ts';
import { Button } from '../../controls/buttons.tsx';
import { copyText } from '../../controls/clipboard.ts';
import { Checkbox, Field, NumberField } from '../../controls/fields.tsx';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { Table } from '../../controls/table.tsx';
import { acousticSettings } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { attempt } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';

interface Props {
  labeller: string;
  tier?: string;
  theirTier?: string;
}

export function ReliabilityDialog({
  labeller,
  tier = useProject.getState().settings.phoneTier,
  theirTier,
}: Props): ReactElement {
  const [asked, setAsked] = useState({ toleranceMs: DEFAULT_TOLERANCE_MS, vowels: true, label: '', voice: false });
  const [found, setFound] = useState<{ result?: Reliability; fault?: string }>();
  const measure = async (): Promise<void> => {
    const { toleranceMs, ...tokens } = asked;
    setFound(undefined);
    const input = { labeller, tier, theirTier, toleranceSeconds: toleranceMs / 1000, acoustics: acousticSettings() };
    const { state, result } = await runJob('reliability', { ...input, ...tokens });
    setFound({ result, fault: result ? undefined : state.summary });
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: later choices wait for the button
  useEffect(() => attempt(measure), []);
  const table = found?.result && reliabilityTable(found.result);

  return (
    <Modal
      wide
      title={`Reliability: you and ${labeller}`}
      onClose={closeDialog}
      onSubmit={measure}
      actions={
        <>
          <Button
            disabled={!table}
            onPress={() => table && copyText([table.head, ...table.rows].map((row) => row.join('\t')).join('\n'))}
          >
            Copy the table
          </Button>
          <Button data-first type="submit" look="primary">
            Measure again
          </Button>
        </>
      }
    >
      <div className="line even">
        <NumberField
          label="Within ms"
          value={asked.toleranceMs}
          min={1}
          max={NUMBER_OPTIONS.toleranceMs.max}
          onChange={(toleranceMs) => setAsked({ ...asked, toleranceMs })}
        />
        <Field label="Labels" hint="Only these are measured. It is a pattern, such as ^(s|ʃ)$">
          <input
            className="ipa"
            placeholder="Any"
            value={asked.label}
            onChange={(event) => setAsked({ ...asked, label: event.target.value })}
          />
        </Field>
      </div>
      <div className="line even">
        <Checkbox
          label="Measure only the vowels"
          checked={asked.vowels}
          onChange={(vowels) => setAsked({ ...asked, vowels })}
        />
        <Checkbox label="Voice quality too" checked={asked.voice} onChange={(voice) => setAsked({ ...asked, voice })} />
      </div>
      <Fault error={found?.fault} />
      {!found && <p className="muted">Measuring…</p>}
      {table && (
        <>
          <p>{table.title}.</p>
          <div className="reliability">
            <Table head={table.head} rows={table.rows.map((row) => [row[0], ...row])} />
          </div>
          <p className="muted small">{table.note}</p>
        </>
      )}
    </Modal>
  );
}
