import { type ReactElement, useEffect, useState } from 'react';
import { count } from '../../../core/count.ts';
import type { Comparison, PlacedDifference } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field, NumberField, Select } from '../../controls/fields.tsx';
import { formatPercent } from '../../controls/format.ts';
import { Empty, Facts, Outdated } from '../../controls/layout.tsx';
import { List } from '../../controls/list.tsx';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { useProject } from '../../state/project.ts';
import { useTierNames } from '../../state/tier-names.ts';
import {
  chosenIndex,
  compare,
  followDifferences,
  importLabeller,
  showDifference,
  showPairAlone,
  useComparing,
} from './differences.ts';

function describe(difference: PlacedDifference, labeller: string): string {
  if (difference.kind === 'label') return `You have “${difference.reference}”, ${labeller} “${difference.proposed}”`;
  if (difference.kind !== 'moved')
    return difference.kind === 'missing' ? 'Only you have a boundary' : `Only ${labeller} has a boundary`;
  const ms = Math.round(1000 * (difference.proposedTime - difference.time));
  return `${labeller} has it ${Math.abs(ms)} ms ${ms > 0 ? 'later' : 'earlier'}`;
}

function Result({ comparison }: { comparison: Comparison }): ReactElement {
  const { report, differences, labeller, tier, toleranceSeconds, unchecked, hasMore } = comparison;
  const chosen = useComparing(chosenIndex);
  const isOutdated = useProject(({ revision }) => revision !== comparison.revision);
  useEffect(followDifferences, []);
  // biome-ignore lint/correctness/useExhaustiveDependencies: it reads the pair from the store
  useEffect(showPairAlone, [labeller, tier]);
  return (
    <>
      <div className="pane-head">
        <Facts
          facts={[
            [`Recordings, tier ${tier}`, report.files],
            [
              `Boundaries within ${Math.round(1000 * toleranceSeconds)} ms`,
              report.reference > 0 ? formatPercent(report.f1, 1) : '–',
            ],
            ['Same label', report.labels ? formatPercent(report.labels.observed, 1) : '–'],
            ['Cohen’s kappa', report.labels?.kappa.toFixed(3) ?? '–'],
          ]}
        />
        {unchecked > 0 && (
          <p className="muted small">
            Left out: {count(unchecked, 'boundary', 'boundaries')} that you have not checked, or accepted in bulk.
          </p>
        )}
        <div className="line even">
          <CommandButton id="keep-mine">Keep mine</CommandButton>
          <CommandButton id="take-theirs">Take theirs</CommandButton>
          <CommandButton id="next-difference">Next</CommandButton>
        </div>
        <span className="muted small">
          {hasMore && 'Over '}
          {count(differences.length, 'difference')} to settle
        </span>
        {/* Below the buttons, which must stay under the mouse when it appears. */}
        {isOutdated && <Outdated>Recordings have changed since the agreement was scored. Compare again.</Outdated>}
      </div>
      <List
        label="Differences"
        items={differences}
        rowHeight={40}
        chosen={chosen}
        onChoose={(difference) => showDifference(difference)}
        row={(difference) => (
          <div className="grow">
            <div className="clipped ipa">{describe(difference, labeller)}</div>
            <div className="muted small clipped">
              {difference.recordingName} · {difference.time.toFixed(3)} s{difference.isUnchecked && ' · unchecked'}
            </div>
          </div>
        )}
      />
    </>
  );
}

export function LabellersPane(): ReactElement {
  const key = useProject((state) => state.key);
  const phoneTier = useProject((state) => state.settings.phoneTier);
  const { project, comparison } = useComparing();
  const theirs = (useTierNames() ?? []).flatMap(({ name, labeller }) =>
    labeller === null ? [] : [{ tier: name, labeller }],
  );
  const [picked, setPicked] = useState('');
  const [toleranceMs, setToleranceMs] = useState(20);
  const pair =
    theirs.find((each) => JSON.stringify(each) === picked) ??
    theirs.find(({ tier }) => tier === phoneTier) ??
    theirs[0];
  const importButton = (
    <Button data-first onPress={importLabeller}>
      Import a colleague’s TextGrids…
    </Button>
  );
  if (!pair) {
    return (
      <Empty>
        Lay a colleague’s tiers beside your own, see how well you agree, and settle the differences. Their tiers are
        never exported.
        {importButton}
      </Empty>
    );
  }
  return (
    <>
      <div className="pane-head">
        {importButton}
        <Field label="Tier">
          <Select
            value={JSON.stringify(pair)}
            options={theirs.map((each) => [JSON.stringify(each), `${each.tier} (${each.labeller})`])}
            onChange={setPicked}
          />
        </Field>
        <div className="line">
          <div className="grow">
            <NumberField label="Within ms" value={toleranceMs} min={1} max={1000} onChange={setToleranceMs} />
          </div>
          <Button look="primary" onPress={() => compare({ ...pair, toleranceSeconds: toleranceMs / 1000 })}>
            Compare
          </Button>
        </div>
      </div>
      {comparison && project === key && <Result comparison={comparison} />}
    </>
  );
}
