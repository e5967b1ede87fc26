import { type ReactElement, useMemo } from 'react';
import { count } from '../../../core/count.ts';
import { LEAST_BOUNDARIES, OFFER_BOUNDARIES } from '../../../core/learning/material.ts';
import { percent } from '../../../core/percent.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { Button } from '../../controls/buttons.tsx';
import { formatDate } from '../../controls/format.ts';
import { Fault, Section } from '../../controls/layout.tsx';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { inProject, useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { exportModel, importModel, switchModel } from './learn.ts';

/** Learning is offered again when the checked material has grown by this factor. */
const OFFER_GROWTH = 1.5;

function useCounts(): { checked: number; proposals: number } {
  const recordings = useProject((state) => state.recordings);
  return useMemo(() => {
    const counts = { checked: 0, proposals: 0 };
    for (const { boundaries, proposals, bulk } of recordings.values()) {
      counts.checked += boundaries - proposals - bulk;
      counts.proposals += proposals;
    }
    return counts;
  }, [recordings]);
}

/** Offers learning, unasked, once there is enough to learn from and something left to gain. */
export function LearnOffer(): ReactElement | null {
  const { checked, proposals } = useCounts();
  const learnedAt = useProject((state) => state.settings.learnedAt);
  if (proposals === 0 || checked < OFFER_GROWTH * learnedAt + OFFER_BOUNDARIES) return null;
  return (
    <span className="offer">
      {count(checked, 'boundary', 'boundaries')} checked.
      <CommandButton id="learn">Learn from my corrections</CommandButton>
      <Button look="quiet" onPress={() => saveSettings({ learnedAt: checked })}>
        Later
      </Button>
    </span>
  );
}

export function ModelPanel(): ReactElement {
  const { model: active, phoneTier } = useProject((state) => state.settings);
  const { checked } = useCounts();
  const { value: models = [], error } = useAnswer(active, () => json(projectRoutes.speech.models.$get(inProject())));
  const choice = (id: number | null, name: string, detail: string): ReactElement => (
    <label key={id} className="model">
      <input type="radio" name="model" checked={id === active} onChange={() => switchModel(id)} />
      <span>
        {name}
        <span className="muted small">{detail}</span>
      </span>
    </label>
  );
  return (
    <div className="scrolling">
      <Section title="Learning">
        <p className="muted small">
          The model can adapt to your speakers, language and conventions. It learns only from what you checked or
          imported in tier “{phoneTier}”, tests itself, and is adopted only if it does better.
        </p>
        <CommandButton id="learn" look="primary">
          Learn from my corrections
        </CommandButton>
        {checked < LEAST_BOUNDARIES && (
          <p className="muted small">Check some twenty words first, every boundary of each.</p>
        )}
      </Section>
      <Section title="Models">
        <Fault error={error} />
        {models.map(({ id, name, created, before, after }) =>
          choice(
            id,
            name,
            `${formatDate(created)}${before === null || after === null ? '' : ` · F1 ${percent(before)} → ${percent(after)}`}`,
          ),
        )}
        {choice(null, 'Bundled model', 'For non-commercial use')}
        <div className="line even">
          <Button onPress={importModel}>From a file…</Button>
          <Button disabled={active === null} onPress={() => active !== null && exportModel(active)}>
            Export…
          </Button>
        </div>
      </Section>
    </div>
  );
}
