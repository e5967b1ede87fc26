import { type ReactElement, useCallback } from 'react';
import { create } from 'zustand';
import type { TierChoice } from '../../../core/corpus/label-index.ts';
import { json, projectRoutes } from '../../api/client.ts';
import type { Brushed } from '../../controls/brush.ts';
import { Button } from '../../controls/buttons.tsx';
import type { Plotter } from '../../controls/chart.tsx';
import { Select } from '../../controls/fields.tsx';
import { Empty, Fault } from '../../controls/layout.tsx';
import { openToken } from '../../editor/open-token.ts';
import { inProject, useProject } from '../../state/project.ts';
import { SpeakerSelect } from '../../state/speaker-select.tsx';
import { useWhoIsWho } from '../../state/speakers.ts';
import { tierOptions, useTierNames } from '../../state/tier-names.ts';
import { UnsaidNote } from '../../state/unsaid-note.tsx';
import { useAnswer } from '../../state/use-answer.ts';
import { SavableChart } from '../figure/savable-chart.tsx';
import { openTokens } from '../tokens/listing.ts';
import { durationChart } from './duration-chart.ts';
import type { VowelPlot } from './vowels.ts';
import { VowelsScreen } from './vowels-screen.tsx';

interface Plots {
  kind: 'durations' | VowelPlot;
  tier: string | null;
  speaker: string;
}

const usePlots = create<Plots>(() => ({ kind: 'durations', tier: null, speaker: '' }));

const KINDS = [
  ['durations', 'Durations'],
  ['vowels', 'Vowel chart'],
  ['trajectories', 'Trajectories'],
  ['contours', 'f0 contours'],
] as const;

function Durations({ tier, speaker }: TierChoice): ReactElement {
  const revision = useProject((state) => state.revision);
  const { value: labels, error } = useAnswer([tier, speaker, revision, useWhoIsWho()], () =>
    json(projectRoutes.corpus.durations.$post({ ...inProject(), json: { tier, speaker } })),
  );
  const options = useCallback((plot: Plotter) => durationChart(plot, labels ?? []), [labels]);
  const brush = useCallback(
    ({ x: [leastMs, mostMs], holds }: Brushed) => {
      const touched = (labels ?? []).map(({ label }) => label).filter((label) => holds({ y: label }));
      const range = { labels: touched, leastSeconds: leastMs / 1000, mostSeconds: mostMs / 1000 };
      return openTokens({ of: 'durations', tier, speaker, ...range }, 'tokens from the plot', 'duration');
    },
    [labels, tier, speaker],
  );
  if (error) return <Fault error={error} />;
  if (!labels?.length)
    return <Empty>{labels && `Tier “${tier}” has no labels yet. Align a transcript or type some.`}</Empty>;
  return (
    <>
      <UnsaidNote tier={tier} speaker={speaker} />
      <SavableChart label="Durations per label" options={options} onPick={openToken} onBrush={brush} />
    </>
  );
}

export function PlotsScreen(): ReactElement {
  const { kind, tier: chosen, speaker } = usePlots();
  const phoneTier = useProject((state) => state.settings.phoneTier);
  const names = useTierNames();
  const tier = chosen ?? phoneTier;
  return (
    <>
      <div className="toolbar">
        <div>
          {KINDS.map(([each, title]) => (
            <Button
              key={each}
              look="quiet"
              aria-pressed={kind === each}
              onPress={() => usePlots.setState({ kind: each })}
            >
              {title}
            </Button>
          ))}
        </div>
        <Select
          aria-label="Tier"
          value={tier}
          options={tierOptions(names, tier, 'interval')}
          onChange={(name) => usePlots.setState({ tier: name })}
        />
        <SpeakerSelect value={speaker} onChange={(name) => usePlots.setState({ speaker: name })} />
        <span className="muted">Click a token to open it, or drag over some to see them side by side.</span>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div className="screen" tabIndex={0}>
        {kind === 'durations' ? (
          <Durations tier={tier} speaker={speaker} />
        ) : (
          <VowelsScreen kind={kind} tier={tier} speaker={speaker} />
        )}
      </div>
    </>
  );
}
