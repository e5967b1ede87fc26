import { type ReactElement, useState } from 'react';
import type { Check } from '../../../core/corpus/checks.ts';
import { trigraphsToUnicode } from '../../../core/formats/trigraphs.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field, SavedText, Select } from '../../controls/fields.tsx';
import { Empty, Fault } from '../../controls/layout.tsx';
import { List } from '../../controls/list.tsx';
import { openToken } from '../../editor/open-token.ts';
import { allSaved } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';
import { tierOptions, useTierNames } from '../../state/tier-names.ts';
import { UnsaidNote } from '../../state/unsaid-note.tsx';
import { useAnswer } from '../../state/use-answer.ts';

const TITLES: Record<Check, string> = {
  inventory: 'Labels outside the inventory',
  unlabelled: 'Unlabelled intervals',
  duration: 'Odd durations',
  edge: 'Word edges that are not phone edges',
};

async function fillInventory(tier: string): Promise<void> {
  saveSettings({
    inventory: (await json(projectRoutes.corpus.labels.$post({ ...inProject(), json: { tier } }))).join(' '),
  });
}

export function ChecksPane(): ReactElement {
  const { phoneTier, wordTier, inventory } = useProject((state) => state.settings);
  const revision = useProject((state) => state.revision);
  const names = useTierNames();
  const [check, setCheck] = useState<Check>('inventory');
  const [chosen, setChosen] = useState(-1);
  const { value: report, error } = useAnswer([phoneTier, wordTier, inventory, revision], async () => {
    await allSaved();
    return json(projectRoutes.corpus.checks.$get(inProject()));
  });
  const findings = report?.[check].findings ?? [];
  return (
    <>
      <div className="pane-head">
        <Field label="Phones">
          <Select
            data-first
            value={phoneTier}
            options={tierOptions(names, phoneTier, 'interval')}
            onChange={(name) => saveSettings({ phoneTier: name })}
          />
        </Field>
        <Field label="Words">
          <Select
            value={wordTier}
            options={tierOptions(names, wordTier, 'interval')}
            onChange={(name) => saveSettings({ wordTier: name })}
          />
        </Field>
        <div>
          {(Object.keys(TITLES) as Check[]).map((each) => (
            <Button
              key={each}
              look="quiet"
              className="choice"
              aria-pressed={each === check}
              onPress={() => {
                setCheck(each);
                setChosen(-1);
              }}
            >
              <span className="grow">{TITLES[each]}</span>
              <b>{report?.[each].total.toLocaleString('en')}</b>
            </Button>
          ))}
        </div>
        {check === 'inventory' && (
          <>
            <SavedText
              className="ipa"
              data-phones
              aria-label="Inventory"
              placeholder="The labels allowed, with spaces between"
              rows={3}
              value={inventory}
              onSave={(text) => saveSettings({ inventory: text })}
            />
            <Button title="Commonest first, so that slips gather at the end" onPress={() => fillInventory(phoneTier)}>
              Fill with the labels in use
            </Button>
          </>
        )}
        {check === 'duration' && <UnsaidNote tier={phoneTier} />}
        <Fault error={error} />
      </div>
      {findings.length === 0 ? (
        <Empty>
          {check === 'inventory' && inventory.trim() === ''
            ? 'List the phones of your inventory, and Juncture checks the labels against them.'
            : report && 'Nothing found.'}
        </Empty>
      ) : (
        <List
          label={TITLES[check]}
          items={findings}
          rowHeight={40}
          chosen={chosen}
          onChoose={(finding, index) => {
            setChosen(index);
            return openToken(finding);
          }}
          row={({ label, detail, recordingName, start }) => (
            <div className="grow">
              <div className="clipped">
                <b className="ipa">{trigraphsToUnicode(label)}</b> {detail}
              </div>
              <div className="muted small clipped">
                {recordingName} · {start.toFixed(3)} s
              </div>
            </div>
          )}
        />
      )}
    </>
  );
}
