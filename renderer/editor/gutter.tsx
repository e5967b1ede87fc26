import { Check, X } from 'lucide-react';
import type { CSSProperties, ReactElement } from 'react';
import type { Trial } from '../api/types.ts';
import { Button } from '../controls/buttons.tsx';
import { hintOf } from '../state/commands/registry.ts';
import { useProject } from '../state/project.ts';
import { focusEditor } from '../state/shell.ts';
import { GUTTER, type Lane } from './layout.ts';
import { propose } from './propose.ts';
import { select } from './selection.ts';
import { useLayout } from './stage.ts';
import { useEditor } from './store.ts';
import { renameTier } from './tiers.ts';

const boxOf = (lane: Lane | undefined): CSSProperties =>
  lane ? { top: lane.top, height: lane.height - 1 } : { display: 'none' };

function TrialName({ trial, lane }: { trial: Trial; lane?: Lane }): ReactElement {
  const { method, options } = trial.choice;
  const drop = (): void => useEditor.setState(({ trials }) => ({ trials: trials.filter((other) => other !== trial) }));
  const take = (): Promise<void> => propose(trial.choice, useProject.getState().settings.phoneTier, false).then(drop);
  const details = Object.entries(options).map(([name, value]) => `, ${name} ${value}`);
  return (
    <div className="trial" style={boxOf(lane)}>
      <span
        className="clipped small"
        style={{ width: GUTTER - 1 }}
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

/** The names of the tiers, and of the methods on trial. */
export function Gutter(): ReactElement {
  const layout = useLayout();
  const tiers = useEditor((state) => state.grid.tiers);
  const trials = useEditor((state) => state.trials);
  const selected = useEditor((state) => state.tier);
  return (
    <>
      {trials.map((trial, i) => (
        <TrialName key={JSON.stringify(trial.choice)} trial={trial} lane={layout.trials[i]} />
      ))}
      {tiers.map(({ id, name, labeller }, i) => (
        <Button
          key={id}
          className="tier-name"
          style={{ ...boxOf(layout.tiers[i]), width: GUTTER - 1 }}
          title={`${name}. Double-click to ${hintOf('rename-tier').replace('R', 'r')}`}
          aria-current={id === selected}
          onDoubleClick={renameTier}
          onPress={() => {
            select(useEditor.getState().selection, id);
            focusEditor();
          }}
        >
          <span className="clipped">{name}</span>
          {labeller && <span className="clipped small muted">{labeller}</span>}
        </Button>
      ))}
    </>
  );
}
