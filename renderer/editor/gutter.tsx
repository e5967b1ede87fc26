import { Check, X } from 'lucide-react';
import { type CSSProperties, type ReactElement, useEffect, useRef } from 'react';
import type { Tier } from '../../core/annotation/tier.ts';
import type { Trial } from '../api/types.ts';
import { Button } from '../controls/buttons.tsx';
import { Splitter } from '../controls/splitter.tsx';
import { hintOf } from '../state/commands/registry.ts';
import { setDisplay } from '../state/display.ts';
import { useMethodTitle } from '../state/methods.ts';
import { useProject } from '../state/project.ts';
import { focusEditor } from '../state/shell.ts';
import { type Lane, TIER_HEIGHTS } from './layout.ts';
import { propose } from './propose.ts';
import { setHeight, useResizing } from './rows.ts';
import { select } from './selection.ts';
import { useLayout } from './stage.ts';
import { useEditor } from './store.ts';
import { renameTier } from './tiers.ts';

const boxOf = (lane: Lane | undefined): CSSProperties =>
  lane ? { top: lane.top, height: lane.height - 1 } : { display: 'none' };

function TrialName({ trial, lane }: { trial: Trial; lane?: Lane }): ReactElement {
  const { options } = trial.choice;
  const method = useMethodTitle(trial.choice.method);
  const gutter = useLayout((layout) => layout.gutter);
  const drop = (): void => useEditor.setState(({ trials }) => ({ trials: trials.filter((other) => other !== trial) }));
  const take = (): Promise<void> => propose(trial.choice, useProject.getState().settings.phoneTier, false).then(drop);
  const details = Object.entries(options).map(([name, value]) => `, ${name} ${value}`);
  return (
    <div className="trial" style={boxOf(lane)}>
      <span
        className="small"
        style={{ width: gutter - 1 }}
        title={`${method}${details.join('')}: ${trial.proposals.length} boundaries`}
      >
        {method}
        {details.length > 0 && '*'}
      </span>
      <span className="spacer" />
      <Button aria-label={`Take the proposals of ${method}`} title="Take these proposals" onPress={take}>
        <Check size={12} aria-hidden />
      </Button>
      <Button aria-label={`Close ${method}`} title="Close" onPress={drop}>
        <X size={12} aria-hidden />
      </Button>
    </div>
  );
}

function TierName({ tier, lane }: { tier: Tier; lane: Lane }): ReactElement {
  const { id, name, labeller } = tier;
  const width = useLayout((layout) => layout.gutter - 1);
  const isSelected = useEditor((state) => state.tier === id);
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isSelected && lane.top > 0) button.current?.scrollIntoView({ block: 'nearest' });
  }, [isSelected, lane.top]);
  return (
    <>
      <Button
        ref={button}
        className="tier-name"
        style={{ ...boxOf(lane), width }}
        title={`${name}. Double-click to ${hintOf('rename-tier').replace('R', 'r')}`}
        aria-current={isSelected}
        data-tier={id}
        onDoubleClick={renameTier}
        onPress={() => {
          select(useEditor.getState().selection, id);
          focusEditor();
        }}
      >
        <span dir="auto">{name}</span>
        {labeller && <span className="muted">{labeller}</span>}
      </Button>
      <Splitter
        label={`Height of tier ${name}`}
        grows="up"
        style={{ top: lane.top, width }}
        value={lane.height}
        least={TIER_HEIGHTS.least}
        most={TIER_HEIGHTS.most}
        onChange={(height) => useResizing.setState({ heights: { [name]: height } })}
        onDone={(height) => setHeight(tier, height)}
        onReset={() => setHeight(tier)}
      />
    </>
  );
}

const LEAST_SIGNAL_PART = 30;

/** The names of the tiers and of the methods on trial, and the edges by which rows are resized. */
export function Gutter(): ReactElement {
  const layout = useLayout();
  const tiers = useEditor((state) => state.grid.tiers);
  const trials = useEditor((state) => state.trials);
  const { wave, spectrum } = layout;
  const signal = wave.height + spectrum.height;
  return (
    <>
      {wave.height > 0 && spectrum.height > 0 && (
        <Splitter
          label="Height of the waveform"
          grows="down"
          style={{ top: spectrum.top, width: layout.gutter - 1 }}
          value={wave.height}
          least={LEAST_SIGNAL_PART}
          most={signal - LEAST_SIGNAL_PART}
          onChange={(height) => setDisplay({ waveShare: height / signal })}
          onReset={() => setDisplay({ waveShare: 0 })}
        />
      )}
      {trials.map((trial, i) => (
        <TrialName key={JSON.stringify(trial.choice)} trial={trial} lane={layout.trials[i]} />
      ))}
      {tiers.map(
        (tier, i) => layout.tiers[i]?.height > 0 && <TierName key={tier.id} tier={tier} lane={layout.tiers[i]} />,
      )}
    </>
  );
}
