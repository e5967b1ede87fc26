import { type ReactElement, useCallback } from 'react';
import { create } from 'zustand';
import { leftOutAsUnsaid } from '../../../core/annotation/unsaid.ts';
import type { TierChoice } from '../../../core/corpus/label-index.ts';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import type { JobResult } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Chart, type Plotter } from '../../controls/chart.tsx';
import { Select } from '../../controls/fields.tsx';
import { Empty, Fault } from '../../controls/layout.tsx';
import { openToken } from '../../editor/open-token.ts';
import { acousticSettings } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { inProject, useProject } from '../../state/project.ts';
import { SpeakerSelect } from '../../state/speaker-select.tsx';
import { tierOptions, useTierNames } from '../../state/tier-names.ts';
import { UnsaidNote } from '../../state/unsaid-note.tsx';
import { useAnswer } from '../../state/use-answer.ts';
import { durationChart, vowelChart } from './charts.ts';

interface Plots {
  kind: 'durations' | 'vowels';
  tier: string | null;
  speaker: string;
  /** Kept while the user follows a token to the editor and comes back. */
  measured: { source: string; chart: JobResult<'vowels'> } | null;
}

const usePlots = create<Plots>(() => ({ kind: 'durations', tier: null, speaker: '', measured: null }));

function Durations({ tier, speaker }: TierChoice): ReactElement {
  const revision = useProject((state) => state.revision);
  const { value: labels, error } = useAnswer([tier, speaker, revision], () =>
    json(projectRoutes.corpus.durations.$post({ ...inProject(), json: { tier, speaker } })),
  );
  const options = useCallback((plot: Plotter) => durationChart(plot, labels ?? []), [labels]);
  if (error) return <Fault error={error} />;
  if (!labels?.length)
    return <Empty>{labels && `Tier “${tier}” has no labels yet. Align a transcript or type some.`}</Empty>;
  return (
    <>
      <UnsaidNote tier={tier} speaker={speaker} />
      <Chart label="Durations per label" options={options} onPick={openToken} />
    </>
  );
}

function Vowels({ tier, speaker }: TierChoice): ReactElement {
  const source = `${useProject((state) => state.key)} ${tier} ${speaker}`;
  const chart = usePlots(({ measured }) => (measured?.source === source ? measured.chart : undefined));
  const options = useCallback((plot: Plotter, width: number) => vowelChart(plot, chart?.vowels ?? [], width), [chart]);
  const measure = async (): Promise<void> => {
    const { result } = await runJob('vowels', { tier, speaker, acoustics: acousticSettings() });
    if (result) usePlots.setState({ measured: { source, chart: result } });
  };
  return (
    <>
      <div className="line">
        <Button look={chart ? undefined : 'primary'} onPress={measure}>
          {chart ? 'Measure again' : 'Measure the vowels'}
        </Button>
        <span className="muted">
          {chart
            ? `${count(chart.vowels.length, 'vowel')} from ${chart.measured} of ${count(chart.recordings, 'recording')}. Large symbols are medians. ${leftOutAsUnsaid(chart.unsaid)}`
            : 'F1 and F2 at each vowel’s midpoint, with each speaker’s formant ceiling, or else the editor’s.'}
        </span>
      </div>
      {chart && chart.vowels.length > 0 && (
        <Chart label="Vowel chart, F1 against F2" options={options} onPick={openToken} />
      )}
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
          <Button
            look="quiet"
            aria-pressed={kind === 'durations'}
            onPress={() => usePlots.setState({ kind: 'durations' })}
          >
            Durations
          </Button>
          <Button look="quiet" aria-pressed={kind === 'vowels'} onPress={() => usePlots.setState({ kind: 'vowels' })}>
            Vowel chart
          </Button>
        </div>
        <Select
          aria-label="Tier"
          value={tier}
          options={tierOptions(names, tier, 'interval')}
          onChange={(name) => usePlots.setState({ tier: name })}
        />
        <SpeakerSelect value={speaker} onChange={(name) => usePlots.setState({ speaker: name })} />
        <span className="muted">Click a token to open and hear it.</span>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div className="screen" tabIndex={0}>
        {kind === 'durations' ? <Durations tier={tier} speaker={speaker} /> : <Vowels tier={tier} speaker={speaker} />}
      </div>
    </>
  );
}
