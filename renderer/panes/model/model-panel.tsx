import { type ReactElement, useMemo } from 'react';
import { isWorthOffering, type Material, NO_MATERIAL, OFFER_WORDS } from '../../../core/learning/material.ts';
import { percent } from '../../../core/percent.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { Button } from '../../controls/buttons.tsx';
import { formatDate } from '../../controls/format.ts';
import { Fault, Section } from '../../controls/layout.tsx';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { inProject, useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { AccurateSection } from './accurate.tsx';
import { exportModel, importModel, switchModel } from './learn.ts';

/** What there is to learn from. It is counted only while it is wanted. */
function useMaterial(isWanted: boolean): Material {
  const revision = useProject((state) => isWanted && state.revision);
  const phoneTier = useProject((state) => state.settings.phoneTier);
  const { value = NO_MATERIAL } = useAnswer([revision, phoneTier], async () =>
    isWanted ? json(projectRoutes.corpus.material.$get(inProject())) : undefined,
  );
  return value;
}

/** Offers learning, unasked, once there is enough to learn from and something left to gain. */
export function LearnOffer(): ReactElement | null {
  const recordings = useProject((state) => state.recordings);
  const hasProposals = useMemo(() => [...recordings.values()].some(({ proposals }) => proposals > 0), [recordings]);
  const learnedAt = useProject((state) => state.settings.learnedAt);
  const isBusy = useProject((state) => state.jobs.some((job) => job.state === 'running'));
  const material = useMaterial(hasProposals && !isBusy);
  if (!isWorthOffering(material, learnedAt)) return null;
  return (
    <span className="offer">
      <CommandButton id="learn">Learn from my corrections</CommandButton>
      <Button look="quiet" onPress={() => saveSettings({ learnedAt: material.boundaries })}>
        Later
      </Button>
    </span>
  );
}

export function ModelPanel(): ReactElement {
  const { model: active, phoneTier } = useProject((state) => state.settings);
  const material = useMaterial(true);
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
      <AccurateSection />
      <Section title="Learning">
        <p className="muted small">
          The model can adapt to your speakers, language and conventions. It learns only from what you checked or
          imported in tier “{phoneTier}”, tests itself, and is adopted only if it does better.
        </p>
        <CommandButton id="learn" look="primary">
          Learn from my corrections
        </CommandButton>
        {!isWorthOffering(material, 0) && (
          <p className="muted small">
            Check some {OFFER_WORDS} words first, every phone of each. So far there{' '}
            {material.words === 1 ? 'is' : 'are'} {material.words}.
          </p>
        )}
      </Section>
      <Section title="Models">
        <Fault error={error} />
        {models.map(({ id, name, created, before, after }) =>
          choice(
            id,
            name,
            `${formatDate(created)}${before === null || after === null ? '' : ` · boundary score ${percent(before)} → ${percent(after)}`}`,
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
