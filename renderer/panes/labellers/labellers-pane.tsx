import { type ReactElement, useEffect, useState } from 'react';
import { AGREED_SECONDS, colleagueOf, holdsConflicts } from '../../../core/annotation/conflicts.ts';
import { count } from '../../../core/count.ts';
import { DEFAULT_TOLERANCE_MS, NUMBER_OPTIONS } from '../../../core/options.ts';
import { isSampleTier } from '../../../core/scoring/sample.ts';
import type { Comparison, PlacedDifference } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field, NumberField, Select } from '../../controls/fields.tsx';
import { formatPercent } from '../../controls/format.ts';
import { Empty, Facts, Outdated } from '../../controls/layout.tsx';
import { List } from '../../controls/list.tsx';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { useProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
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

function Agreement({ comparison }: { comparison: Comparison }): ReactElement {
  const { report, tier, toleranceSeconds, unchecked } = comparison;
  return (
    <>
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
    </>
  );
}

function Result({ comparison }: { comparison: Comparison }): ReactElement {
  const { differences, labeller, tier, theirTier, hasMore } = comparison;
  const isOfConflicts = holdsConflicts(labeller);
  const chosen = useComparing(chosenIndex);
  const isOutdated = useProject(({ revision }) => revision !== comparison.revision);
  useEffect(followDifferences, []);
  // biome-ignore lint/correctness/useExhaustiveDependencies: it reads the pair from the store
  useEffect(showPairAlone, [labeller, tier, theirTier]);
  return (
    <>
      <div className="pane-head">
        {!isOfConflicts && <Agreement comparison={comparison} />}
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
        {isOutdated && !isOfConflicts && (
          <Outdated>Recordings have changed since the agreement was scored. Compare again.</Outdated>
        )}
      </div>
      <List
        label="Differences"
        items={differences}
        rowHeight={40}
        chosen={chosen}
        onChoose={(difference) => showDifference(difference)}
        row={(difference) => (
          <div className="grow">
            <div className="clipped ipa">{describe(difference, colleagueOf(labeller))}</div>
            <div className="muted small clipped">
              {difference.recordingName} · {isOfConflicts && `${difference.tier} · `}
              {difference.time.toFixed(3)} s{difference.isUnchecked && ' · unchecked'}
            </div>
          </div>
        )}
      />
    </>
  );
}

function Sharing(): ReactElement {
  const checker = useProject((state) => state.checker);
  return (
    <>
      <div className="line even">
        <CommandButton id="hand-out">Hand out…</CommandButton>
        <CommandButton id="take-back">Take back…</CommandButton>
      </div>
      <Button data-first onPress={importLabeller}>
        Import a colleague’s TextGrids…
      </Button>
      <CommandButton id="your-name" look="quiet">
        You check as {checker || 'no one'}
      </CommandButton>
    </>
  );
}

/** The conflicts with one colleague are one choice, in whichever tiers they lie. */
const idOf = (labeller: string, tier: string): string =>
  JSON.stringify(holdsConflicts(labeller) ? [labeller] : [labeller, tier]);

export function LabellersPane(): ReactElement {
  const key = useProject((state) => state.key);
  const phoneTier = useProject((state) => state.settings.phoneTier);
  const { project, comparison } = useComparing();
  const last = project === key ? comparison : null;
  const names = useTierNames() ?? [];
  const listed = names.flatMap(({ name, kind, labeller }) =>
    labeller === null || isSampleTier(name) ? [] : { id: idOf(labeller, name), name, kind, labeller },
  );
  const all = [...new Map(listed.map((each) => [each.id, each])).values()];
  const [picked, setPicked] = useState<{ after: string; theirs?: string; mine?: string }>();
  const [toleranceMs, setToleranceMs] = useState(DEFAULT_TOLERANCE_MS);
  // What was picked holds until something else is compared, as it is after a merge.
  const after = last ? idOf(last.labeller, last.theirTier ?? last.tier) : '';
  const choice = picked?.after === after ? picked : { theirs: after, mine: last?.tier };
  const theirs =
    all.find(({ id }) => id === choice.theirs) ?? all.find(({ name }) => name.endsWith(phoneTier)) ?? all.at(0);
  if (!theirs) {
    return (
      <Empty>
        Share the work with a colleague, or lay their tiers beside your own, see how well you agree, and settle the
        differences. Their tiers are never exported.
        <Sharing />
      </Empty>
    );
  }
  const { labeller, name: theirTier } = theirs;
  const own = names.filter((each) => each.labeller === null && each.kind === theirs.kind).map(({ name }) => name);
  const tier = [choice.mine, theirTier, phoneTier, own[0]].find((name) => name && own.includes(name)) ?? theirTier;
  const isOfConflicts = holdsConflicts(labeller);
  const toleranceSeconds = isOfConflicts ? AGREED_SECONDS : toleranceMs / 1000;
  const pair = tier === theirTier && tier.endsWith(` - ${phoneTier}`) ? {} : { tier, theirTier };
  return (
    <>
      <div className="pane-head">
        <Sharing />
        <Field label="Their tier">
          <Select
            value={theirs.id}
            options={all.map((each) => [
              each.id,
              holdsConflicts(each.labeller)
                ? `Conflicts with ${colleagueOf(each.labeller)}`
                : `${each.name} (${each.labeller})`,
            ])}
            onChange={(id) => setPicked({ after, theirs: id })}
          />
        </Field>
        {!isOfConflicts && (
          <>
            <Field label="Your tier">
              <Select
                value={tier}
                options={own.map((name) => [name, name])}
                onChange={(mine) => setPicked({ after, theirs: theirs.id, mine })}
              />
            </Field>
            <NumberField
              label="Within ms"
              value={toleranceMs}
              min={1}
              max={NUMBER_OPTIONS.toleranceMs.max}
              onChange={setToleranceMs}
            />
          </>
        )}
        <div className="line even">
          {!isOfConflicts && (
            <Button onPress={() => showDialog({ name: 'reliability', labeller, ...pair })}>Reliability…</Button>
          )}
          <Button look="primary" onPress={() => compare({ labeller, tier, theirTier, toleranceSeconds })}>
            Compare
          </Button>
        </div>
      </div>
      {last && <Result comparison={last} />}
    </>
  );
}
